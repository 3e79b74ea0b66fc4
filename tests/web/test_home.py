"""Due dates, attendance, and the student's home page. In 2027, 4, 11, 18 and 25 January are Mondays."""

from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import timezone

from experiments_app.models import Attendance, Group, LabDay, Slot, Student
from experiments_app.services import clock, students
from grading_app.reports.attendance import Tally, attendance
from grading_app.reports.due import due_dates, due_of
from grading_app.services import records
from tests.support.lab import client_for
from tests.support.reading import text_of

pytestmark = pytest.mark.usefixtures("blank_pdfs")


def on(day, hour=10):
    return clock.set_to(datetime(2027, 1, day, hour, tzinfo=UTC))


def lab_day(lab, day, experiment=None, student=None, **fields):
    made = LabDay.objects.create(batch=lab.batch, date=date(2027, 1, day), **fields)
    if experiment:
        Slot.objects.create(day=made, group=(student or lab.owner).group, experiment=experiment)
    return made


def due(lab, student=None, experiment=None):
    found = due_dates(lab.batch).get(((student or lab.owner).pk, (experiment or lab.experiment).pk))
    return found and found.day.day


def home(lab, student=None):
    return text_of(client_for(student or lab.owner).get(reverse("home")))


@pytest.fixture
def second(lab):
    """The owner's group does the first experiment on the 4th and this one on the 18th; the 11th is a holiday."""
    experiment = lab.add("vemu/lagged-pipe")
    lab_day(lab, 4, lab.experiment)
    lab_day(lab, 18, experiment)
    return experiment


def test_a_record_is_due_on_the_next_lab_day_or_a_week_after_the_last(lab, second):
    assert (due(lab), due(lab, experiment=second), due(lab, lab.stranger)) == (18, 25, None)


def test_no_rotation_means_no_due_date(lab):
    lab_day(lab, 4)
    with on(4):
        lab.fill()
        assert due_dates(lab.batch) == {}
        assert "No lab days are scheduled for you yet" in home(lab)


def test_opening_the_sheet_early_or_late_moves_no_scheduled_date(lab, second):
    with on(2):
        lab.fill(experiment=second)
    with on(18):
        lab.fill()
    with on(4):
        lab.fill(lab.stranger)
    assert (due(lab), due(lab, experiment=second), due(lab, lab.stranger)) == (18, 25, 18)


def test_other_peoples_days_are_passed_over(lab):
    for student, name in ((lab.owner, "A"), (lab.stranger, "B")):
        Group.objects.filter(pk=student.group_id).update(sub_batch=name)
    lab_day(lab, 4, lab.experiment, sub_batch="A")
    lab_day(lab, 6, lab.experiment, lab.stranger, sub_batch="B")
    lab_day(lab, 9, make_up=True)
    lab_day(lab, 12, sub_batch="A")
    lab_day(lab, 15)
    assert (due(lab), due(lab, lab.stranger)) == (12, 15)
    lab_day(lab, 8, lab.experiment, make_up=True)
    assert due(lab) == 8


def test_nothing_is_due_from_before_a_student_joined(lab, second):
    Student.objects.filter(pk=lab.owner.pk).update(joined_on=date(2027, 1, 10))
    assert (due(lab), due(lab, experiment=second)) == (None, 25)


def test_the_day_ends_in_the_current_time_zone(lab, second):
    with timezone.override("Asia/Kolkata"):  # 5 h 30 min ahead of UTC
        found, midnight = due_of(lab.record()), datetime(2027, 1, 18, 18, 30, tzinfo=UTC)
        assert 0 < (midnight - found.at).total_seconds() < 1
        assert (found.days_late(found.at), found.days_late(midnight)) == (0, 1)


def test_attendance_leaves_out_what_does_not_count(lab):
    marks = ["present", "absent", "excused", None, "absent", "present", "excused"]
    for n, status in enumerate(marks):
        day = lab_day(lab, n + 1, make_up=n >= 4)
        if status:
            Attendance.objects.create(day=day, student=lab.owner, status=status)
    tallies = attendance(lab.batch)
    assert tallies[lab.owner.pk] == Tally(present=2, absent=1, excused=1)
    assert tallies[lab.partner.pk].percent is None
    assert "Attendance 66.6% 2 of 3 days, and 1 excused" in home(lab)
    assert Tally(present=2999, absent=1001).percent == Decimal("74.9")
    Student.objects.filter(pk=lab.owner.pk).update(joined_on=date(2027, 1, 3))
    assert attendance(lab.batch)[lab.owner.pk].percent == 100


@pytest.mark.parametrize("more", [0, 12])
def test_a_whole_batch_takes_a_fixed_number_of_queries(lab, second, django_assert_num_queries, more):
    for n in range(more):
        students.enrol(batch=lab.batch, roll=f"X{n}", name="Made Up", group=lab.owner.group)
    lab.fill()
    with django_assert_num_queries(7):
        assert len(due_dates(lab.batch)) == 2 * (2 + more)
    with django_assert_num_queries(2):
        assert len(attendance(lab.batch)) == 3 + more


def test_home_leads_through_a_lab_day(lab, second):
    title = lab.experiment.title
    with on(2):
        assert f"Next lab day: Monday 4 January · Experiment 1 {title} Prepare for it" in home(lab)
        assert "Records to finish" not in home(lab)
    with on(4):
        assert f"Today · Experiment 1 {title} Enter readings" in home(lab)
        lab.fill()
        assert "Go on with the readings" in home(lab)
        assert f"Records to finish 1 {title} Due on Monday 18 January." in home(lab)
        lab.sign()
        assert "Next lab day: Monday 18 January" in home(lab)
        assert "Records to finish" not in home(lab)
        assert "Signed · 26.5 / 30" in home(lab)


@pytest.mark.parametrize(
    ("day", "words"), [(17, "Due tomorrow"), (18, "Due today"), (19, "Overdue It was due on Monday 18 January.")]
)
def test_home_and_the_record_say_when_it_is_due(lab, second, day, words):
    with on(day, hour=23):
        assert words in home(lab)
        assert words in text_of(client_for(lab.owner).get(lab.url("record")))


def test_home_says_what_was_returned_and_why(lab, second):
    with on(4):
        record = lab.hand_in()
        records.return_record(record=record, version=record.version, remark="Not steady.", retake=True, by=lab.incharge)
    with on(19):
        assert f"Returned to you 1 {lab.experiment.title} “Not steady.” Take the readings again." in home(lab)
        assert "Overdue" not in home(lab)
        assert "Take the readings again: “Not steady.”" in home(lab, lab.partner)
        assert "Not steady" not in home(lab, lab.stranger)


def test_a_student_who_has_left_is_asked_for_nothing(lab, second):
    Student.objects.filter(pk=lab.owner.pk).update(left_on=date(2027, 1, 10))
    with on(19):
        assert "You left this batch on 10 January 2027" in home(lab)
        assert "Overdue" not in home(lab)
