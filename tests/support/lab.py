"""One fixed, made-up cast, and short ways to bring a record to each state."""

from dataclasses import dataclass
from decimal import Decimal

from django.test import Client
from django.urls import reverse

from experiments_app.models import Batch, Course, Department, Experiment, Group, Institution, Student, User
from experiments_app.rigs.sheet import Sheet, cell_id, sample_sheet
from experiments_app.rigs.spec import Rig
from experiments_app.services import courses, readings, students
from grading_app.services import records, signing

PASSWORD = "made-up-password"
MARKS = {"record": Decimal("8.5"), "observation": Decimal(9), "attendance": Decimal(5), "viva": Decimal(4)}


@dataclass
class Lab:
    """`owner` and `partner` share a group; `stranger` is in the same batch but another group."""

    department: Department
    course: Course
    batch: Batch
    experiment: Experiment
    owner: Student
    partner: Student
    stranger: Student
    incharge: User
    other_incharge: User
    hod: User
    other_hod: User
    admin: User

    def add(self, rig_key):
        return courses.add_experiment(course=self.course, rig_key=rig_key)

    def url(self, name, student=None, experiment=None):
        """Of a page that belongs to one record."""
        return reverse(name, args=[(student or self.owner).pk, (experiment or self.experiment).pk])

    def record(self, student=None, experiment=None):
        return records.record_for(Student.objects.get(pk=(student or self.owner).pk), experiment or self.experiment)

    def fill(self, student=None, experiment=None, cells=None):
        """The group's readings: the rig's sample, with `cells` typed over it."""
        student, experiment = student or self.owner, experiment or self.experiment
        observations = readings.start_readings(student=student, experiment=experiment, by=student.user)
        if not observations.is_open:
            return observations
        stored = Sheet.from_json(observations.sheet)
        typed = sample_cells(experiment) | (cells or {})
        edits = {cell: readings.Edit(stored.get(cell), text) for cell, text in typed.items()}
        return readings.save_cells(observations=observations, edits=edits)[0]

    def hand_in(self, student=None, experiment=None, cells=None):
        student = student or self.owner
        observations, record = self.fill(student, experiment, cells), self.record(student, experiment)
        words = {"result": f"Result of {student.roll}.", "discussion": f"Discussion of {student.roll}."}
        versions = {"version": record.version, "readings_version": observations.version}
        return records.submit_record(record=record, answers={}, by=student.user, **versions, **words)

    def sign(self, student=None, experiment=None, marks=MARKS):
        """Hands the record in if need be, and returns the signed document."""
        record = self.record(student, experiment)
        record = self.hand_in(student, experiment) if record.is_open else record
        return signing.sign_record(record=record, version=record.version, marks=marks, remark="", by=self.incharge)


def sample_cells(experiment):
    rig = Rig(**experiment.rig)
    sheet = sample_sheet(rig)
    cells = (cell_id(t, row, column) for t, column in rig.columns() for row in range(len(column.sample)))
    return {cell: sheet.get(cell) for cell in cells}


def client_for(person):
    client = Client()
    if person is not None:
        client.force_login(getattr(person, "user", person))
    return client


def _with_password(user):
    user.set_password(PASSWORD)
    user.save()
    return user


def _staff(username, department, **roles):
    return _with_password(User(username=username, name=f"Test {username}", department=department, **roles))


def build_lab():
    Institution.objects.create(name="Made-up College")
    department, elsewhere = (Department.objects.create(name=name) for name in ("Mechanical", "Chemical"))
    course = Course.objects.create(department=department, code="HT101", title="Heat Transfer Laboratory")
    experiment = courses.add_experiment(course=course, rig_key="vemu/composite-wall")
    batch, other_batch = (
        Batch.objects.create(course=course, code=f"ME-{section}", name=f"Section {section}", year="2026–27")
        for section in "AB"
    )
    incharge, other_incharge = (_staff(name, department, is_lecturer=True) for name in ("incharge", "otherincharge"))
    batch.incharges.add(incharge)
    other_batch.incharges.add(other_incharge)
    first, second = (Group.objects.create(batch=batch, name=f"Group {n}") for n in (1, 2))
    cast = [("21XX0301", "Student Owner", first), ("21XX0302", "Student Partner", first)]
    cast.append(("21XX0303", "Student Stranger", second))
    places = [students.enrol(batch=batch, roll=roll, name=name, group=group) for roll, name, group in cast]
    for place in places:
        _with_password(place.user)
    heads = _staff("hod", department, is_hod=True), _staff("otherhod", elsewhere, is_hod=True)
    admin = _staff("admin", None, is_admin=True)
    return Lab(department, course, batch, experiment, *places, incharge, other_incharge, *heads, admin)
