"""A year's batches at a glance."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from experiments_app.models import Batch
from experiments_app.plots.exhibits import Plot
from experiments_app.services import clock
from grading_app.documents.layout import Cell, Charts, Column, Figures, Link, Report, Table
from grading_app.models import Record
from grading_app.reports.charts import bar_chart
from grading_app.reports.standing import standing
from grading_app.reports.summary import NOTE, Summary, marks_chart, progress_chart, summary

LONGEST = 15
_COLUMNS = (
    Column("Batch", words=True),
    Column("Course", words=True),
    Column("Students"),
    Column("Signed", "%", places=1),
    Column("Waiting"),
    Column("Longest wait", "days"),
    Column("Overdue"),
    Column("Attendance", "%", places=1),
    Column("Mean internal", "%", places=1),
    Column("Mean end", "%", places=1),
    Column("At risk"),
)


@dataclass(frozen=True)
class Wait:
    batch: int
    student: Link  # to the record
    experiment: str
    days: int


def department_report(batches: QuerySet[Batch], year: str, subject: str, department: str) -> Report:
    lines = [summary(standing(batch)) for batch in batches.select_related("course__scheme")]
    waits = _waits(batches)
    figures = [
        ("Batches", len(lines)),
        ("Students", sum(line.students for line in lines)),
        ("Waiting to be marked", len(waits)),
        ("Overdue", sum(line.overdue for line in lines)),
        ("At risk", sum(line.at_risk for line in lines)),
    ]
    parts = (
        Figures([(label, str(count)) for label, count in figures]),
        _batches(lines, waits),
        Charts("", _charts(lines)),
        _longest(lines, waits),
    )
    return Report(f"Batches of {year}" if year else "Batches", subject, department, parts, landscape=True)


def _charts(lines: Sequence[Summary]) -> list[Plot]:
    """A batch with no other to stand beside has its own figures side by side."""
    if len(lines) != 1:
        return [*progress_chart(lines), *marks_chart(lines)]
    (line,) = lines
    shares = {"Signed": line.signed, "Attendance": line.attendance, "Internal": line.internal, "End": line.end}
    known = {name: share for name, share in shares.items() if share is not None}
    return bar_chart("Progress and mean marks", line.batch.code, list(known), "Per cent", {"": list(known.values())})


def _waits(batches: QuerySet[Batch]) -> list[Wait]:
    """The longest first."""
    waiting = Record.objects.filter(student__batch__in=batches, state=Record.State.SUBMITTED)
    fields = ("student__batch", "student", "student__roll", "experiment", "experiment__title", "waiting_since")
    return [
        Wait(
            batch,
            Link(roll, reverse("record", args=[student, experiment])),
            title,
            (clock.today() - timezone.localdate(since or clock.now())).days,
        )
        for batch, student, roll, experiment, title, since in waiting.order_by("waiting_since").values_list(*fields)
    ]


def _batches(lines: Sequence[Summary], waits: Sequence[Wait]) -> Table:
    days = defaultdict(list)
    for wait in waits:
        days[wait.batch].append(wait.days)
    rows: list[list[Cell]] = [
        [
            line.link,
            line.batch.course.code or line.batch.course.title,
            line.students,
            line.signed,
            len(days[line.batch.pk]),
            max(days[line.batch.pk], default=None),
            line.overdue,
            line.attendance,
            line.internal,
            line.end,
            line.at_risk,
        ]
        for line in lines
    ]
    note = f"A waiting record is with the in-charge; an overdue one is with the student. {NOTE}"
    return Table("At a glance", _COLUMNS, rows, note, "You teach or oversee no batch yet.")


def _longest(lines: Sequence[Summary], waits: Sequence[Wait]) -> Table:
    links = {line.batch.pk: line.link for line in lines}
    columns = [*(Column(label, words=True) for label in ("Roll", "Batch", "Experiment")), Column("Waiting", "days")]
    rows: list[list[Cell]] = [[wait.student, links[wait.batch], wait.experiment, wait.days] for wait in waits[:LONGEST]]
    note = f"The first {LONGEST} of {len(waits)}." if len(waits) > LONGEST else ""
    return Table("Longest waiting to be marked", columns, rows, note, "No record is waiting to be marked.")
