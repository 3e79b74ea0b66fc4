"""The demo's institution, staff, course and batch."""

import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import cycle
from math import ceil

from django.db import transaction

from experiments_app.models import Batch, Course, Department, Experiment, Institution, Student, User
from experiments_app.services import clock, courses, passwords, students
from experiments_app.services.rotation import groups, plans
from grading_app.reports.attainment.plan import Plan
from grading_app.services import attainment
from heatlab_site.demo import names
from heatlab_site.demo.term import Term

GROUP_SIZE = 5
LOGINS = 5  # two students and three of the staff
LAST_YEARS_SIZE = 10
STRENGTHS = {"CO1": {"PO1": 3, "PO2": 2, "PO4": 3, "PO9": 2}, "CO2": {"PO1": 3, "PO2": 3, "PO4": 2, "PO9": 1}}
SURVEY = {"CO1": Decimal("2.6"), "CO2": Decimal("2.3")}
WORKING_DAYS = range(6)  # Monday to Saturday
WORKED_BY_HAND = (2, 4, 7, 9, 11)  # the experiments in check mode


@dataclass(frozen=True)
class Login:
    role: str
    username: str
    password: str


@dataclass(frozen=True)
class Demo:
    batch: str
    accounts: list[Login]


@transaction.atomic
def build(size: int) -> Demo:
    with ThreadPoolExecutor(1) as aside:  # Hashing is slow by design, and can use another core meanwhile.
        hashing = [aside.submit(passwords.password_and_hash) for _ in range(LOGINS)]
        batch, people = _college(size)
    return Demo(batch.code, [_login(*person, *made.result()) for person, made in zip(people, hashing, strict=True)])


def _login(role: str, user: User, password: str, hashed: str) -> Login:
    User.objects.filter(pk=user.pk).update(password=hashed)
    return Login(role, user.username, password)


def _college(size: int) -> tuple[Batch, list[tuple[str, User]]]:
    """This year's batch, and the role and user of each login."""
    Institution.objects.create(
        name="Demo College of Engineering", address="A made-up college: its people and readings are invented"
    )
    department = Department.objects.create(
        name="Department of Mechanical Engineering",
        vision="To be known for engineers who measure before they decide.",
        mission="To teach through careful experiment.\nTo keep honest records of what was found.",
        objectives="Graduates will solve thermal problems from first principles.\nGraduates will work well in teams.",
    )
    staff = {
        "incharge": _staff("incharge", "Demo In-charge", department, is_lecturer=True),
        "hod": _staff("hod", "Demo Head of Department", department, is_hod=True),
        "admin": _staff("admin", "Demo Administrator", department, is_admin=True),
    }
    course = course_for(department)
    weeks_gone = course.experiments.count() * 3 // 5 + 1
    first_day = clock.today() - timedelta(weeks=weeks_gone - 1)
    last_year = make_batch(course, staff["incharge"], min(size, LAST_YEARS_SIZE), first_day - timedelta(weeks=52))
    finish_term(last_year, staff["incharge"], staff["hod"])
    batch = make_batch(course, staff["incharge"], size, first_day)
    term = Term(batch, staff["incharge"], random.Random(1))  # noqa: S311
    term.play()
    term.raise_a_query()
    pupils = [("student", group.members.all()[0].user) for group in batch.groups.all()[:2]]
    return batch, [*pupils, *staff.items()]


def course_for(department: Department) -> Course:
    course = courses.create_course(department=department, template="vemu", mode=Experiment.Mode.CALCULATE)
    course.experiments.filter(number__in=WORKED_BY_HAND).update(mode=Experiment.Mode.CHECK)
    return course


def finish_term(batch: Batch, incharge: User, hod: User) -> None:
    """Play a past batch's term to its end, so that every report and document has something to show."""
    term = Term(batch, incharge, random.Random(2))  # noqa: S311
    term.play()
    with clock.set_to(clock.now() - (clock.today() - batch.days.latest("date").date) + timedelta(weeks=3)):
        term.examine()
        term.certify(hod)
        attainment.save_plan(course=batch.course, version=0, plan=Plan(strengths=STRENGTHS), by=hod)
        attainment.save_survey(batch=batch, version=0, levels=SURVEY, by=hod)


def _staff(username: str, name: str, department: Department, **roles: bool) -> User:
    return User.objects.create(username=username, name=name, department=department, **roles)


def make_batch(course: Course, incharge: User, size: int, first_day: date, code: str = "") -> Batch:
    """With its students, groups and rotation."""
    year = first_day.year - (first_day.month < 6)
    batch = Batch.objects.create(
        course=course, code=code or f"ME-A-{year}", name="Third year, section A", year=f"{year}–{(year + 1) % 100:02}"
    )
    batch.incharges.add(incharge)
    enrol(batch, size, year)
    with clock.set_to(clock.now() - (clock.today() - first_day) - timedelta(days=1)):
        _plan(batch, max(2, round(size / GROUP_SIZE)), first_day, incharge)
    return batch


def enrol(batch: Batch, size: int, year: int) -> list[Student]:
    rolls = [f"{(year - 2) % 100}XX1A03{n + 1:0{max(2, len(str(size)))}}" for n in range(size)]
    return [
        students.enrol(batch=batch, roll=roll, name=names.student_name(n + 31 * (year % 7)))
        for n, roll in enumerate(rolls)
    ]


def _plan(batch: Batch, number: int, first_day: date, incharge: User) -> None:
    """A batch with more groups than rigs is split. The first sub-batch meets on the weekday of `first_day`."""
    parts = min(ceil(number / batch.course.experiments.count()), len(groups.SUB_BATCH_NAMES))
    made = groups.make_groups(batch=batch, number=number, sub_batches=parts, by=incharge)
    week = cycle(sorted({first_day.weekday(), *WORKING_DAYS}, key=lambda day: (day - first_day.weekday()) % 7))
    weekdays = {name: [next(week)] for name in sorted({group.sub_batch for group in made})}
    choices = plans.Choices(first_date=first_day, weekdays=weekdays, different_hours=parts > len(WORKING_DAYS))
    plans.make_rotation(batch=batch, choices=choices, by=incharge)
