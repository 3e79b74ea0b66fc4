"""When each record is due: at the end of the student's next lab day after the experiment, or of its extension."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from django.utils import timezone

from experiments_app.models import Attendance, Batch, ObservationSet, Student
from experiments_app.services import clock
from grading_app.models import Extension, Record
from grading_app.reports.rotation import Rotation, Visit

AFTER_THE_LAST_DAY = timedelta(weeks=1)


@dataclass(frozen=True, slots=True)
class Due:
    held_on: date  # the day on which the experiment was done, or is scheduled
    day: date
    extended: bool = False

    @property
    def at(self) -> datetime:
        """The last moment of the day, in the current time zone."""
        return datetime.combine(self.day, time.max, timezone.get_current_timezone())

    @property
    def days_left(self) -> int:
        return (self.day - clock.today()).days

    def days_late(self, submitted_at: datetime | None) -> int:
        """Any part of a day counts as one. A record that has not been handed in is judged as of now."""
        return max(0, (timezone.localdate(submitted_at or clock.now()) - self.day).days)


def due_dates(
    batch: Batch, only: Iterable[Student] | None = None, rotation: Rotation | None = None
) -> dict[tuple[int, int], Due]:
    """By the keys of student and experiment, in at most seven queries.

    There is no entry for an experiment that is neither scheduled nor begun, and none at all without a rotation.
    An extension only ever makes a date later.
    """
    if not (rotation := Rotation(batch) if rotation is None else rotation):
        return {}
    students = list(batch.students.all() if only is None else only)
    keys = [student.pk for student in students]
    done, missed, dates = _days_done(keys), _days_missed(keys), {}
    granted = Extension.objects.filter(student__in=keys).values_list("student", "experiment", "until")
    extensions = {(student, experiment): until for student, experiment, until in granted}
    usual: dict[object, dict[int, Due]] = {}  # The members of a group mostly have the same.
    for student in students:
        pk = student.pk
        alike = (student.group_id, student.joined_on, student.left_on, *done[pk].items(), frozenset(missed[pk]))
        if alike not in usual:
            usual[alike] = _unextended(rotation.visits(student), done[pk], missed[pk])
        for experiment, due in usual[alike].items():
            until = extensions.get((pk, experiment), due.day)
            dates[pk, experiment] = Due(due.held_on, until, extended=True) if until > due.day else due
    return dates


def _unextended(visits: list[Visit], done: Mapping[int, date], missed: set[date]) -> dict[int, Due]:
    return {
        experiment: Due(day, next((visit.day for visit in visits if visit.day > day), day + AFTER_THE_LAST_DAY))
        for experiment, day in _days_held(visits, done, missed).items()
    }


def due_of(record: Record) -> Due | None:
    return due_dates(record.student.batch, [record.student]).get((record.student_id, record.experiment_id))


def _days_done(students: list[int]) -> defaultdict[int, dict[int, date]]:
    """The date of each student's latest readings for each experiment."""
    taking_part = ObservationSet.participants.through.objects.filter(student__in=students)
    rows = taking_part.values_list(
        "observationset", "student", "observationset__experiment", "observationset__taken_on"
    )
    done: defaultdict[int, dict[int, date]] = defaultdict(dict)
    for _, student, experiment, day in sorted(rows):
        done[student][experiment] = day
    return done


def _days_missed(students: list[int]) -> defaultdict[int, set[date]]:
    away = Attendance.objects.filter(student__in=students).exclude(status=Attendance.Status.PRESENT)
    missed: defaultdict[int, set[date]] = defaultdict(set)
    for student, day in away.values_list("student", "day__date"):
        missed[student].add(day)
    return missed


def _days_held(visits: list[Visit], done: Mapping[int, date], missed: set[date]) -> dict[int, date]:
    """The day scheduled, however early or late the sheet was opened; failing that, the day done.

    An experiment that takes two days is scheduled for the second. A make-up day stands in only for want of another.
    For a student who was away, it is the latest of those days and the day done.
    """
    ordinary_last = sorted(visits, key=lambda visit: not visit.make_up)
    held = {**done, **{visit.experiment: visit.day for visit in ordinary_last if visit.experiment}}
    away = {v.experiment for v in visits if v.experiment and v.day in missed and v.day <= held[v.experiment]}
    for experiment in away:
        offered = (visit.day for visit in visits if visit.experiment == experiment)
        held[experiment] = max(done.get(experiment, date.min), *offered)
    return held
