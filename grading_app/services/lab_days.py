"""What an in-charge does to a set of readings: begin it, approve it or send it back, and say who took it and when."""

from collections.abc import Iterable
from datetime import date

from experiments_app.models import Experiment, Group, LabDay, ObservationSet, Student, User
from experiments_app.services import clock, log, readings
from experiments_app.services.attendance import away_on
from experiments_app.services.errors import RefusedError, StaleError
from grading_app.models import Record
from grading_app.services import records

State = ObservationSet.State


@log.change()
def begin_readings(
    *, day: LabDay, experiment: Experiment, group: Group | None, students: Iterable[Student], by: User
) -> ObservationSet:
    """A set for those of the students who are there and have none. If nobody needs one, the set that was begun."""
    if day.date > clock.today():
        raise RefusedError("This lab day has not come yet, so it can have no readings.")
    earlier = day.batch.observation_sets.filter(experiment=experiment)
    left_out = away_on(day.batch_id, day.date) | set(earlier.values_list("participants", flat=True))
    waiting = [student for student in students if student.pk not in left_out]
    begun = earlier.filter(group=group, taken_on=day.date).last()
    if begun and begun.is_open:
        for student in waiting:
            add_participant(observations=begun, student=student, by=by)
    if begun and (begun.is_open or not waiting):
        return begun
    if not waiting:
        raise RefusedError(f"Nobody needs a new sheet for {experiment.title}: each is away, or already has readings.")
    observations = readings.create_readings(
        batch=day.batch, experiment=experiment, group=group, participants=waiting, by=by
    )
    return correct_date(observations=observations, was=observations.taken_on, taken_on=day.date, by=by)


def _as_seen(observations: ObservationSet, version: int, state: str) -> ObservationSet:
    """Being submitted meanwhile changes nothing that was seen. Another in-charge's decision does."""
    observations = ObservationSet.objects.get(pk=observations.pk)
    if observations.version != version:
        raise StaleError("The readings changed after you saw them, so nothing was done. Here they are as they are now.")
    if observations.state not in (state, State.SUBMITTED):
        now = "approved" if observations.state == State.APPROVED else "sent back"
        raise StaleError(f"These readings were {now} after you saw them, so nothing was done.")
    return observations


@log.change()
def approve(*, observations: ObservationSet, version: int, state: str, by: User) -> None:
    """Open readings are submitted first."""
    observations = _as_seen(observations, version, state)
    readings.submit_readings(observations=observations, version=version, by=by)
    readings.approve_readings(observations=observations, by=by)


@log.change()
def send_back(*, observations: ObservationSet, version: int, state: str, remark: str, by: User) -> None:
    if not remark:
        raise RefusedError("Write a remark, so that the group knows what to take again.")
    records.ask_for_retake(observations=_as_seen(observations, version, state), remark=remark, by=by)


@log.change()
def correct_date(*, observations: ObservationSet, was: date, taken_on: date, by: User) -> ObservationSet:
    """Signed records keep the date that they were signed with."""
    observations = ObservationSet.objects.get(pk=observations.pk)
    if observations.taken_on == taken_on:
        return observations
    if observations.taken_on != was:
        raise StaleError(f"Someone changed the date to {observations.taken_on:%-d %B %Y} after you opened the page.")
    if taken_on > clock.today():
        raise RefusedError("Readings cannot be dated later than today.")
    observations.taken_on = taken_on
    observations.save(update_fields=["taken_on"])
    log.write(by, "corrected the date of the readings", observations.subject, was=str(was), now=str(taken_on))
    return observations


@log.change()
def add_participant(*, observations: ObservationSet, student: Student, by: User) -> None:
    """They leave any other set of this experiment."""
    if student.batch_id != observations.batch_id:
        raise RefusedError(f"{student} is not in this batch.")
    if observations.participants.filter(pk=student.pk).exists():
        return
    _check_record_open(student, observations.experiment)
    for other in student.observation_sets.filter(experiment=observations.experiment):
        remove_participant(observations=other, student=student, by=by)
    observations.participants.add(student)
    log.write(by, "added a student to the readings", observations.subject, roll=student.roll, student=student.pk)
    _follow(student, observations.experiment)


@log.change()
def remove_participant(*, observations: ObservationSet, student: Student, by: User) -> None:
    if not observations.participants.filter(pk=student.pk).exists():
        return
    _check_record_open(student, observations.experiment)
    observations.participants.remove(student)
    log.write(by, "took a student off the readings", observations.subject, roll=student.roll, student=student.pk)
    _follow(student, observations.experiment)


def _check_record_open(student: Student, experiment: Experiment) -> None:
    record = records.record_for(student, experiment)
    if not record.is_open:
        state, undo = (
            ("signed", "Reopen and return") if record.state == Record.State.SIGNED else ("handed in", "Return")
        )
        raise RefusedError(f"The record of {student} is {state}, so its readings cannot change. {undo} it first.")


def _follow(student: Student, experiment: Experiment) -> None:
    """A draft keeps all that was typed, but not the checks made on other readings."""
    record = records.record_for(student, experiment)
    if record.pk:
        record.run, record.feedback, record.judgements, record.tries_used = None, {}, [], 0
        records.save(record)
