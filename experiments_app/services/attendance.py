"""Starting a lab day, and taking its attendance. Each change names its own students, and touches no others."""

from collections.abc import Iterable
from datetime import date

from experiments_app.models import Attendance, Batch, LabDay, Student, User
from experiments_app.services import clock, log
from experiments_app.services.errors import RefusedError

Status = Attendance.Status


def away_on(batch_id: int, day: date) -> set[int]:
    """The keys of those marked absent or excused, unless they came to another sitting on that date."""
    marks = list(Attendance.objects.filter(day__batch=batch_id, day__date=day).values_list("student", "status"))
    return {student for student, _ in marks} - {student for student, status in marks if status == Status.PRESENT}


@log.change()
def start_day(*, batch: Batch, sub_batch: str = "", make_up: bool = False, by: User) -> LabDay:
    """Today's, which is made only if there is none."""
    if sub_batch and sub_batch not in batch.groups.values_list("sub_batch", flat=True):
        raise RefusedError("This batch has no such sub-batch.")
    if day := batch.days.filter(date=clock.today(), sub_batch__in=("", sub_batch)).last():
        return day
    day = LabDay.objects.create(batch=batch, date=clock.today(), sub_batch=sub_batch, make_up=make_up)
    log.write(by, "started a lab day", f"batch:{batch.pk}", day=str(day))
    return day


@log.change()
def mark(*, day: LabDay, student: Student, status: str, by: User) -> None:
    """An empty status clears the mark."""
    if status not in ("", *Status.values):
        raise RefusedError("Choose present, absent or excused.")
    if status in (Status.PRESENT, Status.ABSENT):
        _check_begun(day)
    was = day.attendance.filter(student=student).values_list("status", flat=True).first() or ""
    if was == status:
        return
    if status:
        Attendance.objects.update_or_create(day=day, student=student, defaults={"status": status})
    else:
        day.attendance.filter(student=student).delete()
    _log(by, "marked attendance", day, student=student.pk, roll=student.roll, was=was, now=status)


@log.change()
def mark_the_rest_present(*, day: LabDay, students: Iterable[Student], by: User) -> None:
    """Anyone who has a mark keeps it."""
    _check_begun(day)
    marked = set(day.attendance.values_list("student", flat=True))
    if rest := [student for student in students if student.pk not in marked]:
        Attendance.objects.bulk_create(Attendance(day=day, student=each, status=Status.PRESENT) for each in rest)
        _log(by, "marked students present", day, students=[one.pk for one in rest], rolls=[one.roll for one in rest])


def _log(by: User, action: str, day: LabDay, **detail: object) -> None:
    """A roll number can be corrected later, so a line gives the student's key too."""
    log.write(
        by, action, f"day:{day.pk}", day=str(day), stored=log.stored(day, "batch_id", "date", "make_up"), **detail
    )


def _check_begun(day: LabDay) -> None:
    if day.date > clock.today():
        raise RefusedError("This lab day has not come yet. Until it does, a student can only be excused.")
