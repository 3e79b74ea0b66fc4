"""What has happened to a record and its readings, from the log."""

from dataclasses import dataclass
from datetime import date, datetime

from django.db.models import Q

from experiments_app.models import LogEntry
from grading_app.models import Record

# These are logged under the student, because the record may have no row yet.
EXTENDED, WITHDRAWN = "extended the due date", "withdrew the extension"


@dataclass(frozen=True)
class Event:
    at: datetime
    who: str
    what: str
    words: str
    document: int | None
    total: str | None


def history(record: Record) -> list[Event]:
    subjects = [thing.subject for thing in (record, record.observations) if thing is not None and thing.pk]
    extensions = Q(
        subject=f"student:{record.student_id}",
        action__in=[EXTENDED, WITHDRAWN],
        detail__experiment=record.experiment_id,
    )
    return [
        Event(
            entry.at,
            entry.actor_name,
            _what(entry),
            "" if entry.action == WITHDRAWN else entry.detail.get("reason") or entry.detail.get("remark") or "",
            entry.detail.get("document"),
            entry.detail.get("total"),
        )
        for entry in LogEntry.objects.filter(Q(subject__in=subjects) | extensions)
    ]


def _what(entry: LogEntry) -> str:
    if entry.action in (EXTENDED, WITHDRAWN):
        return f"{entry.action} to {date.fromisoformat(entry.detail['until']):%-d %B %Y}"
    return entry.action
