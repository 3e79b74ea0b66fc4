"""The steps from a new account to a batch that is ready for its first lab day."""

from dataclasses import dataclass

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.urls import reverse

from experiments_app import access
from experiments_app.models import Batch, Slot, User


@dataclass(frozen=True)
class Step:
    title: str
    about: str
    url: str  # blank until an earlier step is done
    done: bool
    optional: bool = False


@dataclass(frozen=True)
class Checklist:
    steps: list[Step]

    @property
    def next(self) -> Step | None:
        return next((step for step in self.steps if not step.done and not step.optional), None)


def checklist(user: User) -> Checklist | None:
    """For a lecturer's newest batch. None once that is ready."""
    if not (user.is_lecturer and user.department_id):
        return None
    batch = access.batches_taught(user).order_by("pk").last()
    steps = _term_steps(user, batch)
    return Checklist(steps + _rigs_step(batch) + _staff_step(user)) if Checklist(steps).next else None


def _rigs_step(batch: Batch | None) -> list[Step]:
    about = "Set each rig’s dimensions and thermocouples to your own. This can wait until the lab day."
    return [
        Step("Check the rigs", about, reverse("course", args=[batch.course_id]) if batch else "", False, optional=True)
    ]


def _staff_step(user: User) -> list[Step]:
    if not access.adds_staff(user):
        return []
    about = "Other lecturers, and the head of department. This can wait."
    return [Step("Add staff", about, reverse("new-staff"), access.staff(user).count() > 1, optional=True)]


def _term_steps(user: User, batch: Batch | None) -> list[Step]:
    has_course = bool(batch) or access.courses_to_edit(user).exists()
    accounts = User.objects.filter(places__batch=batch) if batch else User.objects.none()
    has_students = accounts.exists()
    has_slips = accounts.exclude(password__startswith=UNUSABLE_PASSWORD_PREFIX).exists()
    has_rotation = has_students and Slot.objects.filter(day__batch=batch).exists()
    roster, rotation = (reverse(name, args=[batch.pk]) if batch else "" for name in ("roster", "rotation"))
    new_batch = reverse("new-batch") if has_course else ""
    return [
        Step("Make a course", "Pick the template nearest to your laboratory.", reverse("new-course"), has_course),
        Step("Make a batch", str(batch or "The class that takes it this term."), new_batch, bool(batch)),
        Step("Load the roster", "Paste the class list, or send the office’s file.", roster, has_students),
        Step("Print the slips", "Each student’s username and first password.", roster, has_slips),
        Step("Make groups and the rotation", "Which group has which rig on each lab day.", rotation, has_rotation),
    ]
