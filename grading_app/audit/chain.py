"""Whether each line of the log follows from the one before, up to the line that is noted as the latest."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, pairwise

from experiments_app.models import LogEntry, LogHead
from experiments_app.services import log
from grading_app.audit.findings import Finding, Place, finding, place_of
from grading_app.audit.walking import MALFORMED, pages

KIND = "log"


def latest_digest() -> str | None:
    return LogEntry.objects.order_by("-pk").values_list("digest", flat=True).first()


def findings() -> Iterator[Finding]:
    """A line is judged beside the next, which shows whether it was slipped in between two that belong together."""
    before = None
    for line, after in pairwise(chain(_lines(), [None])):
        assert line is not None
        if after and _follows(after, before):
            yield _about(line, "has been inserted")
            continue
        if not _follows(line, before):
            yield _about(line, _cause(line, before))
        before = line
    yield from _tail(before)


def since(noted: str) -> Iterator[Finding]:
    """In a chain that holds, a line's digest vouches for all the lines up to it."""
    if not LogEntry.objects.filter(digest=noted).exists():
        causes = "the log has been rewritten or cut short since it was noted, or an older backup was restored"
        yield finding(KIND, Place(), f"The digest {noted} is not in the log: {causes}.")


def _lines() -> Iterator[LogEntry]:
    for page in pages(LogEntry.objects.all()):
        lines = LogEntry.objects.filter(pk__range=(page[0][0], page[-1][0])).order_by("pk")
        try:
            yield from list(lines)
        except MALFORMED:
            yield from lines.defer("at")  # so that only the line whose time is unreadable fails


def _follows(line: LogEntry, before: LogEntry | None) -> bool:
    with suppress(*MALFORMED):
        return line.digest == log.line_digest(line, before.digest if before else "")
    return False


def _cause(line: LogEntry, before: LogEntry | None) -> str:
    """A gap in the numbers proves nothing alone, as PostgreSQL leaves one for a change that was refused."""
    first, last = before.pk + 1 if before else 1, line.pk - 1
    if first > last:
        return "has been altered or inserted, or the line before it has"
    gap = f"line {first} before it has" if first == last else f"lines {first} to {last} before it have"
    return f"does not follow: {gap} been deleted, or it has been altered or inserted"


def _about(line: LogEntry, words: str) -> Finding:
    return finding(KIND, place_of(line.subject), f"Log line {line.pk} ({line.actor_name} {line.action}) {words}.")


def _tail(last: LogEntry | None) -> Iterator[Finding]:
    head = LogHead.objects.values_list("digest", flat=True).first()
    if head == (last.digest if last else None):
        return
    if head is None:
        problem = "The note of the log’s latest line has been deleted, so lines may have gone from the end."
    elif written := LogEntry.objects.filter(digest=head).values_list("pk", flat=True).first():
        problem = f"The log’s lines after line {written} have been inserted: that is the last that Heatlab wrote."
    else:
        where = f"after line {last.pk} have been deleted, or that line rewritten" if last else "have all been deleted"
        problem = f"The log’s lines {where}."
    yield finding(KIND, Place(), problem)
