"""The lab-day screen, as an in-charge uses it without JavaScript."""

import re
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from experiments_app.models import Group, LogEntry, ObservationSet
from experiments_app.services import attendance, clock, readings, students
from grading_app.services import records
from tests.support.lab import client_for
from tests.support.reading import text_of

pytestmark = pytest.mark.usefixtures("blank_pdfs")


def days_on(n):
    return clock.today() + timedelta(days=n)


@pytest.fixture
def day(lab):
    day = lab.batch.days.create(date=clock.today())
    day.slots.create(group=lab.owner.group, experiment=lab.experiment)
    return day


def get(lab, name, pk, **query):
    return client_for(lab.incharge).get(reverse(name, args=[pk]), query)


def post(lab, name, pk, **data):
    return text_of(client_for(lab.incharge).post(reverse(name, args=[pk]), data, follow=True))


def screen(lab, **query):
    return text_of(get(lab, "lab-day", lab.batch.pk, **query))


def marks(day):
    return dict(day.attendance.values_list("student__name", "status"))


def decide(lab, seen, **data):
    return post(lab, "review-readings", seen.pk, version=seen.version, state=seen.state, **data)


def state_of(observations):
    return ObservationSet.objects.get(pk=observations.pk).state


def test_one_tap_starts_a_day_and_a_second_makes_no_other(lab):
    assert "No lab day today" in screen(lab)
    assert "Today’s lab" not in text_of(client_for(lab.incharge).get("/"))
    for _ in range(2):
        assert "Not taken yet" in post(lab, "start-lab-day", lab.batch.pk)
    assert [day.date for day in lab.batch.days.all()] == [clock.today()]
    assert "Today’s lab" in text_of(client_for(lab.incharge).get("/"))
    assert "Today’s lab" not in text_of(client_for(lab.other_incharge).get("/"))


def test_the_nearest_day_is_shown_unless_another_is_asked_for(lab):
    far, near = (lab.batch.days.create(date=days_on(n)) for n in (-5, 2))
    assert f"{near.date:%A %-d %B %Y}" in screen(lab)
    assert f"{far.date:%A %-d %B %Y}" in screen(lab, day=far.pk)
    assert "has not come yet" in post(lab, "take-attendance", near.pk, mark="rest")
    assert "1 excused, 2 not marked" in post(lab, "take-attendance", near.pk, mark=f"{lab.owner.pk}:excused")


def test_all_present_keeps_the_marks_that_another_in_charge_made(lab, day):
    attendance.mark(day=day, student=lab.stranger, status="excused", by=lab.other_incharge)
    assert "2 present, 1 excused" in post(lab, "take-attendance", day.pk, mark="rest")
    post(lab, "take-attendance", day.pk, mark=f"{lab.partner.pk}:absent")
    assert marks(day) == {"Student Owner": "present", "Student Partner": "absent", "Student Stranger": "excused"}
    line = LogEntry.objects.order_by("pk").last()
    assert (line.actor, line.detail["roll"], line.detail["was"]) == (lab.incharge, "21XX0302", "present")


@pytest.mark.parametrize("mark", ["", "x:present", "999:present", "{pk}:late"])
def test_a_mark_that_makes_no_sense_changes_nothing(lab, day, mark):
    said = post(lab, "take-attendance", day.pk, mark=mark.format(pk=lab.owner.pk))
    assert "not on the roll" in said or "Choose present, absent or excused" in said
    assert marks(day) == {}


def test_the_register_holds_the_sub_batch_as_it_was_that_day(lab):
    for group, name in ((lab.owner.group, "A1"), (lab.stranger.group, "A2")):
        Group.objects.filter(pk=group.pk).update(sub_batch=name)
    students.enrol(batch=lab.batch, roll="21XX0304", name="Student Late", group=lab.owner.group)
    lab.batch.students.filter(roll="21XX0304").update(joined_on=days_on(-1))
    lab.batch.students.filter(pk=lab.partner.pk).update(left_on=days_on(-2))
    then, now = (lab.batch.days.create(date=days_on(n), sub_batch="A1") for n in (-7, 0))
    for day in (then, now):
        post(lab, "take-attendance", day.pk, mark="rest")
    assert set(marks(then)) == {"Student Owner", "Student Partner"}
    assert set(marks(now)) == {"Student Owner", "Student Late"}
    assert "can only be marked present" in post(lab, "take-attendance", now.pk, mark=f"{lab.stranger.pk}:absent")
    assert "3 present" in post(lab, "take-attendance", now.pk, mark=f"{lab.stranger.pk}:present")
    assert "Start it for A2" in screen(lab)


def test_a_card_shows_the_readings_their_warnings_and_the_remark(lab, day):
    assert f"Group 1 · {lab.experiment} Not begun" in screen(lab)
    fin = lab.add("vemu/stefan-boltzmann")
    lab.fill(lab.stranger, fin, {"warming.5.T4": "354", readings.REMARK: "The disc slipped."})
    shown = screen(lab)
    assert "75 354" in shown
    assert "Warning." in shown or "Cannot be worked out" in shown
    assert "The students say: The disc slipped." in shown


