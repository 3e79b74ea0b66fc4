"""How a batch's marks are spread. Students who have left are not counted, nor are absences and excuses."""

import json
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from django.db.models import TextField
from django.db.models.functions import Cast

from grading_app.documents.layout import Cell, Charts, Column, Part, Table
from grading_app.models import Record
from grading_app.reports.charts import bar_chart
from grading_app.reports.standing import Standing
from grading_app.reports.totals import Score, mean_share, ranked, rounded

BANDS = ("0–20", "20–40", "40–60", "60–80", "80–100")
_MEASURES = ("Lowest", "Median", "Mean", "Highest")
_COLUMNS = (Column("Marked"), *(Column(label, "%", places=1) for label in _MEASURES))


def spread(stands: Standing) -> list[Part]:
    experiments, components = _by_experiment(stands), _by_component(stands)
    titles, labels = [str(experiment) for experiment in stands.experiments], [p.label for p in stands.scheme.parts]
    numbers, bands = [str(experiment.number) for experiment in stands.experiments], _bands(stands)
    charts = [
        *bar_chart("Mean by experiment", "Experiment", numbers, "Mean mark (%)", {"": list(map(_mean, experiments))}),
        *bar_chart("Mean by component", "Component", labels, "Mean mark (%)", {"": list(map(_mean, components))}),
        *bar_chart("Internal marks", "Share of the maximum (%)", BANDS, "Students", {"": bands}),
    ]
    by_component = "Before any penalty for lateness. Records signed out of another maximum are left out."
    return [
        Charts("The spread of marks", charts),
        _table("Experiment", titles, experiments, "Absences, excuses and students who have left are not counted."),
        _table("Component", labels, components, by_component),
        Table(
            "Students by internal mark",
            [Column(f"{band}%") for band in BANDS],
            [bands] if any(bands) else [],
            "A mark on a boundary goes in the higher band.",
            "No one has an internal mark yet.",
        ),
    ]


def _by_experiment(stands: Standing) -> list[list[Score]]:
    columns = ([row.cells[place] for row in stands.on_the_roll] for place in range(len(stands.experiments)))
    return [ranked(score for cell in cells if cell.marked and (score := cell.score)) for cells in columns]


def _by_component(stands: Standing) -> list[list[Score]]:
    signed = Record.objects.filter(student__batch=stands.batch, student__left_on=None, state=Record.State.SIGNED)
    texts = signed.filter(maximum=stands.scheme.record_maximum).values_list(Cast("marks", TextField()), flat=True)
    given = json.loads(f"[{','.join(texts)}]")  # at one go, which is several times quicker
    return [
        ranked((Decimal(marks[part.key]), part.maximum) for marks in given if part.key in marks and part.maximum)
        for part in stands.scheme.parts
    ]


def _bands(stands: Standing) -> list[int]:
    most, marks = stands.scheme.internal_maximum, (row.internal.mark for row in stands.on_the_roll)
    counts = Counter(min(int(mark * len(BANDS) // most), len(BANDS) - 1) for mark in marks if mark is not None and most)
    return [counts[band] for band in range(len(BANDS))]


def _mean(scores: list[Score]) -> Decimal | None:
    """In per cent."""
    return rounded(100 * mean_share(scores)) if scores else None


def _table(what: str, names: Sequence[str], groups: Sequence[list[Score]], note: str) -> Table:
    def measures(scores: list[Score]) -> list[Cell]:
        middle = scores[(len(scores) - 1) // 2 : len(scores) // 2 + 1]
        return [_mean(some) for some in (scores[:1], middle, scores, scores[-1:])]

    rows: list[list[Cell]] = [[name, len(group), *measures(group)] for name, group in zip(names, groups, strict=True)]
    columns = [Column(what, words=True), *_COLUMNS]
    return Table(f"By {what.lower()}", columns, rows if any(groups) else [], note, "No record has been marked yet.")
