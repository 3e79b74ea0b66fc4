"""Setting a row beside what the log says of it, and putting each difference in words."""

from collections.abc import Iterator, Mapping
from itertools import islice, zip_longest
from typing import Any

from django.db import models

from experiments_app.models import Batch, Experiment, Student, User
from experiments_app.services import log

MOST_NAMED = 5  # differences within one field
_LONGEST_QUOTED = 80
_NAMES: dict[str, tuple[type[models.Model], str]] = {
    "student_id": (Student, "roll"),
    "experiment_id": (Experiment, "title"),
    "batch_id": (Batch, "code"),
    "signed_by_id": (User, "name"),
}


def differences(row: models.Model, expected: Mapping[str, Any], labels: Mapping[str, str]) -> Iterator[str]:
    """A sentence for each of the labelled fields that is not as expected."""
    for name, label in labels.items():
        if name not in expected:
            continue
        found, logged = log.as_json(getattr(row, name)), expected[name]
        if isinstance(logged, dict) and log.ABRIDGED in logged:
            if log.digest_of(found) != logged[log.ABRIDGED]:
                yield f"{label} has been altered."
        elif found != logged and log.canonical(found) != log.canonical(logged):
            yield from _within(label, named(name, found), named(name, logged))


def named(field: str, value: Any) -> Any:
    """A key as people know its row."""
    if field not in _NAMES:
        return value
    model, column = _NAMES[field]
    name = model._default_manager.filter(pk=value).values_list(column, flat=True).first()
    return f"{name or 'unknown'} (no. {value})"


def should_be(label: str, found: object, expected: object) -> str:
    return f"{label} is {_shown(found)}, and should be {_shown(expected)}."


def _within(label: str, found: object, expected: object) -> list[str]:
    parts = list(islice(_leaves((), found, expected), MOST_NAMED + 1))
    words = [should_be(f"{label} ({', '.join(path)})" if path else label, *pair) for path, *pair in parts[:MOST_NAMED]]
    if len(parts) > MOST_NAMED:
        words.append(f"{label} differs in more places.")
    return words or [f"{label} has been altered."]


def _leaves(path: tuple[str, ...], found: object, expected: object) -> Iterator[tuple[tuple[str, ...], object, object]]:
    if isinstance(found, dict) and isinstance(expected, dict):
        for key in sorted({*found, *expected}):
            yield from _leaves((*path, key), found.get(key), expected.get(key))
    elif isinstance(found, list) and isinstance(expected, list):
        for row, pair in enumerate(zip_longest(found, expected), 1):
            yield from _leaves((*path, f"row {row}"), *pair)
    elif found != expected:
        yield path, found, expected


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value in (None, "", [], {}):
        return "blank"
    text = "".join(letter if letter.isprintable() else " " for letter in str(value))
    text = text if len(text) <= _LONGEST_QUOTED else f"{text[:_LONGEST_QUOTED]}…"
    return f"“{text}”" if " " in text else text
