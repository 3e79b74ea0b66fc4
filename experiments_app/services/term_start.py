"""A lecturer's new course and new batch."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count
from string import ascii_uppercase

from django.utils.text import slugify

from experiments_app.models import Batch, Course, Department, User
from experiments_app.services import clock, courses, log
from experiments_app.services.errors import RefusedError

_YEAR_BEGINS = 6  # June; it is only a suggestion


@dataclass(frozen=True)
class BatchDetails:
    course: Course
    name: str
    code: str
    year: str
    incharges: Iterable[User]


@log.change()
def start_course(*, department: Department, template: str | None, mode: str, title: str, code: str, by: User) -> Course:
    """With no template it is empty. A blank title is the template's; its code is another college's, so is not kept."""
    if template:
        course = courses.create_course(department=department, template=template, mode=mode)
    else:
        course = Course(department=department)
    course.title, course.code = title or course.title, code
    course.save()
    log.write(by, "made the course", f"course:{course.pk}", title=course.title, template=template)
    return course


def _first_year() -> int:
    today = clock.today()
    return today.year - (today.month < _YEAR_BEGINS)


def suggested_year() -> str:
    return f"{_first_year()}–{(_first_year() + 1) % 100:02}"


def suggested_code(department: Department) -> str:
    """The first that is free of ME-2026-A, ME-2026-B and so on, for Mechanical Engineering."""
    words = [word for word in re.findall("[a-z]+", slugify(department.name)) if word not in ("department", "of", "and")]
    letters = "".join(word[0] for word in words)[:4] if len(words) > 1 else "".join(words)[:2]
    stem = f"{letters.upper() or 'LAB'}-{_first_year()}-"
    taken = {code.upper() for code in Batch.objects.filter(code__istartswith=stem).values_list("code", flat=True)}
    codes = (stem + ascii_uppercase[n % 26] + str(n // 26 or "") for n in count())
    return next(code for code in codes if code not in taken)


def is_under_way(batch: Batch) -> bool:
    """Its rotation or its students' work may name the course's experiments."""
    return bool(batch.pk) and (batch.students.exists() or batch.days.exists())


@log.change()
def save_batch(*, batch: Batch, details: BatchDetails, by: User) -> None:
    if Batch.objects.filter(code__iexact=details.code).exclude(pk=batch.pk).exists():
        free = suggested_code(details.course.department)
        raise RefusedError(f"The code {details.code} is taken. Choose another, such as {free}.")
    if is_under_way(batch) and batch.course_id != details.course.pk:
        raise RefusedError("This batch has students or lab days, so its course cannot be changed.")
    action = "changed the batch" if batch.pk else "made the batch"
    batch.course, batch.name, batch.code, batch.year = details.course, details.name, details.code, details.year
    batch.save()
    batch.incharges.set(details.incharges)
    detail = {"course": batch.course_id, "name": batch.name, "code": batch.code, "year": batch.year}
    log.write(by, action, f"batch:{batch.pk}", incharges=[user.username for user in details.incharges], **detail)
