import io
from decimal import Decimal

from django.template.loader import render_to_string
from openpyxl import load_workbook

from experiments_app.plots.exhibits import Axis, bars, plot
from grading_app.documents.layout import Charts, Column, Link, Report, Table
from grading_app.documents.report import report_pdf
from grading_app.documents.workbook import report_workbook
from tests.support.reading import pdf_pages

AWKWARD = "=1+1 <b>$x$</b>"
COLUMNS = [Column("Roll", words=True), Column("Name", words=True), Column("Mark", places=1)]
TABLE = Table("Marks: all", COLUMNS, [[Link("007", "/a/"), AWKWARD, Decimal("8.25")]] * 70)
CHART = Charts("", [plot("Spread", Axis("Who", ticks=(AWKWARD,)), Axis("Students"), [bars("All", [3])])])
REPORT = Report("Statement", "Section A", "Mechanical", [TABLE, CHART])


def test_users_text_stays_text_in_a_workbook():
    roll, name, mark = load_workbook(io.BytesIO(report_workbook(REPORT))).worksheets[0][5]
    assert [(cell.value, cell.data_type) for cell in (roll, name, mark)] == [("007", "s"), (AWKWARD, "s"), (8.25, "n")]


def test_users_text_stays_text_on_a_page():
    assert "&lt;b&gt;$x$" in render_to_string("reports/parts.html", {"report": REPORT, "linked": True})


def test_a_long_table_repeats_its_headings_and_a_chart_keeps_its_text():
    pages = pdf_pages(report_pdf(REPORT, {"name": "Made-up College"}))
    assert all("Roll Name Mark" in page for page in pages[:2])
    assert f"007 {AWKWARD} 8.3" in pages[1]
    assert " ".join(pages).count(AWKWARD) == 71
