"""Writing the hash-chained log."""

import hashlib
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any

from django.db import connection, models, transaction
from django.db.models.fields.files import FieldFile

from experiments_app.models import LogEntry, LogHead, User
from experiments_app.services import clock

_CHAIN_LOCK = 0x48454154
_LONGEST_KEPT = 2000  # characters of JSON
ABRIDGED = "sha256"  # the one key of what stands in a line for a longer value
# A large float, a negative zero, and a key that may have been sorted as a number.
_MAY_BE_ALTERED = tuple(map(re.compile, (r"e\+[0-9]", r"-0\.0(?![0-9])", r'":(?<=[0-9]":)(?<![A-Z_a-z][0-9]":)')))


@contextmanager
def change() -> Iterator[None]:
    """A transaction that will write to the log. They run one at a time, which keeps the chain single.

    SQLite's immediate transactions already do. The lock is taken first, so that two changes cannot deadlock.
    """
    with transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_CHAIN_LOCK])
        yield


def _number(text: str) -> float | int:
    """As PostgreSQL's jsonb gives it back: 1e+16 as an integer, and zero with no sign."""
    return int(Decimal(text)) if "e+" in text else float(text) + 0.0


def canonical(content: object) -> str:
    """The same JSON before and after either database has stored it. Most content needs no second pass."""
    with suppress(TypeError):  # Keys of mixed types cannot be sorted until they are text.
        text = _compact(content)
        if not any(sign.search(text) for sign in _MAY_BE_ALTERED):
            return text
    return _compact(json.loads(json.dumps(content), parse_float=_number))


def _compact(content: object) -> str:
    return json.dumps(content, sort_keys=True, separators=(",", ":"))


def digest_of(content: object) -> str:
    return hashlib.sha256(canonical(content).encode()).hexdigest()


def as_json(value: object) -> object:
    """A field's value, in the form that a line holds it."""
    if isinstance(value, Decimal):
        return f"{value.normalize() + 0:f}"
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat()
    return str(value) if isinstance(value, date | FieldFile) else value


def stored(row: models.Model, *fields: str) -> dict[str, object]:
    """For a line's `stored`: what the change put in these fields, which `check_records` then holds them to.

    Name only the fields that the change sets or locks, or the line would vouch for whatever it found in the others.
    """
    return {name: _abridged(as_json(getattr(row, name))) for name in fields}


def _abridged(value: object) -> object:
    text = canonical(value)
    return value if len(text) <= _LONGEST_KEPT else {ABRIDGED: hashlib.sha256(text.encode()).hexdigest()}


def line_digest(entry: LogEntry, previous: str) -> str:
    at = entry.at.astimezone(UTC).isoformat()
    return digest_of([previous, at, entry.actor_id, entry.actor_name, entry.action, entry.subject, entry.detail])


def write(by: User | None, action: str, subject: str, **detail: Any) -> LogEntry:
    """Call inside `change()`. `action` reads after the actor's name: "signed the record".

    Never reword an `action`. `check_records` replays lines by those words, and the lines already written keep them.
    """
    head = LogHead.objects.first() or LogHead()
    previous = head.digest or LogEntry.objects.order_by("-pk").values_list("digest", flat=True).first() or ""
    name = by.name if by else "Heatlab"
    entry = LogEntry(at=clock.now(), actor=by, actor_name=name, action=action, subject=subject, detail=detail)
    head.digest = entry.digest = line_digest(entry, previous)
    entry.save()
    head.save()
    return entry