def test_polling_sends_and_reads_only_what_changed(lab, day):
    observations = lab.fill()
    known = " ".join(re.findall(r'data-stamp="(\w+)"', get(lab, "lab-day", lab.batch.pk).content.decode()))
    with CaptureQueriesContext(connection) as queries:
        quiet = get(lab, "lab-day-news", day.pk, known=known).json()
    assert [list(card) for card in quiet["cards"]] == [["id"], ["id"]]
    assert not any('"sheet"' in query["sql"] or '"report"' in query["sql"] for query in queries)
    lab.fill(cells={readings.REMARK: "T3 flickers."})
    changed = {c["id"]: c["html"] for c in get(lab, "lab-day-news", day.pk, known=known).json()["cards"] if "html" in c}
    assert list(changed) == [f"set-{observations.pk}"]
    assert "T3 flickers." in changed[f"set-{observations.pk}"]


def test_approving_submits_open_readings_but_only_as_they_were_seen(lab, day):
    seen, newer = lab.fill(), lab.fill(cells={readings.REMARK: "Changed."})
    assert "changed after you saw them" in decide(lab, seen, approve="")
    assert state_of(seen) == "draft"
    assert "approved." in decide(lab, newer, approve="")
    assert state_of(seen) == "approved"
    assert ObservationSet.objects.get().report["headlines"]


def test_a_retake_needs_a_remark_and_returns_the_records(lab, day):
    lab.hand_in()
    seen = ObservationSet.objects.get()
    assert "Write a remark" in decide(lab, seen, retake="", remark=" ")
    assert "Asked for: T3 is loose." in decide(lab, seen, retake="", remark="T3 is loose.")
    assert (state_of(seen), lab.record().state) == ("returned", "returned")
    assert "were sent back after you saw them" in decide(lab, seen, approve="")
    assert "My own words" in decide(lab, seen, retake="", remark="My own words")
    assert ObservationSet.objects.get().staff_remark == "T3 is loose."


def test_an_absent_student_is_left_out_and_gets_a_set_of_their_own_later(lab, day):
    attendance.mark(day=day, student=lab.partner, status="absent", by=lab.incharge)
    groups = lab.fill()
    assert list(groups.participants.all()) == [lab.owner]
    with clock.set_to(clock.now() + timedelta(days=7)):
        later = readings.start_readings(student=lab.partner, experiment=lab.experiment, by=lab.partner.user)
    assert (list(later.participants.all()), later.taken_on) == ([lab.partner], days_on(7))


def test_a_latecomer_joins_the_group_once_marked_present(lab, day):
    attendance.mark(day=day, student=lab.partner, status="absent", by=lab.incharge)
    groups = lab.fill()
    attendance.mark(day=day, student=lab.partner, status="present", by=lab.incharge)
    assert lab.fill(lab.partner) == groups


def test_staff_begin_a_groups_sheet_for_a_past_day(lab):
    past = lab.batch.days.create(date=days_on(-3))
    for _ in range(2):
        said = post(lab, "begin-readings", past.pk, group=lab.owner.group_id, experiment=lab.experiment.pk)
        assert "Submit readings" in said
    begun = ObservationSet.objects.get()
    assert (begun.taken_on, list(begun.participants.all())) == (past.date, [lab.owner, lab.partner])


def test_the_whole_class_shares_one_set_without_the_absent(lab, day):
    attendance.mark(day=day, student=lab.partner, status="excused", by=lab.incharge)
    post(lab, "begin-readings", day.pk, experiment=lab.experiment.pk)
    assert list(ObservationSet.objects.get(group=None).participants.all()) == [lab.owner, lab.stranger]
    assert "The class" in screen(lab)
    assert "Not begun" not in screen(lab)


def test_the_date_can_be_corrected_but_not_to_the_future(lab):
    observations = lab.fill()
    for typed, said in ((days_on(1), "later than today"), ("soon", "not a date"), (days_on(-4), "are dated")):
        assert said in post(lab, "review-readings", observations.pk, was=clock.today(), taken_on=typed)
    assert "Someone changed" in post(lab, "review-readings", observations.pk, was=clock.today(), taken_on=days_on(-2))
    assert ObservationSet.objects.get().taken_on == days_on(-4)


def test_a_make_up_student_moves_with_their_draft(lab):
    hosts, own = lab.fill(), lab.fill(lab.stranger)
    records.save_write_up(record=lab.record(lab.stranger), version=0, result="Mine.", discussion="")
    assert "now shares these readings" in post(lab, "review-readings", hosts.pk, add=lab.stranger.pk)
    assert not own.participants.exists()
    assert lab.stranger.records.values_list("observations", "result").get() == (hosts.pk, "Mine.")


def test_only_a_student_whose_record_is_open_can_be_moved(lab):
    lab.hand_in()
    hosts, other = ObservationSet.objects.get(), lab.fill(lab.stranger)
    assert "is handed in, so" in post(lab, "review-readings", hosts.pk, remove=lab.owner.pk)
    lab.sign()
    assert "is signed, so" in post(lab, "review-readings", other.pk, add=lab.owner.pk)
    assert "is off these readings" in post(lab, "review-readings", hosts.pk, remove=lab.partner.pk)
    assert list(hosts.participants.all()) == [lab.owner]
    assert lab.record(lab.partner).observations is None
