"""A record's way to the in-charge and back: draft → handed in, or returned."""

from collections.abc import Mapping
from copy import copy

from django.db import transaction

from experiments_app.models import Batch, Experiment, ObservationSet, Student, User
from experiments_app.services import clock, log, readings
from experiments_app.services.errors import RefusedError, StaleError
from grading_app.models import Record
from grading_app.services import working

State = Record.State
WORK = ("observations_id", "result", "discussion", "answers", "judgements", "submitted_at")  # locked by handing in


def record_for(student: Student, experiment: Experiment) -> Record:
    """Unsaved if nothing has been written yet. While it is open, it follows the student's latest readings."""
    record = next(iter(Record.objects.filter(student=student.pk, experiment=experiment.pk)), None) or Record()
    record.student, record.experiment = student, experiment
    if record.is_open:
        record.observations = readings.readings_of(student, experiment)
    return record


def records_across(batch: Batch, experiment: Experiment) -> list[Record]:
    """One for each student who has not left, or who has a record."""
    stored = Record.objects.filter(student__batch=batch, experiment=experiment).select_related("observations")
    found = {record.student_id: record for record in stored.defer("observations__sheet", "observations__rig")}
    across = []
    for student in batch.students.all():
        if student.pk in found or not student.left_on:
            record = found.get(student.pk) or Record()
            record.student, record.experiment = student, experiment
            across.append(record)
    return across


def current(record: Record, version: int) -> Record:
    """The record as it is now, if that is the version the person saw. Call inside `log.change()`."""
    record = record_for(record.student, record.experiment)
    if record.version != version:
        now = "changed" if record.state == State.DRAFT else record.get_state_display().lower()
        raise StaleError(f"This record was {now} after you opened the page, so nothing you sent was saved.")
    return record


def save(record: Record) -> Record:
    record.version += 1
    record.save()
    return record


def stored(record: Record, *fields: str) -> dict[str, object]:
    """For its line in the log: whose record it is, and these fields."""
    return log.stored(record, "student_id", "experiment_id", *fields)


@log.change()
def save_write_up(
    *, record: Record, version: int, result: str, discussion: str, answers: Mapping[str, str] | None = None
) -> Record:
    return save(_written_up(current(record, version), result, discussion, answers))


def _written_up(record: Record, result: str, discussion: str, answers: Mapping[str, str] | None) -> Record:
    if not record.is_open:
        raise RefusedError("This record has been handed in, so it is locked.")
    record.result, record.discussion = result, discussion
    if answers:
        record.answers, record.run = record.answers | dict(answers), working.specimen_run(record)
    return record


@log.change()
def check_answers(*, record: Record, version: int, by: User) -> Record:
    """Spend one of the student's tries on hearing which steps are right. The same answers again are free."""
    record = current(record, version)
    task = working.task_of(record) if record.is_open else None
    if task is None or not any(record.answers.values()):
        raise RefusedError("There is no working to check yet.")
    judgements = task.judge(record.answers)
    if (feedback := working.as_feedback(record, judgements)) == record.feedback:
        return record
    if not working.tries_left(record):
        raise RefusedError("You have no tries left. Your working will be checked when the record is marked.")
    record.feedback, record.tries_used = feedback, record.tries_used + 1
    log.write(by, "checked their working", save(record).subject, **working.tally(judgements))
    return record


class SavedOnlyError(RefusedError):
    """The draft was saved, but could not be handed in."""


def submit_record(
    *,
    record: Record,
    version: int,
    readings_version: int,
    result: str,
    discussion: str,
    answers: Mapping[str, str],
    by: User,
) -> Record:
    """Save the write-up and hand the record in, with its readings, in one write."""
    with log.change():
        record = _written_up(current(record, version), result, discussion, answers)
        try:
            with transaction.atomic():
                return _submit(copy(record), readings_version, by)
        except RefusedError as error:
            refusal = SavedOnlyError(str(error))
            save(record)
    raise refusal


def _submit(record: Record, readings_version: int, by: User) -> Record:
    if not record.is_open:
        raise RefusedError("This record has already been handed in.")
    if not (record.result and record.discussion):
        raise RefusedError("Write both your result and your discussion before you hand the record in.")
    if record.experiment.rig is not None:
        if record.observations is None:
            raise RefusedError("Enter the readings before you hand the record in.")
        if record.observations.is_open or record.observations.version != readings_version:
            submitted = readings.submit_readings(observations=record.observations, version=readings_version, by=by)
            record.observations = submitted
    record.judgements, record.run = working.judgements_of(record), working.specimen_run(record)
    if record.judgements and not any(step["typed"] for step in record.judgements):
        raise RefusedError("Enter your own working before you hand the record in.")
    record.state, record.waiting_since = State.SUBMITTED, clock.now()
    record.submitted_at = record.submitted_at or record.waiting_since
    log.write(by, "handed the record in", save(record).subject, stored=stored(record, *WORK))
    return record


@log.change()
def return_record(*, record: Record, version: int, remark: str, by: User, retake: bool = False) -> Record:
    """With `retake`, its readings go back too, and so do the other unsigned records that rest on them."""
    record = current(record, version)
    if record.state != State.SUBMITTED:
        raise RefusedError("Only a record that has been handed in can be returned.")
    if not remark:
        raise RefusedError("Write a remark, so that the student knows what to put right.")
    _send_back(record, remark, by)
    if retake and record.observations:
        ask_for_retake(observations=record.observations, remark=remark, by=by)
    return record


@log.change()
def ask_for_retake(*, observations: ObservationSet, remark: str, by: User) -> None:
    """Signed records keep the readings that they were signed with."""
    readings.return_readings(observations=observations, remark=remark, by=by)
    for record in observations.records.filter(state=State.SUBMITTED):
        _send_back(record, remark, by)


def _send_back(record: Record, remark: str, by: User) -> None:
    """The student now hears which steps were wrong, and has their tries again."""
    record.feedback, record.tries_used = working.as_feedback(record, record.judgements), 0
    record.state, record.remark, record.waiting_since = State.RETURNED, remark, None
    log.write(by, "returned the record", save(record).subject, remark=remark)
