"""The table of days by groups."""

from dataclasses import dataclass
from math import ceil

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from experiments_app import access
from experiments_app.forms.groups import MakeGroupsForm
from experiments_app.models import Experiment, Group, Institution, Student
from experiments_app.planning.groups import divide, roll_order
from experiments_app.services import clock
from experiments_app.services.rotation.timetable import Day, Timetable

WIDEST = 16  # groups across a printed page


@dataclass(frozen=True)
class Cell:
    group: Group
    experiment: Experiment | None
    shared: bool


@dataclass(frozen=True)
class Row:
    day: Day
    cells: list[Cell]
    whole_class: bool


@dataclass(frozen=True)
class Table:
    sub_batch: str
    groups: dict[Group, list[Student]]
    rows: list[Row]


def tables(timetable: Timetable, days: list[Day]) -> list[Table]:
    """One for each sub-batch, or more if it is too wide. A group's column holds every day on which it has a cell."""
    busy = {pk for day in days for pk in day.cells}
    shown = [group for pk, group in timetable.groups.items() if timetable.members[pk] or pk in busy]
    made = []
    for name in sorted({group.sub_batch for group in shown}, key=roll_order):
        groups = [group for group in shown if group.sub_batch == name]
        own = [day for day in days if _belongs(timetable, day, name, groups)]
        for part in divide(groups, ceil(len(groups) / WIDEST)):
            members = {group: timetable.members[group.pk] for group in part}
            made.append(Table(name, members, [_row(timetable, day, list(part)) for day in own]))
    return made


def _belongs(timetable: Timetable, day: Day, name: str, groups: list[Group]) -> bool:
    """A day of a sub-batch that no longer exists shows everywhere, so that it can still be reached."""
    stray = not day.cells and day.sub_batch not in timetable.sub_batches
    return stray or day.sub_batch in ("", name) or any(group.pk in day.cells for group in groups)


def _row(timetable: Timetable, day: Day, groups: list[Group]) -> Row:
    whole = len(day.cells) > 1 and len({day.cells.get(group.pk) for group in timetable.groups_on(day)}) == 1
    clashes = {} if whole else timetable.clashes(day.cells)
    chosen = ((group, day.cells.get(group.pk, 0)) for group in groups)
    return Row(day, [Cell(group, timetable.experiments.get(pk), pk in clashes) for group, pk in chosen], whole)


@require_safe
def rotation_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.user_of(request)
    batch = get_object_or_404(access.batches_overseen(user).select_related("course__department"), pk=pk)
    timetable = Timetable(batch)
    context = {
        "batch": batch,
        "teaches": access.teaches(user, pk),
        "timetable": timetable,
        "tables": tables(timetable, timetable.days),
        "ungrouped": timetable.members[None],
        "make": MakeGroupsForm(timetable),
        "college": Institution.objects.first(),
        "today": clock.today(),
    }
    return render(request, "rotation/rotation.html", context)
