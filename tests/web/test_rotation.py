"""4 January 2027 is a Monday."""

import re
from datetime import UTC, date, datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from experiments_app.models import ObservationSet, Slot
from experiments_app.services import clock, students
from grading_app.models import Record
from tests.support.lab import client_for
from tests.support.reading import text_of

MONDAYS = {"first_date": "2027-01-04", "weekdays": [0]}


def hidden(response, name):
    return re.search(rf'name="{name}" value="([^"]*)"', response.content.decode())[1]


class Desk:
    """The in-charge, at a batch with three experiments."""

    def __init__(self, lab):
        self.lab, self.batch, self.client = lab, lab.batch, client_for(lab.incharge)
        self.experiments = [lab.experiment, lab.add("vemu/metal-rod"), lab.add("vemu/pin-fin")]

    def read(self, name="rotation"):
        return text_of(self.client.get(reverse(name, args=[self.batch.pk])))

    def post(self, name, data):
        return self.client.post(reverse(name, args=[self.batch.pk]), data, follow=True)

    def plan(self, data=MONDAYS):
        return self.post("plan-rotation", data | {"previewed": hidden(self.post("plan-rotation", data), "previewed")})

    def day(self, n):
        return self.batch.days.all()[n]

    def change(self, n, action, **data):
        url = reverse("rotation-day", args=[self.day(n).pk])
        data = {"action": action, "version": hidden(self.client.get(url), "version")} | data
        return text_of(self.client.post(url, data, follow=True))

    def set_cells(self, n, numbers, **data):
        groups = zip(self.batch.groups.all(), numbers, strict=True)
        cells = {f"group-{group.pk}": self.experiments[number - 1].pk if number else "" for group, number in groups}
        return self.change(n, "cells", **cells, **data)

    def table(self):
        slots = {day: day.slots.order_by("group") for day in self.batch.days.all()}
        return {str(day).replace(" 2027", ""): [s.experiment.number for s in cells] for day, cells in slots.items()}

    def enrol(self, count):
        for n in range(count):
            students.enrol(batch=self.batch, roll=f"22XX{n + 1}", name=f"Made-up {n + 1}")

    def make(self, count, of="number", sub_batches=1):
        data = {"action": "make", "count": count, "of": of, "sub_batches": sub_batches, "sure": "on"}
        return text_of(self.post("groups", data))

    def members(self):
        return {group.name: [each.roll[-2:] for each in group.members.all()] for group in self.batch.groups.all()}

    def attend(self, n):
        self.day(n).attendance.create(student=self.lab.owner, status="present")


@pytest.fixture
def desk(lab):
    with clock.set_to(datetime(2027, 1, 4, 10, tzinfo=UTC)):
        yield Desk(lab)


def test_groups_are_made_by_size_in_roll_order_and_in_sub_batches(desk):
    desk.enrol(10)
    assert "Made 4 groups" in desk.make(4, "size", 2)
    groups = list(desk.batch.groups.all())
    assert [(group.sub_batch, group.members.count()) for group in groups] == [("A", 4), ("A", 3), ("B", 3), ("B", 3)]
    assert {student.roll for student in groups[3].members.all()} == {"22XX8", "22XX9", "22XX10"}


def test_groups_that_cannot_be_made_are_refused(desk):
    before = desk.members()
    assert "too few students (3) for 4 groups" in desk.make(4)
    assert "too few groups (2) for 3 sub-batches" in desk.make(2, sub_batches=3)
    unsure = desk.post("groups", {"action": "make", "count": 1, "of": "number", "sub_batches": 1})
    assert "Tick this to replace" in text_of(unsure)
    assert desk.members() == before


def test_remaking_groups_disturbs_no_readings_or_records(desk, lab):
    desk.plan()
    lab.hand_in(lab.stranger, desk.experiments[1])

    def stored():
        return (
            list(ObservationSet.objects.values()),
            list(Record.objects.values()),
            list(lab.stranger.observation_sets.all()),
        )

    before = stored()
    desk.make(1)
    assert stored() == before
    assert desk.members() == {"Group 1": ["01", "02", "03"], "Group 2": []}
    assert desk.table() == {"04 Jan": [1, 2], "11 Jan": [2], "18 Jan": [3]}


def names(desk, **typed):
    data = {"action": "save"}
    for n, group in enumerate(desk.batch.groups.all()):
        for key, shown in (("name", group.name), ("sub", group.sub_batch)):
            data |= {f"{key}-{group.pk}": typed.get(f"{key}{n}", shown), f"initial-{key}-{group.pk}": shown}
    return data


