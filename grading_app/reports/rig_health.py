"""The health of the rigs: their results over time, and the channels that several groups found odd."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from statistics import fmean, median

from django.urls import reverse

from experiments_app.plots.exhibits import Axis, Plot, plot, theory, thinned, worked
from experiments_app.rigs.sheet import cell_id
from experiments_app.rigs.spec import Rig
from experiments_app.working.figures import with_unit
from grading_app.documents.layout import Cell, Charts, Column, Link, Part, Report, Table
from grading_app.reports.rig_history import History, Point, Taken, Trend

LATELY = 3  # groups
SEVERAL = 2
MOST_DATES = 4  # named beneath a chart


def rig_health(rigs: Sequence[History], subject: str, department: str) -> Report:
    charts = [_chart(f"{rig.experiment.title}: ", trend) for rig in rigs if (trend := _chief(rig))]
    parts = (_channels(rigs), _results(rigs), Charts("Results over time", charts))
    return Report("The health of the rigs", subject, department, parts, landscape=True)


def one_rig(rig: History, subject: str, department: str) -> Report:
    charts = Charts("Results over time", [_chart("", trend) for trend in rig.trends.values()])
    parts: list[Part] = [_channels([rig]), charts, _results([rig]), _groups(rig)]
    return Report(f"The health of a rig: {rig.experiment.title}", subject, department, parts, landscape=True)


def _chief(rig: History) -> Trend | None:
    """The first main result, preferring one that is measured and has a reference."""
    return min(rig.trends.values(), key=lambda t: (t.key.endswith("_theory"), not t.against), default=None)


def _link(rig: History) -> Link:
    return Link(rig.experiment.title, f"{reverse('rig-health')}?rig={rig.experiment.pk}")


def _dated(taken: Taken) -> Link:
    return Link(f"{taken.day:%-d %b %Y}", reverse("results", args=[taken.pk]))


def _off(points: Iterable[Point]) -> Decimal | None:
    """The median, so that one group's mistake does not condemn a rig."""
    offs = [point.off for point in points if point.off is not None]
    return Decimal(f"{median(offs):z.1f}") if offs else None


def _chart(prefix: str, trend: Trend) -> Plot:
    days = {day: place for place, day in enumerate(dict.fromkeys(point.taken.day for point in trend.points))}
    named = thinned(len(days), MOST_DATES)
    ticks = tuple(f"{day:%-d %b}\n{day:%Y}" if place in named else "" for day, place in days.items())
    places, values = [days[point.taken.day] for point in trend.points], [point.value for point in trend.points]
    curves, expected = [worked("Each group", places, values, joined=False)], defaultdict(list)
    for point in trend.points:
        if point.expected is not None:
            expected[days[point.taken.day]].append(point.expected)
    if expected:  # a level across each day
        ends = [(place + side, fmean(levels)) for place, levels in expected.items() for side in (-0.5, 0.5)]
        curves.append(theory("Reference", [x for x, _ in ends], [y for _, y in ends]))
    title = f"{prefix}{trend.label}" + (f", against {trend.against}" if trend.against else "")
    return plot(title, Axis("Days of use", ticks=ticks), Axis("Result", trend.unit, from_zero=True), curves)


def _results(rigs: Sequence[History]) -> Table:
    columns = [
        *(Column(label, words=True) for label in ("Rig", "Result", "Reference")),
        Column("Groups"),
        Column("Median"),
        Column("Off earlier", "%", places=1),
        Column("Off lately", "%", places=1),
    ]
    note = (
        f"“Off” is the median gap from the reference: lately for the last {LATELY} groups, and earlier for the rest. "
        "Within a handbook range it is zero. Some methods stand well off on a sound rig, so look first for a change."
    )
    rows = [row for rig in rigs for row in _result_rows(rig)]
    return Table("Against the handbook", columns, rows, note, "None of your batches has an experiment with a rig.")


def _result_rows(rig: History) -> Iterator[list[Cell]]:
    if not rig.trends:
        yield [_link(rig), "No results yet", None, len(rig.sets), None, None, None]
    for trend in rig.trends.values():
        points = trend.points
        usual = with_unit(median(point.value for point in points), trend.unit, 3)
        offs = _off(points[:-LATELY]), _off(points[-LATELY:])
        yield [_link(rig), trend.label, trend.against or None, len(points), usual, *offs]


def _channels(rigs: Sequence[History]) -> Table:
    counts = (Column(label) for label in ("Groups", "Out of", "Marked it faulty", "First", "Latest"))
    columns = [Column("Rig", words=True), Column("Channel", words=True), *counts]
    note = (
        f"Listed when {SEVERAL} or more groups marked it faulty, or submitted a reading of it that was out of line, "
        "impossible or apparently swapped."
    )
    rows = [row for rig in rigs for row in _channel_rows(rig)]
    return Table("Channels to look at", columns, rows, note, f"No channel was found odd by {SEVERAL} or more groups.")


def _channel_rows(rig: History) -> Iterator[list[Cell]]:
    doubters = defaultdict(list)
    for taken in rig.sets:
        for channel in sorted(taken.odd | taken.faulty):
            doubters[channel].append(taken)
    found = sorted((pair for pair in doubters.items() if len(pair[1]) >= SEVERAL), key=lambda pair: -len(pair[1]))
    spec = rig.experiment.rig if found else None
    names = {cell_id(table, "*", column): column.title for table, column in Rig(**spec).columns()} if spec else {}
    for channel, sets in found:
        name, faulty = names.get(channel, channel.rpartition(".")[2]), sum(channel in each.faulty for each in sets)
        yield [_link(rig), name.replace("_", ""), len(sets), len(rig.sets), faulty, _dated(sets[0]), _dated(sets[-1])]


def _groups(rig: History) -> Table:
    trends = list(rig.trends.values())
    values = [{point.taken.pk: with_unit(point.value, trend.unit, 3) for point in trend.points} for trend in trends]
    columns = [Column("Readings"), Column("Batch", words=True), *(Column(trend.label) for trend in trends)]
    rows: list[list[Cell]] = [
        [_dated(taken), taken.batch, *(found.get(taken.pk) for found in values)] for taken in reversed(rig.sets)
    ]
    return Table("Each group", columns, rows, "Each is the mean of the group’s runs.", "No readings are submitted yet.")
