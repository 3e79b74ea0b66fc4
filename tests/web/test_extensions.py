"""Extensions, and what else moves a due date. In 2027, 4, 11, 18 and 25 January are Mondays."""

from datetime import UTC, date, datetime

import pytest
from django.urls import reverse

from experiments_app.models import Attendance, Institution, LogEntry, Student
from experiments_app.services import clock, zone
from grading_app.models import Extension
from tests.support.lab import client_for
from tests.support.marks import batch_page, post, signed
from tests.support.reading import text_of
from tests.web.test_home import due, home, lab_day, on


@pytest.fixture
def first_day(lab):
    """The owner's group does the experiment on the 4th, so it is due on the 11th."""
    for day in (11, 18, 25):
        lab_day(lab, day)
    return lab_day(lab, 4, lab.experiment)


def extend(lab, who, until):
    data = {"who": who, "experiment": lab.experiment.pk, "until": until, "reason": "Sports meet"}
    return text_of(post(lab, "extensions", data))


def test_an_extension_for_the_batch_leaves_a_longer_one_alone(lab, first_day):
    assert "Extended to Wednesday 20 January for 1 student." in extend(lab, f"student:{lab.owner.pk}", "2027-01-20")
    assert (due(lab), due(lab, lab.partner)) == (20, 11)
    assert "for 1 student. Left alone: 2" in extend(lab, "batch", "2027-01-14")
    assert (due(lab), due(lab, lab.partner), due(lab, lab.stranger)) == (20, 14, None)
    with on(15):
        assert "extended to Wed 20 Jan" in home(lab)
        assert ("Overdue" in home(lab), "Overdue" in home(lab, lab.partner)) == (False, True)
    post(lab, "extensions", {"withdraw": Extension.objects.get(student=lab.owner).pk})
    assert (due(lab), due(lab, lab.partner)) == (11, 14)
    assert LogEntry.objects.filter(action__in=["extended the due date", "withdrew the extension"]).count() == 3


def test_a_group_is_extended_and_a_signed_penalty_is_pointed_out(lab, first_day):
    signed(lab.partner, lab.experiment, 20, penalty=2)
    said = extend(lab, f"group:{lab.owner.group_id}", "2027-01-13")
    assert "for 2 students. Already signed with a late penalty: 21XX0302." in said


def test_an_extension_that_would_do_nothing_is_refused(lab, first_day):
    assert "It is not due until 11 January 2027" in extend(lab, "batch", "2027-01-11")
    assert "Check the year." in extend(lab, "batch", "2072-01-12")
    assert "no due date to extend" in extend(lab, f"student:{lab.stranger.pk}", "2027-01-20")
    assert not Extension.objects.exists()


def test_the_form_is_prefilled_from_the_link(lab):
    query = {"student": lab.partner.pk, "experiment": lab.experiment.pk}
    page = client_for(lab.incharge).get(reverse("extensions", args=[lab.batch.pk]), query).content.decode()
    assert f'value="student:{lab.partner.pk}" selected' in page
    assert f'value="{lab.experiment.pk}" selected' in page


def test_an_extension_ends_at_the_institutions_midnight(lab, first_day):
    Institution.objects.update(time_zone="Asia/Kolkata")  # midnight there is 18:30 UTC
    zone.remember("Asia/Kolkata")
    extend(lab, "batch", "2027-01-13")
    for minute, overdue in ((29, 0), (30, 2)):
        with clock.set_to(datetime(2027, 1, 13, 18, minute, tzinfo=UTC)):
            assert f"Overdue {overdue}" in batch_page(lab, "batch")


@pytest.mark.parametrize(("status", "day"), [(None, 11), ("present", 11), ("absent", 25), ("excused", 25)])
def test_late_readings_move_the_date_only_for_one_who_was_away(lab, first_day, status, day):
    if status:
        Attendance.objects.create(day=first_day, student=lab.owner, status=status)
    with on(19):
        lab.fill()
    assert (due(lab), due(lab, lab.partner)) == (day, 11)


def test_a_late_joiners_date_runs_from_their_readings(lab, first_day):
    Student.objects.filter(pk=lab.owner.pk).update(joined_on=date(2027, 1, 5))
    with on(12):
        lab.fill()
    assert (due(lab), due(lab, lab.partner)) == (18, 11)


def test_a_make_up_day_moves_the_date_only_for_one_who_was_away(lab, first_day):
    Attendance.objects.create(day=first_day, student=lab.owner, status="absent")
    lab_day(lab, 16, lab.experiment, make_up=True)
    assert (due(lab), due(lab, lab.partner)) == (18, 11)


def test_a_records_history_shows_its_own_extensions(lab, first_day):
    other = lab.add("vemu/metal-rod")
    extend(lab, f"student:{lab.owner.pk}", "2027-01-20")
    post(lab, "extensions", {"withdraw": Extension.objects.get().pk})
    said = text_of(client_for(lab.owner).get(lab.url("record")))
    assert "Test incharge extended the due date to 20 January 2027: “Sports meet”" in said
    assert "Test incharge withdrew the extension to 20 January 2027" in said
    assert "Sports meet" not in text_of(client_for(lab.owner).get(lab.url("record", experiment=other)))
    assert "Sports meet" not in text_of(client_for(lab.partner).get(lab.url("record", lab.partner)))
