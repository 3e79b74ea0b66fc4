"""The numbers in a sheet's cells, each in its column's unit, and a message for each cell that has none."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from experiments_app.rigs.sheet import Sheet, cell_id
from experiments_app.rigs.spec import Column, Rig, Table
from experiments_app.working.messages import Kind, Message
from experiments_app.working.parsing import HOUR, NumberError, all_plain, quoted, read_clock, read_value

MOST_FAULTS = 20  # for one column; a log with the wrong file in it has thousands


@dataclass(frozen=True)
class Channel:
    """One column's filled rows. A blank or unreadable cell is NaN; a choice is its option's index."""

    table: Table | None
    column: Column
    rows: Sequence[int]
    values: np.ndarray
    faults: dict[int, Message]  # by place in `rows`
    faulty: bool

    @property
    def unit(self) -> str:
        return "s" if self.column.kind == "clock" else self.column.unit

    def cell(self, place: int | None) -> str:
        return cell_id(self.table, "*" if place is None else self.rows[place], self.column)


class Readings:
    def __init__(self, rig: Rig, sheet: Sheet) -> None:
        self.rig, self.sheet = rig, sheet
        self.rows = {table.key: sheet.filled_rows(table) for table in rig.tables}
        self.fields = {field.key: self._read(None, field, [0], [sheet.get(field.key)]) for field in rig.fields}
        self.tables = {table.key: self._read_table(table) for table in rig.tables}

    def _read_table(self, table: Table) -> dict[str, Channel]:
        rows, channels = self.rows[table.key], {}
        for column in table.columns:
            cells = self.sheet.column(table, column)
            texts = cells if len(cells) == len(rows) else [cells[row] for row in rows]
            channels[column.key] = self._read(table, column, rows, texts)
        return channels

    def _read(self, table: Table | None, column: Column, rows: Sequence[int], texts: list[str]) -> Channel:
        channel = Channel(table, column, rows, np.full(len(rows), math.nan), {}, self.sheet.is_faulty(table, column))
        if channel.faulty:
            return channel
        if column.kind == "number" and all_plain(texts):
            channel.values[:] = np.fromiter(map(float, texts), float, len(texts))
            return channel
        for place, text in enumerate(texts):
            try:
                channel.values[place] = _value(column, text)
            except NumberError as error:
                earlier_row = table is not None and table.use == "last-row" and place < len(rows) - 1
                if (text or not earlier_row) and (len(channel.faults) < MOST_FAULTS or _by_row(table)):
                    where = f"{column.heading}, row {rows[place] + 1}" if table else column.heading
                    kind: Kind = "" if text.strip() else "missing"
                    channel.faults[place] = Message(f"{where}: {error}", column.key, (channel.cell(place),), kind=kind)
        if column.kind == "clock":
            _carry_past_noon(channel.values)
        return channel


def _by_row(table: Table | None) -> bool:
    return table is not None and table.use == "each-row"


def _value(column: Column, text: str) -> float:
    if not text.strip():
        if column.optional:
            return math.nan
        raise NumberError("this reading is missing.")
    if column.kind == "number":
        return read_value(text, column.unit)
    if column.kind == "clock":
        return read_clock(text)
    options = [option.casefold() for option in column.options]
    if text.strip().casefold() not in options:
        raise NumberError(f"{quoted(text)} is not one of: {', '.join(column.options)}.")
    return options.index(text.strip().casefold())


def _carry_past_noon(times: np.ndarray) -> None:
    """On a twelve-hour clock, 1:00 follows 12:50. A smaller step back is left as the mistake it is."""
    for place in np.flatnonzero(np.diff(times) < -8 * HOUR):
        times[place + 1 :] += 12 * HOUR * math.ceil((times[place] - times[place + 1]) / (12 * HOUR))