def test_groups_swap_names_and_a_student_moves_in_one_save(desk, lab):
    moving = {"students": [lab.partner.pk], "to": lab.stranger.group_id}
    said = text_of(desk.post("groups", names(desk, name0="Group 2", name1="Group 1") | moving))
    assert "Moved 1 student to Group 1" in said
    assert desk.members() == {"Group 2": ["01"], "Group 1": ["02", "03"]}


def test_a_repeated_name_is_refused_and_what_was_typed_stays(desk, lab):
    response = desk.post("groups", names(desk, name0="group 2") | {"students": [lab.partner.pk], "to": "new"})
    assert "Two groups would be called" in text_of(response)
    assert hidden(response, f"name-{lab.owner.group_id}") == "group 2"
    assert hidden(response, f"initial-name-{lab.owner.group_id}") == "Group 1"
    assert f'value="{lab.partner.pk}" checked' in response.content.decode()
    assert desk.members() == {"Group 1": ["01", "02"], "Group 2": ["03"]}


def test_an_old_page_does_not_undo_someone_elses_renaming(desk):
    old = names(desk, name1="Fourier")
    desk.post("groups", names(desk, name0="Biot"))
    desk.post("groups", old)
    assert list(desk.members()) == ["Biot", "Fourier"]


def test_the_preview_saves_nothing_and_the_plan_skips_holidays(desk):
    choices = MONDAYS | {"holidays": "10/1/2027 to 12/1/2027"}
    assert "takes 3 lab days, and the rotation ends on Mon 25 Jan 2027" in text_of(desk.post("plan-rotation", choices))
    assert desk.table() == {}
    assert "Mon 18 Jan 2027 2 3" in text_of(desk.plan(choices))
    assert desk.table() == {"04 Jan": [1, 2], "18 Jan": [2, 3], "25 Jan": [3, 1]}
    assert "10/1/2027 to 12/1/2027" in desk.read("plan-rotation")


def test_cycles_whole_class_and_study_experiments(desk, lab):
    lab.course.experiments.create(number=4, title="Study of boilers")
    said = text_of(desk.plan(MONDAYS | {"cycles": "2", "whole_class": [desk.experiments[2].pk]}))
    assert list(desk.table().values()) == [[1, 2], [2, 1], [3, 3], [4, 4]]
    assert "Whole class 3 3" in said


def test_too_many_groups_get_free_turns_and_advice(desk):
    desk.enrol(3)
    desk.make(6)
    said = text_of(desk.post("plan-rotation", MONDAYS))
    assert "takes 6 lab days" in said
    assert "up to 3 free turns" in said
    assert "2 sub-batches of up to 3 groups need 3 lab days each" in said


def test_sub_batches_have_their_own_days_and_keep_them_when_renamed(desk):
    desk.make(2, sub_batches=2)
    choices = {"first_date": "2027-01-04", "weekdays-A": [0, 3], "weekdays-B": [3]}
    assert "A and B would both need the rigs on Thursdays" in text_of(desk.post("plan-rotation", choices))
    desk.plan(choices | {"weekdays-B": [1]})
    desk.post("groups", names(desk, sub1="B2"))
    assert list(desk.table()) == ["04 Jan A", "05 Jan B2", "07 Jan A", "11 Jan A", "12 Jan B2", "19 Jan B2"]
    assert "Sub-batch B2 has the rigs on Tue 5 Jan" in desk.change(0, "move", to="2027-01-05")
    assert "Moved" in desk.change(0, "move", to="2027-01-05", meant="on")


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"weekdays": []}, "Tick at least one weekday"),
        ({"cycles": "7"}, "“7” is not the number of an experiment"),
        ({"holidays": "soon"}, "“soon” is not a date"),
        ({"first_date": "9999-12-30"}, "Check the year"),
    ],
)
def test_bad_choices_are_named(desk, typed, cause):
    assert cause in text_of(desk.post("plan-rotation", MONDAYS | typed))


@pytest.mark.parametrize("held_by", ["attendance", "readings"])
def test_planning_again_keeps_the_days_held_and_schedules_what_is_left(desk, lab, held_by):
    desk.plan()
    first = desk.day(0).pk
    desk.attend(0) if held_by == "attendance" else lab.fill()
    desk.set_cells(0, [1, 0])
    assert "Group 2: experiment 2" in desk.read()
    desk.plan({"first_date": "2027-01-01", "weekdays": [4]})
    assert desk.day(0).pk == first
    assert list(desk.table()) == ["04 Jan", "08 Jan", "15 Jan", "22 Jan"]
    for group in desk.batch.groups.all():
        assert sorted(group.slots.values_list("experiment__number", flat=True)) == [1, 2, 3]


def test_a_plan_is_not_saved_if_a_day_was_held_after_the_preview(desk):
    desk.plan()
    before, fridays = desk.table(), MONDAYS | {"weekdays": [4]}
    previewed = hidden(desk.post("plan-rotation", fridays), "previewed")
    desk.attend(0)
    assert "no longer the one that you previewed" in text_of(
        desk.post("plan-rotation", fridays | {"previewed": previewed})
    )
    assert desk.table() == before


