"""A course as one description, and a new course from one: for a file, or for the next term."""

import json
from base64 import b64encode
from typing import Any

from experiments_app.models import Course, Department, Experiment, User
from experiments_app.services import attachments, log
from experiments_app.services.course_edits import COURSE_FIELDS, EXPERIMENT_FIELDS
from experiments_app.services.errors import RefusedError
from grading_app.models import AttainmentPlan
from grading_app.reports.attainment.plan import stored_plan
from grading_app.services import course_file, scheme_copies
from grading_app.services.course_file import CourseFile, ExperimentFile

_AS_THEY_ARE = (*EXPERIMENT_FIELDS, "source", "schematic")


def describe(course: Course) -> dict[str, Any]:
    return {
        "format": course_file.FORMAT,
        "version": course_file.VERSION,
        **{name: getattr(course, name) for name in COURSE_FIELDS},
        "scheme": scheme_copies.values_of(course),
        "attainment": stored_plan(course).settings or None,
        "experiments": [_described(experiment) for experiment in course.experiments.prefetch_related("attachments")],
    }


def _described(experiment: Experiment) -> dict[str, Any]:
    files = [{"name": file.name, "content": b64encode(file.content).decode()} for file in experiment.attachments.all()]
    return {name: getattr(experiment, name) for name in _AS_THEY_ARE} | {"rig": experiment.rig, "attachments": files}


def export_course(course: Course) -> bytes:
    return json.dumps(describe(course), ensure_ascii=False, indent=1).encode()


def import_course(*, data: bytes, by: User) -> Course:
    """The file is checked before the transaction, so that nobody else's save waits for it."""
    if by.department is None:
        raise RefusedError("Your account has no department to put the course in. Ask the administrator to set one.")
    return _create(course_file.read(data), by.department, by, "imported the course")


def copy_course(*, course: Course, code: str, title: str, by: User) -> Course:
    """The copy has no batches or work, and nothing done to it touches the original."""
    source = CourseFile.model_validate(describe(course) | {"code": code, "title": title})
    return _create(source, by.department or course.department, by, "copied the course", original=course.pk)


@log.change()
def _create(source: CourseFile, department: Department, by: User, action: str, **detail: int) -> Course:
    course = Course.objects.create(department=department, **source.model_dump(mode="json", include=set(COURSE_FIELDS)))
    scheme_copies.create(course, source.scheme)
    if source.attainment:
        AttainmentPlan.objects.create(course=course, settings=source.attainment.model_dump(mode="json"))
    for number, experiment in enumerate(source.experiments, 1):
        _add(course, number, experiment)
    log.write(by, action, f"course:{course.pk}", scheme=scheme_copies.values_of(course), **detail)
    return course


def _add(course: Course, number: int, source: ExperimentFile) -> None:
    rig = source.rig.model_dump(exclude_defaults=True) if source.rig else None
    values = source.model_dump(mode="json", include=set(_AS_THEY_ARE))
    experiment = Experiment.objects.create(course=course, number=number, rig=rig, **values)
    for file in source.attachments:
        experiment.attachments.create(name=attachments.safe_name(file.name, file.content), content=file.content)
