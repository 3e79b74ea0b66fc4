"""Who may reach what. A view fetches only through these, so a stranger gets a 404.

A student reaches their own place and the readings that they took part in; an in-charge, their batches; an HOD reads
their department. Being an administrator gives no access to anyone's work.
"""

from django.db.models import Q, QuerySet
from django.http import HttpRequest

from experiments_app.models import Batch, Course, Experiment, LabDay, ObservationSet, Student, User
from experiments_app.rigs.report import Report
from experiments_app.rigs.versions import withheld
from experiments_app.services.reports import report_of


def user_of(request: HttpRequest) -> User:
    """Every view that is not marked otherwise has a logged-in user."""
    assert isinstance(request.user, User)
    return request.user


def adds_staff(user: User) -> bool:
    return user.is_admin or (user.is_hod and bool(user.department_id))


def staff(user: User) -> QuerySet[User]:
    """To list: everyone for an administrator, and the department's for its head."""
    everyone = User.objects.filter(Q(is_lecturer=True) | Q(is_hod=True) | Q(is_admin=True))
    if not adds_staff(user):
        return everyone.none()
    return everyone if user.is_admin else everyone.filter(department=user.department_id)


def staff_to_edit(user: User) -> QuerySet[User]:
    return staff(user) if user.is_admin else User.objects.none()


def batches_taught(user: User) -> QuerySet[Batch]:
    return Batch.objects.filter(incharges=user) if user.is_staff else Batch.objects.none()


def batches_overseen(user: User) -> QuerySet[Batch]:
    """To read."""
    if not (user.is_hod and user.department_id):
        return batches_taught(user)
    return Batch.objects.filter(Q(course__department=user.department_id) | Q(pk__in=batches_taught(user)))


def batches_joined_or_overseen(user: User) -> QuerySet[Batch]:
    """For what a batch's students may have too, such as its manual."""
    joined = Student.objects.filter(user=user).values("batch")
    return Batch.objects.filter(Q(pk__in=joined) | Q(pk__in=batches_overseen(user)))


def teaches(user: User, batch_id: int) -> bool:
    return batches_taught(user).filter(pk=batch_id).exists()


def courses_to_edit(user: User) -> QuerySet[Course]:
    """Those that a lecturer's batches take, and their department's that no batch takes yet."""
    if not user.is_lecturer:
        return Course.objects.none()
    untaken = Course.objects.filter(department=user.department_id, batches=None)
    return Course.objects.filter(Q(pk__in=batches_taught(user).values("course")) | Q(pk__in=untaken))


def courses_to_copy(user: User) -> QuerySet[Course]:
    """To export, or to start a new term from: any of a lecturer's department, and any that they can edit."""
    if not user.is_lecturer:
        return Course.objects.none()
    return Course.objects.filter(Q(department=user.department_id) | Q(pk__in=courses_to_edit(user)))


def experiments_to_edit(user: User) -> QuerySet[Experiment]:
    return Experiment.objects.filter(course__in=courses_to_edit(user))


def own_places(user: User) -> QuerySet[Student]:
    """To work in. A student who has left can still read."""
    return Student.objects.filter(user=user, left_on=None)


def students_taught(user: User) -> QuerySet[Student]:
    return Student.objects.filter(batch__incharges=user) if user.is_staff else Student.objects.none()


def students(user: User) -> QuerySet[Student]:
    """To read."""
    return Student.objects.filter(Q(user=user) | Q(batch__in=batches_overseen(user)))


def experiments(user: User) -> QuerySet[Experiment]:
    """To read. Staff see all their department's courses."""
    reach = Q(course__in=Student.objects.filter(user=user).values("batch__course"))
    if user.is_staff:
        reach |= Q(course__in=batches_taught(user).values("course")) | Q(course__department=user.department_id)
    return Experiment.objects.filter(reach)


def _sets_of(places: QuerySet[Student]) -> Q:
    return Q(pk__in=ObservationSet.participants.through.objects.filter(student__in=places).values("observationset"))


def observation_sets(user: User) -> QuerySet[ObservationSet]:
    """To read."""
    own = _sets_of(Student.objects.filter(user=user))
    return ObservationSet.objects.filter(own | Q(batch__in=batches_overseen(user)))


def observation_sets_to_fill(user: User) -> QuerySet[ObservationSet]:
    if not user.is_staff:  # Every autosave asks, and Django takes longer to write a subquery than SQL to answer it.
        return ObservationSet.objects.filter(participants__user=user, participants__left_on=None)
    return ObservationSet.objects.filter(_sets_of(own_places(user)) | Q(batch__in=batches_taught(user)))


def observation_sets_taught(user: User) -> QuerySet[ObservationSet]:
    return ObservationSet.objects.filter(batch__in=batches_taught(user))


def lab_days_taught(user: User) -> QuerySet[LabDay]:
    return LabDay.objects.filter(batch__in=batches_taught(user))


def students_to_act_for(user: User) -> QuerySet[Student]:
    """Staff can type readings in for a group."""
    return Student.objects.filter(Q(user=user) | Q(batch__in=batches_taught(user)), left_on=None)


def sees_working(user: User, experiment: Experiment, batch_id: int) -> bool:
    """In check mode a student is shown worked values only by their own signed record."""
    return experiment.mode != Experiment.Mode.CHECK or batches_overseen(user).filter(pk=batch_id).exists()


def report(user: User, observations: ObservationSet) -> Report:
    """The report of readings that the person may read, as far as they may see it."""
    whole = report_of(observations)
    return whole if sees_working(user, observations.experiment, observations.batch_id) else withheld(whole)
