"""One batch's report: its marks, who is at risk, the spread, and the same course's other batches."""

from decimal import Decimal

from django.db.models import QuerySet
from django.urls import reverse

from experiments_app.models import Batch
from grading_app.documents.layout import Cell, Charts, Column, Figures, Link, Notes, Part, Report, Table
from grading_app.reports import risk
from grading_app.reports.spread import spread
from grading_app.reports.standing import Row, Standing, standing
from grading_app.reports.summary import NOTE, Summary, marks_chart, progress_chart, summary
from grading_app.reports.totals import ABSENT, plain

_WHO = (Column("Roll", words=True), Column("Name", words=True))
_IN_WORDS = {"absent": ABSENT, "excused": "EX"}


def batch_report(batch: Batch, visible: QuerySet[Batch]) -> Report:
    """It is compared only with batches among those `visible`."""
    stands = standing(batch)
    own = summary(stands)
    parts = [
        _figures(own),
        _statement(stands),
        Notes("The rules in force", stands.rules),
        _at_risk(stands),
        *spread(stands),
        *_comparison(own, visible),
    ]
    return Report("Marks statement", f"{batch.course}: {batch}", batch.course.department.name, parts, landscape=True)


def _figures(own: Summary) -> Figures:
    shares = (("Records signed", own.signed), ("Attendance", own.attendance), ("Mean internal mark", own.internal))
    counts = (("Students", own.students), ("Passed", own.passed), ("At risk", own.at_risk))
    shown = [(label, f"{share}%") for label, share in shares if share is not None]
    return Figures([(label, str(count)) for label, count in counts] + shown)


def _statement(stands: Standing) -> Table:
    scheme = stands.scheme
    examined = bool(scheme.end_maximum)
    at_the_end = [Column("End", f"/{plain(scheme.end_maximum)}"), Column("Total", f"/{plain(stands.maximum)}")]
    columns = [
        *_WHO,
        *(Column(str(experiment.number)) for experiment in stands.experiments),
        Column("Unsigned"),
        Column("Internal", f"/{plain(scheme.internal_maximum)}"),
        *(at_the_end if examined else ()),
        Column("Attendance", "%", places=1),
        Column("Result", words=True),
    ]
    note = (
        f"The numbered columns are the experiments. {ABSENT} is absent, EX is excused, and a dash is still to come. "
        "A student’s totals are provisional while any of their records is unsigned."
    )
    addresses = reverse("record", args=[111, 222]).replace("111", "{}").replace("222", "{}")  # Reversing each is slow.
    usual = scheme.record_maximum
    rows = [_line(row, usual, addresses, examined=examined) for row in stands.rows]
    return Table("Marks statement", columns, rows, note, "This batch has no students yet.")


def _line(row: Row, usual: Decimal, addresses: str, *, examined: bool) -> list[Cell]:
    line: list[Cell] = [row.student.roll, row.student.name]
    for cell in row.cells:
        address = addresses.format(row.student.pk, cell.experiment.pk)
        if cell.marked and cell.score:
            total, most = cell.score
            line.append(Link(total if most == usual else f"{plain(total)} of {plain(most)}", address))
        else:
            line.append(Link(_IN_WORDS[cell.status], address) if cell.status in _IN_WORDS else None)
    at_the_end: list[Cell] = [ABSENT if row.end.absent else row.end.mark, row.total] if examined else []
    return [*line, row.internal.pending, row.internal.mark, *at_the_end, row.attendance.percent, row.result.label]


def _at_risk(stands: Standing) -> Table:
    rows = [[row.student.roll, row.student.name, " ".join(reasons)] for row, reasons in risk.at_risk(stands)]
    return Table("Students at risk", [*_WHO, Column("Why", words=True)], rows, risk.RULE, "No student is at risk.")


def _comparison(own: Summary, visible: QuerySet[Batch]) -> list[Part]:
    """A new term takes a copy of the course, so the same course is one with the same code and title."""
    course = own.batch.course
    others = visible.filter(course__code=course.code, course__title=course.title).exclude(pk=own.batch.pk)
    lines = [own, *(summary(standing(other)) for other in others.select_related("course__scheme"))]
    lines = lines if len(lines) > 1 else []
    shares = (Column(label, "%", places=1) for label in ("Signed", "Attendance", "Mean internal", "Mean end"))
    columns = [Column("Batch", words=True), Column("Students"), *shares, Column("Passed"), Column("Failed")]
    rows: list[list[Cell]] = [
        [line.link, line.students, line.signed, line.attendance, line.internal, line.end, line.passed, line.failed]
        for line in lines
    ]
    return [
        Table("Other sections and years", columns, rows, NOTE, "You teach or oversee no other batch of this course."),
        Charts("", [*marks_chart(lines), *progress_chart(lines)]),
    ]
