"""Deleting a batch or a course that was made by mistake. One that holds anybody's work is never deleted."""

from collections.abc import Iterable
from functools import partial

from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import ProtectedError

from experiments_app.models import Attendance, Batch, Course, User
from experiments_app.services import blank_sheets, log
from experiments_app.services.errors import RefusedError
from grading_app.models import Document, EndExam, Endorsement, Extension, Record

STUDENT_DELETED = "deleted the student with their batch"
COURSE_DELETED = "deleted the course"


def work_in(batch: Batch) -> str:
    """Why it cannot be deleted, or nothing if it can."""
    blank = blank_sheets.among(batch.observation_sets.all())
    work = {
        "readings": batch.observation_sets.exclude(pk__in=[observations.pk for observations in blank]),
        "records": Record.objects.filter(student__batch=batch),
        "attendance": Attendance.objects.filter(student__batch=batch),
        "end-examination marks": EndExam.objects.filter(student__batch=batch).exclude(mark=None, absent=False),
        "issued documents": Document.objects.filter(student__batch=batch),
        "signed certificates": Endorsement.objects.filter(student__batch=batch),
    }
    held = [words for words, rows in work.items() if rows.exists()]
    return f"{batch} cannot be deleted, because it holds {_listed(held)}." if held else ""


def work_on(course: Course) -> str:
    """Why it cannot be deleted, or nothing if it can."""
    batches = [batch.code for batch in course.batches.all()]
    takes = "takes" if len(batches) == 1 else "take"
    return f"{course} cannot be deleted while {_listed(batches)} {takes} it." if batches else ""


def _listed(words: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def own_accounts(batch: Batch) -> list[User]:
    """Those of its students that serve no other batch, and no member of staff."""
    elsewhere = Batch.objects.exclude(pk=batch.pk)
    users = User.objects.filter(places__batch=batch).exclude(places__batch__in=elsewhere)
    return [user for user in users if not user.is_staff]


@log.change()
def delete_batch(*, batch: Batch, by: User) -> None:
    """Its roster, groups, rotation, extensions and blank sheets go with it. Its course stays."""
    if not Batch.objects.filter(pk=batch.pk).exists():
        raise RefusedError(f"{batch} has been deleted already.")
    blank = blank_sheets.locked_among(batch.observation_sets.all())
    if refusal := work_in(batch):
        raise RefusedError(refusal)
    blank_sheets.discard(blank, by)
    accounts = own_accounts(batch)
    for student in batch.students.all():
        log.write(by, STUDENT_DELETED, f"student:{student.pk}", roll=student.roll, batch=batch.pk)
    log.write(by, "deleted the batch", f"batch:{batch.pk}", name=batch.name, code=batch.code, year=batch.year)
    Extension.objects.filter(student__batch=batch).delete()
    EndExam.objects.filter(student__batch=batch).delete()
    _clear_exports(batch)
    batch.students.all().delete()
    Batch.objects.filter(pk=batch.pk).delete()
    _close(accounts, by)


def _clear_exports(batch: Batch) -> None:
    """Their files name the students, and would otherwise outlast them."""
    files = [*batch.exports.values_list("file", flat=True), *batch.exports.values_list("items__file", flat=True)]
    for name in filter(None, files):
        transaction.on_commit(partial(default_storage.delete, name))


def _close(accounts: Iterable[User], by: User) -> None:
    """An account that the log names as an actor must stay, so it is shut and gives up its username."""
    for user in accounts:
        log.write(by, "closed the account", f"user:{user.pk}", username=user.username)
        try:
            user.delete()
        except ProtectedError:
            user.username, user.is_active = f"closed account {user.pk}", False
            user.set_unusable_password()
            user.save()


@log.change()
def delete_course(*, course: Course, by: User) -> None:
    if not Course.objects.filter(pk=course.pk).exists():
        raise RefusedError(f"{course} has been deleted already.")
    if refusal := work_on(course):
        raise RefusedError(refusal)
    log.write(by, COURSE_DELETED, f"course:{course.pk}", code=course.code, title=course.title)
    Course.objects.filter(pk=course.pk).delete()
