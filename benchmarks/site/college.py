"""The made-up data, built through the product's own services."""

import random
from datetime import timedelta

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction

from experiments_app import library
from experiments_app.models import Batch, Course, Department, Experiment, Institution, Student, User
from experiments_app.rigs.sheet import sample_sheet
from experiments_app.rigs.simulate import simulated_sheet
from experiments_app.rigs.spec import Rig
from experiments_app.services import clock, courses, readings
from grading_app.models import Document
from grading_app.services import files
from heatlab_site.demo import college

FINISHED, MARKING, RUSH, RIGS = "FINISHED", "MARKING", "RUSH", "RIGS"  # the batches' codes


@transaction.atomic
def build(size: int) -> None:
    """A finished batch of `size` by 13 experiments, and three batches with work still to do."""
    Institution.objects.create(name="Benchmark College", address="Made up, with its people and readings")
    department = Department.objects.create(name="Department of Mechanical Engineering")
    incharge = User.objects.create(username="incharge", name="In-charge", department=department, is_lecturer=True)
    hod = User.objects.create(username="hod", name="Head", department=department, is_hod=True)
    course = college.course_for(department)
    long_ago = clock.today() - timedelta(weeks=52)
    college.finish_term(college.make_batch(course, incharge, size, long_ago, code=FINISHED), incharge, hod)
    _share_pdfs()
    course, chance = college.course_for(department), random.Random(3)  # noqa: S311
    course.title = "Another course, so that the finished batch's report is of that batch alone"
    course.save()
    for group in college.make_batch(course, incharge, 15, clock.today(), code=MARKING).groups.all():
        for experiment in course.experiments.all():
            _begin(group.members.all()[0], experiment, chance)
    experiments = list(course.experiments.all())
    for n, group in enumerate(college.make_batch(course, incharge, 120, clock.today(), code=RUSH).groups.all()):
        _begin(group.members.all()[0], experiments[n % len(experiments)], chance)
    _every_rig(department, incharge)


def _begin(student: Student, experiment: Experiment, chance: random.Random | None) -> None:
    """A filled sheet that is still open."""
    observations = readings.start_readings(student=student, experiment=experiment, by=student.user)
    rig = Rig(**observations.rig)
    observations.sheet = (simulated_sheet(rig, chance) if chance else sample_sheet(rig)).as_json()
    observations.save()


def _every_rig(department: Department, incharge: User) -> None:
    course = Course.objects.create(department=department, code="ALL", title="Every rig")
    batch = Batch.objects.create(course=course, code=RIGS, name="Every rig", year="Made up")
    batch.incharges.add(incharge)
    student = college.enrol(batch, 1, clock.today().year)[0]
    for key in library.keys():
        _begin(student, courses.add_experiment(course=course, rig_key=key), None)


def _share_pdfs() -> None:
    """One PDF is drawn for each experiment, and the other students' records get a copy: drawing all takes hours."""
    drawn: dict[tuple[object, ...], Document] = {}
    documents = Document.objects.values_list("pk", "kind", "record__experiment", "record__kind")
    for pk, *alike in documents:
        if (first := drawn.get(tuple(alike))) is None:
            drawn[tuple(alike)] = files.built(Document.objects.get(pk=pk))
        else:
            name = default_storage.save(f"documents/copies/{pk}.pdf", ContentFile(files.content(first)))
            Document.objects.filter(pk=pk).update(file=name, file_digest=first.file_digest)