def test_a_student_who_moves_past_an_experiment_is_listed(desk, lab):
    desk.plan()
    lab.hand_in()
    desk.post("groups", names(desk) | {"students": [lab.stranger.pk], "to": lab.owner.group_id})
    with clock.set_to(datetime(2027, 1, 5, tzinfo=UTC)):
        assert "21XX0303 Student Stranger: experiment 1" in desk.read()


def test_a_clash_is_named_and_saved_only_if_meant(desk):
    desk.plan()
    said = desk.set_cells(0, [1, 1])
    assert f"Group 1 and Group 2 would share the rig of {desk.experiments[0]}" in said
    assert "This is meant" in said
    assert desk.table()["04 Jan"] == [1, 2]
    desk.set_cells(0, [1, 1], meant="on")
    desk.set_cells(1, [3, 2])
    desk.set_cells(2, [3, 1], everyone=desk.experiments[1].pk)
    assert list(desk.table().values()) == [[1, 1], [3, 2], [2, 2]]


def test_a_stale_edit_is_refused_and_shown_beside_the_newer_day(desk):
    desk.plan()
    old = hidden(desk.client.get(reverse("rotation-day", args=[desk.day(0).pk])), "version")
    desk.set_cells(0, [3, 0])
    said = desk.set_cells(0, [2, 1], version=old)
    assert "Someone else changed this day" in said
    assert "Group 2: free" in said
    assert desk.table()["04 Jan"] == [3]


@pytest.mark.parametrize(
    ("to", "push", "dates"),
    [
        ("2027-01-06", "", ["06 Jan", "11 Jan", "18 Jan"]),
        ("2027-01-06", "on", ["06 Jan", "11 Jan", "18 Jan"]),
        ("2027-01-11", "on", ["11 Jan", "18 Jan", "01 Feb"]),
        ("2027-01-20", "on", ["20 Jan", "01 Feb", "08 Feb"]),
    ],
)
def test_moving_a_day_keeps_the_order_and_the_holidays(desk, to, push, dates):
    desk.plan(MONDAYS | {"holidays": "25/1/2027"})
    desk.change(0, "move", to=to, push=push)
    assert desk.table() == dict(zip(dates, [[1, 2], [2, 3], [3, 1]], strict=True))


def test_a_day_that_is_taken_or_held_stays_as_it_is(desk):
    desk.plan()
    desk.attend(1)
    before = desk.table()
    assert "Mon 18 Jan 2027 is already a lab day" in desk.change(0, "move", to="2027-01-18")
    assert "Mon 11 Jan 2027 has attendance or readings" in desk.change(0, "move", to="2027-01-11", push="on")
    assert "so it cannot be removed" in desk.change(1, "remove")
    assert desk.table() == before
    assert "Removed 18 Jan 2027" in desk.change(2, "remove")
    assert not Slot.objects.filter(day__date=date(2027, 1, 18))


def test_a_make_up_day_is_added_and_outlasts_a_new_plan(desk):
    desk.plan()
    assert "Sat 9 Jan 2027 Make-up day" in text_of(desk.post("add-rotation-day", {"on": "2027-01-09", "make_up": "on"}))
    desk.set_cells(1, [0, 2])
    desk.plan(MONDAYS | {"weekdays": [5]})
    assert desk.table() == {"09 Jan": [2], "16 Jan": [1, 2], "23 Jan": [2, 3], "30 Jan": [3, 1]}


def test_the_head_reads_the_table_but_is_offered_no_changes(desk, lab):
    desk.plan()
    page = client_for(lab.hod).get(reverse("rotation", args=[lab.batch.pk]))
    assert "Mon 11 Jan 2027 2 3" in text_of(page)
    assert "/rotation/days/" not in page.content.decode()
    assert "Plan again" not in text_of(page)


@pytest.mark.parametrize("name", ["rotation", "groups"])
def test_a_larger_batch_takes_no_more_queries(desk, name):
    def queries():
        desk.plan()
        with CaptureQueriesContext(connection) as made:
            desk.read(name)
        return len(made)

    few = queries()
    desk.enrol(12)
    desk.make(7)
    assert queries() == few


def test_a_batch_with_no_students_is_sent_to_the_roster(lab):
    batch, client = lab.other_incharge.batches_taught.get(), client_for(lab.other_incharge)
    assert "Make the groups first" in text_of(client.get(reverse("plan-rotation", args=[batch.pk])))
    page = client.get(reverse("groups", args=[batch.pk])).content.decode()
    assert f'no students yet. <a href="{reverse("roster", args=[batch.pk])}">' in page
