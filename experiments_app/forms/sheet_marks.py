"""Where a sheet's errors and warnings are shown, and which of them can wait while it is being filled."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from experiments_app.forms.sheet_edits import is_long
from experiments_app.rigs.evaluate import Evaluation
from experiments_app.rigs.readings import Readings
from experiments_app.rigs.sheet import cell_id
from experiments_app.working.messages import Message

MOST_MARKED = 4  # a warning that rests on more cells than this is about its row as a whole


@dataclass(frozen=True)
class Note:
    level: str
    text: str


@dataclass
class Marks:
    """A level for each cell, and notes under a row, a table (`key.*`), the "fields", or the whole sheet ("")."""

    long_tables: list[str] = field(default_factory=list)  # these show no rows
    levels: dict[str, str] = field(default_factory=dict)
    notes: dict[str, list[Note]] = field(default_factory=lambda: defaultdict(list))

    def add(self, level: str, text: str, cells: Sequence[str]) -> None:
        by_place: dict[str, list[str]] = defaultdict(list)
        for cell in cells:
            by_place[self.place_of(cell)].append(cell)
        for its_cells in by_place.values():
            if len(its_cells) <= MOST_MARKED or level == "error":
                self.levels |= {cell: level for cell in its_cells if cell not in self.levels}
        rows = [place for place in by_place if place != "fields" and not place.endswith("*")]
        for place in rows or list(by_place)[:1] or [""]:
            if Note(level, text) not in self.notes[place]:
                self.notes[place].append(Note(level, text))

    def place_of(self, cell: str) -> str:
        table = cell.partition(".")[0]
        return f"{table}.*" if "." in cell and table in self.long_tables else cell.rpartition(".")[0] or "fields"


def marks_of(evaluation: Evaluation, *, finished: bool = False, typing_in: str = "") -> Marks:
    """Only a message's text is used: its detail may hold a worked value.

    Blanks that the students have not reached draw no complaint until they say that they have `finished`, nor even then
    in the row that they are `typing_in`.
    """
    readings, outcome = evaluation.readings, evaluation.outcome
    marks = Marks([table.key for table in readings.rig.tables if is_long(readings.sheet, table)])
    for level, messages in (("error", outcome.errors), ("warning", outcome.warnings)):
        due = []
        for message in messages:
            may_wait = not finished or any(marks.place_of(cell) == typing_in for cell in message.cells)
            early = _is_early(message, evaluation) or (level == "error" and _wants_a_second_row(message, readings))
            if not (may_wait and early):
                due.append(message)
        for message in _one_for_each_row(due, readings):
            marks.add(level, message.text, message.cells)
    return marks


def _one_for_each_row(messages: list[Message], readings: Readings) -> list[Message]:
    """Several blanks in a row make one message, which stands where the first of theirs did."""
    columns = {
        cell: (channel.column.heading, channel.rows[place] + 1)
        for channels in readings.tables.values()
        for channel in channels.values()
        for place, fault in channel.faults.items()
        for cell in fault.cells
    }
    together: dict[object, dict[tuple[str, ...], Message]] = defaultdict(dict)
    for message in messages:
        blank = message.kind == "missing" and len(message.cells) == 1 and message.cells[0] in columns
        together[message.cells[0].rpartition(".")[0] if blank else message][message.cells] = message
    return [_joined(list(alike.values()), columns) for alike in together.values()]


def _joined(blanks: list[Message], columns: dict[str, tuple[str, int]]) -> Message:
    if len(blanks) == 1:
        return blanks[0]
    named = {blank.cells[0] for blank in blanks}
    cells = tuple(cell for cell in columns if cell in named)  # in the sheet's order
    *headings, last = (columns[cell][0] for cell in cells)
    text = f"{', '.join(headings)} and {last}, row {columns[cells[0]][1]}: these readings are missing."
    return Message(text, cells=cells, kind="missing")


def _is_early(message: Message, evaluation: Evaluation) -> bool:
    """It says no more than that the sheet is not full yet."""
    readings = evaluation.readings
    if message.cells:
        return all(_is_unreached(cell, readings) for cell in message.cells)
    return not evaluation.outcome.runs or readings.rows.get(message.field or "") == []


def _wants_a_second_row(message: Message, readings: Readings) -> bool:
    """It is about whole columns, of a log that has only begun."""
    columns = [cell for cell in message.cells if ".*." in cell and cell not in readings.sheet.faulty]
    return bool(columns) and all(len(readings.rows[cell.partition(".")[0]]) < 2 for cell in columns)


def _is_unreached(cell: str, readings: Readings) -> bool:
    """Blank, with nothing typed after it in its row or below it in its column. So a sheet may be filled either way."""
    sheet = readings.sheet
    if "." not in cell:
        return cell not in sheet.faulty and not _any_from(cell, _typed_cells(readings, "", 0), readings)
    table, row, key = cell.split(".")
    if row == "*":
        return not readings.rows[table]
    below = sheet.tables.get(table, {}).get(key, [])[int(row) :]
    return not any(below) and not _any_from(cell, _typed_cells(readings, table, int(row)), readings)


def _typed_cells(readings: Readings, table: str, row: int) -> list[str]:
    """Of one row, or of the fields, without those that a blank sheet starts with."""
    channels = readings.tables[table] if table else readings.fields
    return [cell_id(channel.table, row, channel.column) for channel in channels.values() if not channel.column.preset]


def _any_from(cell: str, cells: list[str], readings: Readings) -> bool:
    return cell not in cells or any(map(readings.sheet.get, cells[cells.index(cell) :]))
