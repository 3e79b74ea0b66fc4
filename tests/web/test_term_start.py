"""A new course, a new batch, its settings, and the checklist that leads through them."""

from datetime import UTC, datetime

import pytest
from django.urls import reverse

from experiments_app.models import Batch, Course, Department, Group, LabDay, Slot, User
from experiments_app.services import clock, students, term_start
from tests.support.lab import client_for
from tests.support.reading import text_of


def batch_answers(lab, **changes):
    answers = {"course": lab.course.pk, "name": "Section C", "code": "ME-C", "year": "2026–27"}
    return answers | {"incharges": [lab.incharge.pk]} | changes


def test_a_template_becomes_a_course_and_leads_to_its_batch(lab):
    client = client_for(lab.incharge)
    offered = text_of(client.get(reverse("new-course")))
    for words in ("For bench-top teaching units", "Its 7 experiments", "Copy HT101", "Import a course"):
        assert words in offered
    page = client.post(reverse("new-course"), {"template": "bench-units", "mode": "check", "code": "X1"}, follow=True)
    assert "X1 Heat Transfer Laboratory is made, with 7 experiments" in text_of(page)
    course = Course.objects.get(code="X1", department=lab.department)
    assert {experiment.mode for experiment in course.experiments.all()} == {"check"}
    assert f'<option value="{course.pk}" selected>' in page.content.decode()


def test_a_course_does_not_take_the_code_of_its_templates_college(lab):
    client_for(lab.incharge).post(reverse("new-course"), {"template": "annamalai", "mode": "check"})
    assert str(Course.objects.first()) == "Heat Transfer Laboratory"


@pytest.mark.parametrize("name", ["batch", "first-grid", "totals", "rotation", "groups"])
def test_a_batch_with_no_students_leads_to_its_roster(lab, name):
    batch = lab.other_incharge.batches_taught.get()
    page = client_for(lab.other_incharge).get(reverse(name, args=[batch.pk]), follow=True)
    assert f'no students yet. <a href="/batches/{batch.pk}/students/">' in page.text


def test_an_empty_course_needs_a_title_and_leads_to_its_page(lab):
    client, answers = client_for(lab.incharge), {"template": "empty", "mode": "calculate"}
    assert "An empty course needs a title" in text_of(client.post(reverse("new-course"), answers))
    response = client.post(reverse("new-course"), answers | {"title": "Thermal Lab"})
    assert response.url == reverse("course", args=[Course.objects.get(title="Thermal Lab", experiments=None).pk])


def test_a_batch_leads_to_its_roster_unless_it_is_a_colleagues(lab):
    client = client_for(lab.incharge)
    response = client.post(reverse("new-batch"), batch_answers(lab))
    assert response.url == reverse("roster", args=[Batch.objects.get(code="ME-C").pk])
    theirs = batch_answers(lab, code="ME-D", incharges=[lab.other_incharge.pk])
    assert "is now with its in-charges" in text_of(client.post(reverse("new-batch"), theirs, follow=True))


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"code": "me-a"}, "The code me-a is taken"),
        ({"code": "ME C"}, "Use only the letters"),
        ({"incharges": []}, "Tick at least one in-charge"),
    ],
)
def test_a_wrong_batch_is_refused(lab, wrong, message):
    response = client_for(lab.incharge).post(reverse("new-batch"), batch_answers(lab, **wrong))
    assert message in text_of(response)
    assert 'value="Section C"' in response.content.decode()
    assert Batch.objects.count() == 2


def test_another_departments_courses_and_staff_are_neither_shown_nor_taken(lab):
    elsewhere = lab.other_hod.department
    course = Course.objects.create(department=elsewhere, title="Their Course")
    lecturer = User.objects.create(username="theirs", name="Their Lecturer", department=elsewhere, is_lecturer=True)
    for theirs in ({"course": course.pk}, {"incharges": [lecturer.pk]}):
        page = text_of(client_for(lab.incharge).post(reverse("new-batch"), batch_answers(lab, **theirs)))
        assert "Select a valid choice" in page
        assert "Their " not in page


@pytest.mark.parametrize(
    ("department", "month", "code", "year"),
    [
        ("Department of Mechanical Engineering", 7, "ME-2026-B", "2026–27"),
        ("Chemical", 2, "CH-2025-A", "2025–26"),
        ("இயந்திரவியல்", 12, "LAB-2026-A", "2026–27"),
    ],
)
def test_suggestions(lab, department, month, code, year):
    Batch.objects.filter(pk=lab.batch.pk).update(code="me-2026-a")
    with clock.set_to(datetime(2026, month, 15, tzinfo=UTC)):
        assert (term_start.suggested_code(Department(name=department)), term_start.suggested_year()) == (code, year)


def test_settings_change_all_but_the_course_of_a_batch_with_students(lab):
    other = Course.objects.create(department=lab.department, title="Other")
    both = [lab.incharge.pk, lab.other_incharge.pk]
    answers = batch_answers(lab, course=other.pk, code="ME-A", incharges=both)
    page = client_for(lab.incharge).post(reverse("batch-settings", args=[lab.batch.pk]), answers, follow=True)
    assert "Section C, 2026–27 is saved" in text_of(page)
    lab.batch.refresh_from_db()
    assert (lab.batch.course, lab.batch.incharges.count()) == (lab.course, 2)


def test_the_checklist_ticks_off_each_step_and_then_goes(lab):
    user = User.objects.create(username="new", name="New", department=lab.other_hod.department, is_lecturer=True)
    client = client_for(user)

    def progress():
        home = client.get(reverse("home"))
        return text_of(home).count("✓ Done"), home.context["checklist"].next.title

    assert progress() == (0, "Make a course")
    course = Course.objects.create(department=user.department, title="Their Course")
    assert progress() == (1, "Make a batch")
    client.post(reverse("new-batch"), batch_answers(lab, course=course.pk, incharges=[user.pk]))
    assert progress() == (2, "Load the roster")
    batch = user.batches_taught.get()
    students.enrol(batch=batch, roll="1", name="Student One")
    assert progress() == (3, "Print the slips")
    client.post(reverse("slips", args=[batch.pk]))
    assert progress() == (4, "Make groups and the rotation")
    day, group = LabDay.objects.create(batch=batch, date="2027-01-04"), Group.objects.create(batch=batch, name="1")
    Slot.objects.create(day=day, group=group, experiment=course.experiments.create(number=1, title="Study"))
    home = text_of(client.get(reverse("home")))
    assert "Get ready" not in home
    assert "Your courses New course Their Course ME-C" in home
    assert "HT101" not in home
