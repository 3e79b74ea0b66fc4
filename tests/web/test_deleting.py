"""Deleting a batch or a course that was made by mistake."""

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.urls import reverse

from experiments_app.models import Batch, Course, Experiment, LabDay, LogEntry, ObservationSet, Student, User
from experiments_app.rigs.sheet import Sheet
from experiments_app.services import attendance, clock, passwords, places, readings, students, term_start
from experiments_app.services.errors import RefusedError
from grading_app.audit.report import audit
from grading_app.services import deleting, records
from grading_app.services.end_marks import Edit, save_end_marks
from tests.support.lab import PASSWORD, client_for

pytestmark = pytest.mark.usefixtures("blank_pdfs")


def delete(lab, name="delete-batch", row=None):
    return client_for(lab.incharge).post(reverse(name, args=[(row or lab.batch).pk]), follow=True).text


def add(lab, roll):
    details = places.Details(roll=roll, name="Student Late", group=None, joined_on=None)
    return places.add_student(batch=lab.batch, details=details, link=False, by=lab.incharge)


def take_attendance(lab, status="present"):
    day = attendance.start_day(batch=lab.batch, by=lab.incharge)
    attendance.mark(day=day, student=lab.owner, status=status, by=lab.incharge)


def enter_end_mark(lab, was="", now="50"):
    save_end_marks(batch=lab.batch, edits={lab.owner.pk: Edit(was, now)}, by=lab.incharge)


def write_up(lab):
    record = lab.record()
    records.save_write_up(record=record, version=record.version, result="Begun.", discussion="")


def test_a_batch_with_no_work_goes_with_all_that_was_set_up_and_the_records_still_check(lab):
    add(lab, "21XX0304")
    take_attendance(lab)
    take_attendance(lab, "")
    enter_end_mark(lab)
    enter_end_mark(lab, "50", "")
    page = client_for(lab.incharge).get(reverse("delete-batch", args=[lab.batch.pk])).text
    assert "Its roster of 4 students" in page
    assert "4 accounts will be closed" in page

    assert "Section A, 2026–27 is deleted." in delete(lab)
    assert [batch.code for batch in Batch.objects.all()] == ["ME-B"]
    assert not Student.objects.exists()
    assert not LabDay.objects.exists()
    assert not User.objects.filter(username__startswith="21XX").exists()
    assert lab.course.experiments.count() == 1
    line = LogEntry.objects.get(action="deleted the batch")
    assert (line.actor, line.detail["code"]) == (lab.incharge, "ME-A")
    assert audit().findings == []


def test_a_used_account_is_shut_and_frees_its_roll_and_shared_ones_stay(lab):
    other = Batch.objects.get(code="ME-B")
    passwords.choose_password(user=lab.owner.user, password=PASSWORD)
    students.enrol(batch=other, roll=lab.partner.roll, name=lab.partner.name, user=lab.partner.user)
    User.objects.filter(pk=lab.stranger.user_id).update(is_lecturer=True)
    logged_in = client_for(lab.owner)
    delete(lab)

    assert logged_in.get(reverse("home")).url.startswith(reverse("login"))
    assert students.enrol(batch=other, roll="21XX0301", name="Student Owner").user.username == "21XX0301"
    for kept in lab.partner, lab.stranger:
        user = User.objects.get(pk=kept.user_id)
        assert (user.username, user.is_active, user.check_password(PASSWORD)) == (kept.roll, True, True)
    assert audit().findings == []


@pytest.mark.parametrize(
    ("begin", "words"),
    [
        (lambda lab: lab.fill(), "readings"),
        (lambda lab: lab.sign(), "readings, records and issued documents"),
        (write_up, "records"),
        (take_attendance, "attendance"),
        (enter_end_mark, "end-examination marks"),
    ],
)
def test_a_batch_that_holds_work_stays(lab, begin, words):
    begin(lab)
    refusal = f"Section A, 2026–27 cannot be deleted, because it holds {words}."
    page = client_for(lab.incharge).get(reverse("delete-batch", args=[lab.batch.pk])).text
    assert refusal in page
    assert "Delete ME-A" not in page
    assert refusal in delete(lab)
    assert lab.batch.students.count() == 3


