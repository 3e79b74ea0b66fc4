"""End-examination marks from a file or pasted text: finding the two columns, and reading each row."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from experiments_app import limits
from experiments_app.forms.imports import UploadForm
from experiments_app.models import Student
from experiments_app.services.errors import RefusedError
from experiments_app.tables import grid
from experiments_app.tables.rows import Grid, Row, TableError, column_letters
from grading_app.reports.totals import End
from grading_app.services.end_marks import read_mark

MOST_ROWS = 5000
_ROLL = re.compile(r"(?i)\b(roll|reg|enrol|usn|prn|ht ?no|hall ticket)\D*$")
_FIGURE = re.compile(r"(?i)[-\d.,]+|ab|abs|absent")
_SERIAL = re.compile(r"(s|sl|sr|serial)\W*(no|number)?\W*|no\W*|#", re.IGNORECASE)
_END = re.compile(r"\b(end|external|ext|ese|see|semester|university|exam|examination)\b", re.IGNORECASE)
_MARK = re.compile(r"\b(marks?|score|obtained)\b", re.IGNORECASE)
_OTHER = re.compile(r"\b(internal|cie|words|date|grand|name)\b|^(max|maximum|min|minimum)\b", re.IGNORECASE)
_KEEP_TWO = "Head one column “Roll number” and another “Mark”, or send only those two columns."


class MarksUploadForm(UploadForm):
    limit = limits.END_MARKS
    kinds = f"CSV, TSV, XLSX, XLS or ODS, of {MOST_ROWS:,} rows at most."

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["text"].help_text = "A roll number and a mark in each row, with or without headings. AB is absent."

    def grids(self) -> list[Grid]:
        """Raises TableError."""
        if not any(self.cleaned_data.values()):
            raise TableError("Paste the marks into the box, or choose a file.")
        return grid.read_bytes(self.content()[1])


@dataclass(frozen=True)
class Entry:
    student: Student
    old: End
    new: End


@dataclass
class Preview:
    source: str
    entries: list[Entry] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    passed_over: list[Row] = field(default_factory=list)

    @property
    def changes(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.new != entry.old]

    @property
    def unchanged(self) -> int:
        return len(self.entries) - len(self.changes)


def preview(grids: list[Grid], stored: Mapping[Student, End], maximum: Decimal) -> Preview:
    """Of the worksheet that names most of the batch. Raises TableError if its columns cannot be told."""
    known = {student.roll.casefold(): student for student in stored}
    if any(len(sheet.rows) > MOST_ROWS for sheet in grids):
        raise TableError(f"The table has more than {MOST_ROWS:,} rows. Keep only this batch’s, and send it again.")
    sheet = max(grids, key=lambda sheet: _rolls_by_column(sheet.rows, known).total())
    rows = _parted(sheet.rows)
    heading, roll = _roll_column(rows, known)
    body = [row for row in rows if row.number > heading.number and row.cells != heading.cells]
    mark = _mark_column(heading, body, roll)
    source = f"Roll numbers are from {_named(heading, roll)}, and marks from {_named(heading, mark)}"
    found = Preview(f"{source}, of the worksheet “{sheet.name}”." if sheet.name else f"{source}.")
    seen: dict[Student, int] = {}
    for row in body:
        student = known.get(row.at(roll).casefold())
        if not student and not row.at(mark):
            found.passed_over.append(row)
            continue
        try:
            student = _once(student, row, roll, seen)
            new = read_mark(row.at(mark), maximum)
        except RefusedError as refusal:
            found.errors.append(f"Row {row.number}: {refusal}")
        else:
            found.entries.append(Entry(student, stored[student], stored[student] if new.pending else new))
    return found


def _once(student: Student | None, row: Row, roll: int, seen: dict[Student, int]) -> Student:
    if student is None:
        text = row.at(roll)[:60]
        raise RefusedError(
            f"No student of this batch has the roll number “{text}”." if text else "It has no roll number."
        )
    if seen.setdefault(student, row.number) != row.number:
        raise RefusedError(f"{student.roll} is also in row {seen[student]}.")
    return student


def _parted(rows: list[Row]) -> list[Row]:
    """Typed by hand, each row may have only a space between its roll number and its mark."""
    if any(len(row.cells) > 1 for row in rows):
        return rows
    return [Row(row.number, row.cells[0].rsplit(maxsplit=1)) for row in rows]


def _rolls_by_column(rows: list[Row], known: Mapping[str, Student]) -> Counter[int]:
    named = {(place, cell.casefold()) for row in rows for place, cell in enumerate(row.cells)}
    return Counter(place for place, cell in sorted(named) if cell in known)


def _roll_column(rows: list[Row], known: Mapping[str, Student]) -> tuple[Row, int]:
    """The row of headings, which is empty if there is none, and the column's place."""
    counts = _rolls_by_column(rows, known)
    if not counts:
        raise TableError("None of this batch’s roll numbers is in the table. Check that it is for this batch.")
    for row in rows:
        if headed := [place for place in counts if _ROLL.search(row.at(place)) and len(row.filled) > 1]:
            return row, max(headed, key=lambda place: counts[place])
    place = counts.most_common(1)[0][0]
    first = next(row for row in rows if row.at(place).casefold() in known)
    above = (row for row in reversed(rows) if row.number < first.number and len(row.filled) > 1)
    words = (row for row in above if not (any(map(_FIGURE.fullmatch, row.cells)) or re.search(r"\d", row.at(place))))
    return next(words, Row(0, [])), place


def _mark_column(heading: Row, body: list[Row], roll: int) -> int:
    """By its heading, or else the only other column of figures. It is never a guess between two."""
    figures = {place for row in body for place, cell in enumerate(row.cells) if _FIGURE.fullmatch(cell)}
    places = [
        place
        for place in range(max(len(row.cells) for row in (heading, *body)))
        if place != roll and not _SERIAL.fullmatch(heading.at(place)) and not _OTHER.search(heading.at(place))
    ]
    if any("internal" in cell.casefold() for cell in heading.cells):  # so a bare total is the grand total
        places = [place for place in places if not heading.at(place).casefold().startswith("total")]
    ended, marked = ([place for place in places if words.search(heading.at(place))] for words in (_END, _MARK))
    likely = ended or marked or [place for place in places if place in figures]
    if len(likely) > 1:
        choice = " or ".join(_named(heading, place) for place in likely[:6])
        raise TableError(f"The marks could be in {choice}. Head the right one “End examination”, or remove the others.")
    if not likely:
        raise TableError(f"No column of end-examination marks was found. {_KEEP_TWO}")
    return likely[0]


def _named(heading: Row, place: int) -> str:
    name = f"column {column_letters(place)}"
    return f"{name} (“{heading.at(place)[:40]}”)" if heading.at(place) else name
