"""Drawing the parts of a `documents.layout.Report` in a template."""

from base64 import b64encode
from dataclasses import asdict
from datetime import date
from decimal import Decimal
from html import escape

from django import template
from django.utils.safestring import SafeString

from experiments_app.plots.exhibits import Plot
from experiments_app.rigs.report import with_digest
from experiments_app.services.reports import drawing
from grading_app.documents.layout import Cell, Column, Link, Table
from grading_app.reports.totals import rounded

register = template.Library()
SENTENCE = 60  # letters, beyond which a cell needs a wider column on a phone


def _text(value: Cell, column: Column) -> str:
    if value is None:
        return "—"
    if isinstance(value, date):
        return f"{value:%-d %b %Y}"
    if isinstance(value, int | Decimal) and column.places is not None:
        return f"{rounded(Decimal(value), Decimal(1).scaleb(-column.places)):.{column.places}f}"
    return f"{value.normalize():f}" if isinstance(value, Decimal) else str(value)


def _cell(value: Cell, column: Column, *, linked: bool) -> str:
    shown = value.value if isinstance(value, Link) else value
    text = escape(shown) if isinstance(shown, str) else _text(shown, column)
    if isinstance(value, Link) and linked:
        text = f'<a href="{escape(value.url)}">{text}</a>'
    if column.words and isinstance(value, str) and len(value) > SENTENCE:
        return f'<td class="words prose">{text}</td>'
    return f'<td class="words">{text}</td>' if column.words else f"<td>{text}</td>"


@register.simple_tag
def table_rows(table: Table, linked: bool) -> SafeString:
    """In Python, because a template's loop over thousands of cells is slow."""
    rows = (
        "".join(_cell(value, column, linked=linked) for value, column in zip(row, table.columns, strict=True))
        for row in table.rows
    )
    return SafeString("".join(f"<tr>{row}</tr>" for row in rows))


@register.filter
def chart_address(plot: Plot) -> str:
    """The drawing goes inside the page, so it needs no address or access check of its own."""
    return f"data:image/svg+xml;base64,{b64encode(drawing(with_digest(asdict(plot)))).decode()}"
