"""Marking a record and signing it, which freezes and locks it; and reopening it."""

from collections.abc import Mapping
from decimal import Decimal

from experiments_app.models import ObservationSet, User
from experiments_app.services import clock, log, readings
from experiments_app.services.errors import RefusedError
from grading_app import tasks
from grading_app.models import Document, Record, Scheme
from grading_app.reports.due import due_of
from grading_app.services import certificates, records, snapshots, working
from grading_app.services.issuing import issue, logged

Kind, State = Record.Kind, Record.State
_AWARD = ("total", "maximum", "penalty")


@log.change()
def sign_record(
    *,
    record: Record,
    version: int,
    marks: Mapping[str, Decimal],
    remark: str,
    by: User,
    kind: str = Kind.ONLINE,
    waive_penalty: bool = False,
) -> Document:
    """A record on paper, an absence or an excuse can be signed with nothing handed in. The last two take no marks."""
    record = records.current(record, version)
    if record.state == State.SIGNED:
        raise RefusedError("This record is already signed. Reopen it to change it.")
    if kind == Kind.ONLINE and record.state != State.SUBMITTED:
        raise RefusedError("This record has not been handed in. Mark it as on paper, absent or excused instead.")
    record.kind = kind
    _award(record, marks if kind in (Kind.ONLINE, Kind.PAPER) else None, waive_penalty=waive_penalty)
    if kind != Kind.ONLINE:
        record.observations, record.judgements = None, []
    elif record.observations and record.observations.state != ObservationSet.State.APPROVED:
        readings.approve_readings(observations=record.observations, by=by)
    record.state, record.remark, record.waiting_since = State.SIGNED, remark, None
    document = _freeze(records.save(record), by)
    total = None if record.total is None else str(record.total)
    detail = logged(document) | {"kind": kind, "marks": record.marks, "total": total}
    stored = records.stored(record, *_AWARD, "remark", *(() if kind == Kind.ONLINE else records.WORK))
    log.write(by, "signed the record", record.subject, stored=stored, **detail)
    tasks.build_document.enqueue(document.pk)
    return document


@log.change()
def save_marks(*, record: Record, version: int, marks: Mapping[str, Decimal], by: User) -> Record:
    """Keep some or all of the marks for later. They count for nothing, and the student does not see them."""
    record = records.current(record, version)
    if record.state == State.SIGNED:
        raise RefusedError("This record is already signed. Reopen it to change it.")
    _require_in_range(marks, Scheme.of(record.student.batch.course))
    record.marks = {key: str(mark) for key, mark in marks.items()}
    log.write(by, "noted marks", records.save(record).subject, marks=record.marks, stored=records.stored(record))
    return record


def days_late(record: Record) -> int:
    """By the first time that it was handed in."""
    due = due_of(record) if record.submitted_at else None
    return due.days_late(record.submitted_at) if due else 0


def _award(record: Record, marks: Mapping[str, Decimal] | None, *, waive_penalty: bool) -> None:
    scheme = Scheme.of(record.student.batch.course)
    record.maximum, record.penalty = scheme.record_maximum, Decimal(0)
    if marks is None:
        record.marks, record.total = {}, Decimal(0) if record.kind == Kind.ABSENT else None
        return
    if set(marks) != {part.key for part in scheme.parts}:
        raise RefusedError(f"Give a mark for each of: {', '.join(part.label for part in scheme.parts)}.")
    _require_in_range(marks, scheme)
    earned = sum(marks.values(), Decimal(0))
    if record.kind == Kind.ONLINE and scheme.late_penalty and not waive_penalty:
        record.penalty = min(scheme.penalty(days_late(record)), earned)
    record.marks, record.total = {key: str(mark) for key, mark in marks.items()}, earned - record.penalty


def _require_in_range(marks: Mapping[str, Decimal], scheme: Scheme) -> None:
    for part in scheme.parts:
        if not 0 <= marks.get(part.key, 0) <= part.maximum:
            raise RefusedError(f"The mark for {part.label} must be from 0 to {part.maximum}.")


def _freeze(record: Record, by: User) -> Document:
    snapshot = snapshots.snapshot_of(record) | {"signature": {"name": by.name, "at": snapshots.local(clock.now())}}
    return issue(kind=Document.Kind.RECORD, student=record.student, record=record, snapshot=snapshot, by=by)


@log.change()
def reopen_record(*, record: Record, version: int, reason: str, by: User) -> Record:
    """The signed version is kept, as withdrawn until a new one supersedes it. The marks stay as a starting point."""
    record = records.current(record, version)
    if record.state != State.SIGNED:
        raise RefusedError("Only a signed record can be reopened.")
    if not reason:
        raise RefusedError("Give the reason for reopening it.")
    record.documents.filter(status=Document.Status.VALID).update(status=Document.Status.WITHDRAWN)
    if record.kind != Kind.ONLINE:
        record.state = State.DRAFT
    elif record.observations and record.observations.is_open:
        record.state, record.remark = State.RETURNED, reason
    else:
        task = working.task_of(record) if record.judgements else None
        record.state, record.waiting_since = State.SUBMITTED, clock.now()
        record.judgements = task.judge(record.answers) if task else []
    record.kind, record.total, record.maximum, record.penalty = Kind.ONLINE, None, None, Decimal(0)
    stored = records.stored(record, "state", "remark", "judgements")
    log.write(by, "reopened the record", records.save(record).subject, reason=reason, stored=stored)
    certificates.withdraw(student=record.student, by=by)
    return record
