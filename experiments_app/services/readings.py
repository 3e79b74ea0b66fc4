"""The life of a set of readings: draft → submitted → approved, or returned."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from django.db import transaction

from experiments_app.models import Batch, Experiment, Group, ObservationSet, Student, User
from experiments_app.rigs.sheet import Sheet, blank_sheet
from experiments_app.rigs.spec import Rig
from experiments_app.services import clock, log
from experiments_app.services.attendance import away_on
from experiments_app.services.errors import RefusedError, StaleError
from experiments_app.services.reports import report_of

State = ObservationSet.State
# Besides a cell, an edit may name the students' remark, or the tick that marks a channel faulty.
REMARK = "sheet:remark"
FAULTY = "faulty:"  # followed by the channel's id
TICKED = "yes"


@dataclass(frozen=True)
class Edit:
    """A cell's new text, and the text that the person saw there before typing it."""

    was: str
    now: str


def readings_of(student: Student, experiment: Experiment) -> ObservationSet | None:
    return ObservationSet.objects.filter(participants=student.pk, experiment=experiment.pk).last()


def _fresh(observations: ObservationSet) -> ObservationSet:
    return ObservationSet.objects.select_for_update().get(pk=observations.pk)


@log.change()
def start_readings(*, student: Student, experiment: Experiment, by: User) -> ObservationSet:
    """The student's own set, else their group's if it is still open, else a new one for those who have none.

    Nobody is put on readings taken on a day when they were marked away. If that is today, they start a set alone.
    """
    if own := readings_of(student, experiment):
        return own
    away = away_on(student.batch_id, clock.today())
    group = None if student.pk in away else student.group
    shared = (
        group.observation_sets.filter(experiment=experiment, state__in=ObservationSet.OPEN).last() if group else None
    )
    if shared and student.pk not in away_on(student.batch_id, shared.taken_on):
        shared.participants.add(student)
        log.write(by, "added a student to the readings", shared.subject, roll=student.roll, student=student.pk)
        return shared
    mates = group.members.filter(left_on=None).exclude(observation_sets__experiment=experiment) if group else [student]
    present = [mate for mate in mates if mate == student or mate.pk not in away]
    return create_readings(batch=student.batch, experiment=experiment, group=group, participants=present, by=by)


@log.change()
def create_readings(
    *, batch: Batch, experiment: Experiment, group: Group | None, participants: Iterable[Student], by: User
) -> ObservationSet:
    if experiment.rig is None:
        raise RefusedError("This is a study experiment, so it has no readings.")
    participants = list(participants)
    observations = ObservationSet.objects.create(
        batch=batch,
        experiment=experiment,
        group=group,
        taken_on=clock.today(),
        rig=experiment.rig,
        sheet=blank_sheet(Rig(**experiment.rig)).as_json(),
    )
    observations.participants.set(participants)
    stored = log.stored(observations, "batch_id", "experiment_id", "taken_on", "rig")
    log.write(by, "began the readings", observations.subject, students=[one.pk for one in participants], stored=stored)
    return observations


@transaction.atomic
def save_cells(*, observations: ObservationSet, edits: Mapping[str, Edit]) -> tuple[ObservationSet, dict[str, str]]:
    """Merge the edits into the sheet. A cell that someone else changed meanwhile keeps their text, and is returned."""
    observations = _fresh(observations)
    if not observations.is_open:
        raise RefusedError("These readings have been submitted, so they are locked. Your changes were not saved.")
    sheet = Sheet.from_json(observations.sheet)
    stored = {name: observations.remark if name == REMARK else _text_at(sheet, name) for name in edits}
    clashes = {name: stored[name] for name, edit in edits.items() if stored[name] not in (edit.was, edit.now)}
    changes = {name: edit.now for name, edit in edits.items() if name not in clashes and stored[name] != edit.now}
    if changes:
        observations.remark = changes.pop(REMARK, observations.remark)
        for name, text in changes.items():
            _write(sheet, name, text)
        observations.sheet, observations.version = sheet.as_json(), observations.version + 1
        observations.save(update_fields=["sheet", "remark", "version"])
    return observations, clashes


def _text_at(sheet: Sheet, name: str) -> str:
    if name.startswith(FAULTY):
        return TICKED if name.removeprefix(FAULTY) in sheet.faulty else ""
    return sheet.get(name)


def _write(sheet: Sheet, name: str, text: str) -> None:
    if not name.startswith(FAULTY):
        sheet.set(name, text)
    elif text:
        sheet.faulty.append(name.removeprefix(FAULTY))
    else:
        sheet.faulty.remove(name.removeprefix(FAULTY))


@log.change()
def submit_readings(*, observations: ObservationSet, version: int, by: User) -> ObservationSet:
    """Lock the readings, and keep their working. Unworkable ones need a remark. Submitting again changes nothing."""
    observations = _fresh(observations)
    if observations.version != version:
        raise StaleError("The readings changed after you opened this page. Look at them again before you go on.")
    if not observations.is_open:
        return observations
    report = report_of(observations)
    if report["errors"]:
        _check_excused(observations)
    observations.report, observations.state = report, State.SUBMITTED
    observations.submitted_at = observations.submitted_at or clock.now()
    observations.save(update_fields=["report", "state", "submitted_at"])
    stored = log.stored(observations, "sheet", "remark", "report")
    log.write(by, "submitted the readings", observations.subject, stored=stored)
    return observations


def _check_excused(observations: ObservationSet) -> None:
    if Sheet.from_json(observations.sheet).is_blank(Rig(**observations.rig)):
        raise RefusedError("The sheet is blank. Enter the readings that you have first.")
    if not observations.remark:
        raise RefusedError(
            "The readings cannot be worked out yet. Correct the marked cells, or say in the sheet’s remark what went "
            "wrong at the rig."
        )


@log.change()
def approve_readings(*, observations: ObservationSet, by: User) -> ObservationSet:
    observations = _fresh(observations)
    if observations.is_open:
        raise RefusedError("These readings have not been submitted.")
    if observations.state != State.APPROVED:
        observations.state = State.APPROVED
        observations.save(update_fields=["state"])
        log.write(by, "approved the readings", observations.subject)
    return observations


@log.change()
def return_readings(*, observations: ObservationSet, remark: str, by: User) -> ObservationSet:
    """Unlock the readings. Pages call grading_app's `ask_for_retake`, which returns their records too."""
    observations = _fresh(observations)
    observations.state, observations.staff_remark, observations.report = State.RETURNED, remark, None
    observations.save(update_fields=["state", "staff_remark", "report"])
    log.write(by, "asked for the readings to be retaken", observations.subject, remark=remark)
    return observations