def open_sheet(lab, experiment=None):
    return readings.start_readings(student=lab.owner, experiment=experiment or lab.experiment, by=lab.owner.user)


def type_in(observations, name, text):
    was = "" if ":" in name else Sheet.from_json(observations.sheet).get(name)
    return readings.save_cells(observations=observations, edits={name: readings.Edit(was, text)})[0]


@pytest.mark.parametrize("what", ["batch", "experiment"])
def test_a_sheet_that_holds_nothing_goes_too_and_is_noticed_if_put_back(lab, what):
    blank = type_in(type_in(open_sheet(lab), "runs.0.V", "100"), "runs.0.V", "")
    elsewhere = {"batch": Batch.objects.get(code="ME-B"), "experiment": lab.add("vemu/pin-fin")}
    delete(lab, *{"batch": (), "experiment": ("remove-experiment", lab.experiment)}[what])
    assert not ObservationSet.objects.exists()
    assert not type(elsewhere[what]).objects.filter(pk=getattr(lab, what).pk).exists()
    assert audit().findings == []

    ObservationSet.objects.create(pk=blank.pk, taken_on=blank.taken_on, rig=blank.rig, **elsewhere)
    assert [found.problem for found in audit().findings] == [
        f"Readings {blank.pk}. They were discarded as blank, and have been inserted again."
    ]


@pytest.mark.parametrize("name", ["sheet:remark", "faulty:heating.*.t1", "heating.0.time", "heating.20.time"])
def test_a_remark_a_tick_or_a_changed_preset_is_work(lab, name):
    experiment = lab.add("vemu/transient")
    type_in(open_sheet(lab, experiment), name, "7")
    assert "because it holds readings." in delete(lab)
    assert "students have work on it: 1 set of readings." in delete(lab, "remove-experiment", experiment)
    assert ObservationSet.objects.count() == 1


def test_an_export_of_the_batch_leaves_no_file(lab, django_capture_on_commit_callbacks):
    name = default_storage.save("exports/books.zip", ContentFile(b"made up"))
    lab.batch.exports.create(asked_by=lab.incharge, asked_at=clock.now(), file=name)
    with django_capture_on_commit_callbacks(execute=True):
        deleting.delete_batch(batch=lab.batch, by=lab.incharge)
    assert not default_storage.exists(name)
    with pytest.raises(RefusedError, match="deleted already"):
        deleting.delete_batch(batch=lab.batch, by=lab.incharge)


def test_a_course_goes_only_when_no_batch_takes_it(lab):
    assert "cannot be deleted while ME-A and ME-B take it." in delete(lab, "delete-course", lab.course)
    course = term_start.start_course(
        department=lab.department, template="steam-trials", mode="check", title="Mistake", code="X1", by=lab.incharge
    )
    assert "X1 Mistake is deleted." in delete(lab, "delete-course", course)
    assert list(Course.objects.all()) == [lab.course]
    assert list(Experiment.objects.all()) == [lab.experiment]
    assert audit().findings == []


def test_what_was_deleted_is_noticed_if_it_is_put_back(lab):
    student, course = add(lab, "21XX0304"), Course.objects.create(department=lab.department, title="Mistake")
    deleting.delete_batch(batch=lab.batch, by=lab.incharge)
    deleting.delete_course(course=course, by=lab.incharge)
    course.save()
    other = Batch.objects.get()
    Student.objects.create(pk=student.pk, batch=other, user=lab.admin, roll="1", name="A")
    assert [found.problem for found in audit().findings] == [
        "The course Mistake was deleted, and has been inserted again.",
        "The student was deleted with their batch, and has been inserted again.",
    ]
