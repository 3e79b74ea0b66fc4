"""Who may reach which records. A record is reached through its student, by the rules of experiments_app.access."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from experiments_app import access as people
from experiments_app.models import Department, Student, User
from grading_app.models import Document, Query, Record
from grading_app.services.records import record_for
from grading_app.services.snapshots import Snapshot, snapshot_of


def _unread(students: QuerySet[Student], student: int, experiment: int, *related: str) -> Record:
    place = get_object_or_404(students.select_related(*related), pk=student)
    course = place.batch.course
    return Record(student=place, experiment=get_object_or_404(course.experiments, pk=experiment))


def _record(students: QuerySet[Student], student: int, experiment: int) -> Record:
    named = _unread(students, student, experiment, "batch__course__department", "batch__course__scheme")
    return record_for(named.student, named.experiment)


def record_to_read(user: User, student: int, experiment: int) -> Record:
    return _record(people.students(user), student, experiment)


def record_to_write(user: User, student: int, experiment: int) -> Record:
    return _record(people.own_places(user), student, experiment)


def record_to_save(user: User, student: int, experiment: int) -> Record:
    """Only its student and experiment, since the service that writes it reads it afresh."""
    return _unread(people.own_places(user), student, experiment, "batch__course")


def record_to_mark(user: User, student: int, experiment: int) -> Record:
    """Only an in-charge of the batch marks. An HOD does not."""
    return _record(people.students_taught(user), student, experiment)


def draft_snapshot(user: User, record: Record) -> Snapshot:
    """An unsigned record, as far as this person may see it."""
    return snapshot_of(record, worked=people.sees_working(user, record.experiment, record.student.batch_id))


def queue(user: User) -> QuerySet[Record]:
    """What waits for this in-charge, longest first."""
    waiting = Record.objects.filter(student__batch__incharges=user, state=Record.State.SUBMITTED)
    return waiting.order_by("waiting_since", "pk") if user.is_staff else waiting.none()


def queries_to_answer(user: User) -> QuerySet[Query]:
    return Query.objects.filter(record__student__batch__in=people.batches_taught(user))


def open_queries(user: User) -> QuerySet[Query]:
    return queries_to_answer(user).filter(answered_at=None)


def own_queries(user: User) -> QuerySet[Query]:
    return Query.objects.filter(record__student__user=user)


def departments_to_describe(user: User) -> QuerySet[Department]:
    """Whose vision, mission and objectives this person enters."""
    if user.is_admin:
        return Department.objects.all()
    return Department.objects.filter(staff=user) if user.is_hod else Department.objects.none()


def documents(user: User) -> QuerySet[Document]:
    return Document.objects.filter(student__in=people.students(user))
