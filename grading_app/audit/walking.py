"""Going through the database a page at a time, as it stood at one moment."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from django.db import models

from experiments_app.models import LogEntry
from grading_app.audit.findings import Finding, Place, finding, place_of

PAGE = 200
HEAVY_ROWS = 10  # sheets or snapshots held at once
# What reading or replaying raises, when SQL has put a value of the wrong sort in a row or a line.
MALFORMED = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)

Problems = Iterator[tuple[Place, str]]


def pages(rows: models.QuerySet[Any], *columns: str) -> Iterator[list[tuple[Any, ...]]]:
    """Each row as its key and these columns."""
    ordered = rows.order_by("pk").values_list("pk", *columns)
    page = list(ordered[:PAGE])
    while page:
        yield page
        page = list(ordered.filter(pk__gt=page[-1][0])[:PAGE]) if len(page) == PAGE else []


def lines_of(subjects: Iterable[str]) -> dict[str, list[LogEntry]]:
    lines = defaultdict(list)
    for line in LogEntry.objects.filter(subject__in=set(subjects)).order_by("pk"):
        lines[line.subject].append(line)
    return lines


def lines_about(prefix: str, keys: list[int]) -> dict[int, list[LogEntry]]:
    lines = lines_of(f"{prefix}:{key}" for key in keys)
    return {key: lines[f"{prefix}:{key}"] for key in keys}


def with_rows(rows: models.QuerySet[Any], keys: list[int]) -> Iterator[tuple[int, Any]]:
    """Each key with its row, or with None if that has gone."""
    left = set(keys)
    for row in rows.filter(pk__in=keys).order_by("pk").iterator(chunk_size=HEAVY_ROWS):
        left.remove(row.pk)
        yield row.pk, row
    yield from ((key, None) for key in sorted(left))


@dataclass(frozen=True)
class Part:
    """One kind of thing to check. `check` is given the keys of all that the table holds or the log speaks of."""

    kind: str
    prefix: str  # of its subjects in the log
    model: type[models.Model]
    check: Callable[[list[int]], Problems]

    def findings(self) -> Iterator[Finding]:
        for page in pages(self.model._default_manager.all()):
            yield from self._findings([key for (key,) in page])
        lost = sorted(self._lost())
        for start in range(0, len(lost), PAGE):
            yield from self._findings(lost[start : start + PAGE])

    def _lost(self) -> set[int]:
        lost: set[int] = set()
        for page in pages(LogEntry.objects.filter(subject__startswith=f"{self.prefix}:"), "subject"):
            digits = (subject.partition(":")[2] for _, subject in page)
            keys = {int(key) for key in digits if key.isdecimal() and len(key) < 19}
            lost |= keys - set(self.model._default_manager.filter(pk__in=keys).values_list("pk", flat=True))
        return lost

    def _findings(self, keys: list[int]) -> list[Finding]:
        try:
            return [finding(self.kind, place, problem) for place, problem in self.check(keys)]
        except MALFORMED as error:
            if len(keys) > 1:
                return [found for key in keys for found in self._findings([key])]
            subject = f"{self.prefix}:{keys[0]}"
            problem = f"{subject}, or a log line about it, holds a value that Heatlab never writes ({error!r})."
            return [finding(self.kind, place_of(subject), f"Cannot check {problem}")]
