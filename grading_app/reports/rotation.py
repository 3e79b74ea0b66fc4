"""A batch's lab days and rotation, as each student meets them."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple

from experiments_app.models import Batch, Slot, Student


class Visit(NamedTuple):
    """One of a student's lab days."""

    day: date
    experiment: int | None  # None if the rotation gives their group nothing that day
    make_up: bool


def on_the_roll(student: Student, day: date) -> bool:
    return (student.joined_on or date.min) <= day <= (student.left_on or date.max)


class Rotation:
    """Read in three queries, whatever the size of the batch. False if no group has been given an experiment."""

    def __init__(self, batch: Batch) -> None:
        self._days = list(batch.days.all())
        self._sub_batches = dict(batch.groups.values_list("pk", "sub_batch"))
        self._slots: defaultdict[int | None, dict[int, int]] = defaultdict(dict)
        for group, day, experiment in Slot.objects.filter(day__batch=batch).values_list("group", "day", "experiment"):
            self._slots[group][day] = experiment

    def __bool__(self) -> bool:
        return bool(self._slots)

    def visits(self, student: Student) -> list[Visit]:
        """In order: the ordinary days of their sub-batch, and any other day on which their group has an experiment."""
        slots = self._slots.get(student.group_id, {})
        own = ("", self._sub_batches.get(student.group_id or 0, ""))
        return [
            Visit(day.date, slots.get(day.pk), day.make_up)
            for day in self._days
            if (day.pk in slots or (day.sub_batch in own and not day.make_up)) and on_the_roll(student, day.date)
        ]
