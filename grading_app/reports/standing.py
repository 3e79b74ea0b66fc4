"""How each student stands in each experiment and in the course, in a fixed number of queries."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from experiments_app.models import Batch, Experiment, ObservationSet, Student
from experiments_app.services import clock
from grading_app.models import EndExam, Record, Scheme
from grading_app.reports import totals
from grading_app.reports.attendance import Tally, attendance
from grading_app.reports.due import Due, due_dates
from grading_app.reports.rotation import Rotation
from grading_app.reports.rules import rules
from grading_app.reports.totals import End, Internal, Result

STAGES = {
    "none": "Not begun",
    "readings": "Readings begun",
    "draft": "Draft",
    "returned": "Returned",
    "submitted": "Handed in",
    "signed": "Signed",
}
LABELS = STAGES | {"paper": "Signed on paper", "absent": "Absent", "excused": "Excused", "overdue": "Overdue"}
NOT_HANDED_IN = ("none", "readings", "draft")
_OF_A_RECORD = ("state", "total", "maximum", "kind", "remark")


class Cell(NamedTuple):
    experiment: Experiment
    stage: str
    total: Decimal | None = None
    maximum: Decimal | None = None  # the one that it was signed with
    kind: str = "online"
    remark: str = ""
    due: Due | None = None
    overdue: bool = False

    @property
    def status(self) -> str:
        """The stage, unless there is something more exact to say: a key of LABELS."""
        if self.stage == "signed" and self.kind != "online":
            return self.kind
        return "overdue" if self.overdue else self.stage

    @property
    def label(self) -> str:
        return LABELS[self.status]

    @property
    def marked(self) -> bool:
        """Whether it has marks to show. An absence counts as zero, but is shown in words."""
        return self.status in ("signed", "paper")

    @property
    def score(self) -> tuple[Decimal, Decimal] | None:
        if self.stage != "signed" or self.total is None or not self.maximum:
            return None
        return self.total, self.maximum


@dataclass(frozen=True)
class Row:
    student: Student
    cells: list[Cell]
    internal: Internal
    attendance: Tally
    end: End
    total: Decimal | None  # provisional while the internal mark is
    result: Result

    @property
    def signed(self) -> int:
        return sum(cell.stage == "signed" for cell in self.cells)


@dataclass(frozen=True)
class Standing:
    batch: Batch
    scheme: Scheme
    experiments: list[Experiment]
    rows: list[Row]

    @property
    def on_the_roll(self) -> list[Row]:
        """The students who have not left."""
        return [row for row in self.rows if not row.student.left_on]

    @cached_property
    def counts(self) -> Counter[str]:
        """Of records at each stage, among the students who have not left."""
        return Counter(cell.stage for row in self.on_the_roll for cell in row.cells)

    @property
    def overdue(self) -> int:
        return sum(cell.overdue for row in self.rows for cell in row.cells)

    @property
    def verdicts(self) -> Counter[str]:
        return Counter(row.result.verdict for row in self.rows)

    @property
    def maximum(self) -> Decimal:
        return self.scheme.internal_maximum + self.scheme.end_maximum

    @property
    def rules(self) -> list[str]:
        return rules(self.scheme)


def standing(batch: Batch, only: Iterable[Student] | None = None, rotation: Rotation | None = None) -> Standing:
    students = list(batch.students.select_related("group") if only is None else only)
    experiments, scheme = list(batch.course.experiments.defer("text", "rig", "schematic")), Scheme.of(batch.course)
    cells = _cells(students, experiments, due_dates(batch, students, rotation))
    days, ends = attendance(batch, students), end_marks(students)
    rows = [_row(student, cells[student.pk], days[student.pk], ends[student.pk], scheme) for student in students]
    return Standing(batch, scheme, experiments, rows)


def end_marks(students: list[Student]) -> dict[int, End]:
    """By student's key."""
    found = EndExam.objects.filter(student__in=students).values_list("student", "mark", "absent")
    return {student.pk: End() for student in students} | {pk: End(mark, absent) for pk, mark, absent in found}


def _cells(
    students: list[Student], experiments: list[Experiment], dates: dict[tuple[int, int], Due]
) -> dict[int, list[Cell]]:
    keys = [student.pk for student in students]
    taking_part = ObservationSet.participants.through.objects.filter(student__in=keys)
    begun = set(taking_part.values_list("student", "observationset__experiment"))
    found = Record.objects.filter(student__in=keys).values_list("student", "experiment", *_OF_A_RECORD)
    records, today = {(line[0], line[1]): line[2:] for line in found}, clock.today()

    def cell(student: Student, experiment: Experiment) -> Cell:
        key = (student.id, experiment.id)
        unsaved = ("readings" if key in begun else "none", None, None, "online", "")
        stage, total, maximum, kind, remark = records.get(key, unsaved)
        due = dates.get(key)
        overdue = due is not None and due.day < today and stage in NOT_HANDED_IN and not student.left_on
        return Cell(experiment, stage, total, maximum, kind, remark, due, overdue)

    return {student.pk: [cell(student, experiment) for experiment in experiments] for student in students}


def _row(student: Student, cells: list[Cell], days: Tally, end: End, scheme: Scheme) -> Row:
    internal = totals.internal_mark([cell.score for cell in cells if cell.status != "excused"], scheme)
    result = totals.result(internal, end, days, scheme, left=student.left_on is not None)
    return Row(student, cells, internal, days, end, totals.grand_total(internal, end, scheme), result)
