"""What a batch gets wrong, from the checked working of each record as it was last handed in."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from django.urls import reverse

from experiments_app.models import Batch
from experiments_app.working.slips import HINTS
from grading_app.documents.layout import Cell, Charts, Column, Figures, Link, Part, Report, Table
from grading_app.models import Record
from grading_app.reports.charts import bar_chart
from grading_app.reports.summary import percent

MOST_STEPS, MOST_BARS = 25, 10
_UNCHECKED = "No checked working has been handed in yet. It comes from experiments that are set to check mode."


@dataclass
class Step:
    experiment: str
    label: str
    verdicts: Counter[str] = field(default_factory=Counter)
    slips: Counter[str] = field(default_factory=Counter)
    example: Link | None = None  # a record in which it is wrong

    @property
    def share_wrong(self) -> Decimal:
        return percent(self.verdicts["wrong"], self.verdicts.total()) or Decimal(0)


@dataclass
class Tally:
    records: int = 0
    steps: dict[tuple[int, str], Step] = field(default_factory=dict)
    slipped: defaultdict[str, set[int]] = field(default_factory=lambda: defaultdict(set))  # each slip's students


def teach_again(batch: Batch) -> Report:
    tally = _tally(batch)
    steps = list(tally.steps.values())
    wrong = sorted((s for s in steps if s.verdicts["wrong"]), key=lambda s: (-s.verdicts["wrong"], -s.share_wrong))
    slips = sorted(tally.slipped, key=lambda name: (-len(tally.slipped[name]), name))
    counts = (
        ("Records checked", tally.records),
        ("Steps asked", sum(step.verdicts.total() for step in steps)),
        ("Steps wrong", sum(step.verdicts["wrong"] for step in steps)),
    )
    worst, commonest = wrong[:MOST_BARS], slips[:MOST_BARS]
    numbers, students = [str(n) for n, _ in enumerate(worst, 1)], [len(tally.slipped[name]) for name in commonest]
    wrongs = [step.verdicts["wrong"] for step in worst]
    charts = [
        *bar_chart("Steps most often wrong", "Step, by row of the table", numbers, "Students", {"": wrongs}),
        *bar_chart("Commonest slips", "Slip", commonest, "Students", {"": students}),
    ]
    parts: list[Part] = [_steps(wrong, "No step was worked wrongly." if tally.records else _UNCHECKED)]
    if tally.records:
        figures = Figures([(label, str(count)) for label, count in counts])
        parts = [figures, *parts, _slips(slips, tally), Charts("", charts)]
    return Report("What to teach again", f"{batch.course}: {batch}", batch.course.department.name, parts, True)


def _tally(batch: Batch) -> Tally:
    tally, titles = Tally(), {each.pk: str(each) for each in batch.course.experiments.only("course", "number", "title")}
    records = Record.objects.filter(student__batch=batch).order_by("experiment__number", "student__roll")
    for student, roll, experiment, judged in records.values_list(
        "student", "student__roll", "experiment", "judgements"
    ):
        tally.records += bool(judged)
        for judgement in judged:
            step = tally.steps.setdefault((experiment, judgement["key"]), Step(titles[experiment], judgement["label"]))
            step.verdicts[judgement["verdict"]] += 1
            if judgement["verdict"] == "wrong":
                step.example = step.example or Link(roll, reverse("record", args=[student, experiment]))
                if slip := judgement["slip"]:
                    step.slips[slip] += 1
                    tally.slipped[slip].add(student)
    return tally


def _steps(wrong: Sequence[Step], empty: str) -> Table:
    columns = [
        Column("No."),
        Column("Step", words=True),
        Column("Experiment", words=True),
        Column("Asked"),
        Column("Wrong"),
        Column("Wrong", "%", places=1),
        Column("No answer"),
        Column("Usual slip", words=True),
        Column("Example"),
    ]
    rows: list[list[Cell]] = [
        [
            number,
            step.label,
            step.experiment,
            step.verdicts.total(),
            step.verdicts["wrong"],
            step.share_wrong,
            step.verdicts["blank"] + step.verdicts["unreadable"],
            max(step.slips, key=step.slips.__getitem__, default=None),
            step.example,
        ]
        for number, step in enumerate(wrong[:MOST_STEPS], 1)
    ]
    note = "Of the working as last handed in. A step that only carries an earlier error forward is not counted wrong."
    note += f" These are the first {MOST_STEPS} of {len(wrong)}." if len(wrong) > MOST_STEPS else ""
    return Table("Steps most often wrong", columns, rows, note, empty)


def _slips(names: Sequence[str], tally: Tally) -> Table:
    def row(name: str) -> list[Cell]:
        worst = max(tally.steps.values(), key=lambda step: step.slips[name])
        times = sum(step.slips[name] for step in tally.steps.values())
        return [name, len(tally.slipped[name]), times, f"{worst.label} ({worst.experiment})", HINTS.get(name)]

    explained = (Column("Most often in", words=True), Column("What it means", words=True))
    columns = [Column("Slip", words=True), Column("Students"), Column("Times"), *explained]
    note = "A slip is named when making it would give the student’s answer. Other wrong answers are not counted here."
    return Table("Commonest slips", columns, list(map(row, names)), note, "No slip has been recognised.")
