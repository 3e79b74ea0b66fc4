"""XLSX, XLS and ODS: each visible worksheet's cells, as the text that the person saw in them."""

import datetime as dt
import pickle
import subprocess
import sys
from collections.abc import Iterator

from experiments_app.tables import opening
from experiments_app.tables.opening import FORMATTED_ROWS, Formats, Values
from experiments_app.tables.packed import DAMAGED
from experiments_app.tables.rows import MOST_CELLS, SHORTEN, Grid, TableError, filled_rows

LOCKED = "The workbook is locked with a password. Save a copy without one."
TOO_LARGE = f"The workbook opens out to more cells or text than can be read. {SHORTEN}"


def read(data: bytes) -> list[Grid]:
    sheets, formats = _opened(data)
    return [Grid(filled_rows(_texts(values, formats.get(name, {}))), name) for name, values in sheets.items()]


def _opened(data: bytes) -> tuple[dict[str, Values], dict[str, Formats]]:
    command = [sys.executable, "-P", opening.__file__, str(MOST_CELLS)]
    done = subprocess.run(command, input=data, capture_output=True, check=False)  # noqa: S603 - a fixed command
    if done.returncode < 0 or done.returncode == opening.TOO_LARGE:  # past its bounds, a signal ends it
        raise TableError(TOO_LARGE)
    if done.returncode:
        raise TableError(LOCKED if done.returncode == opening.LOCKED else DAMAGED)
    sheets, formats = pickle.loads(done.stdout)  # noqa: S301 - our own process wrote it
    return sheets, formats


def _texts(values: Values, formats: Formats) -> Iterator[list[str]]:
    for row, cells in enumerate(values):
        like = min(row, FORMATTED_ROWS - 1)
        yield [
            cell if isinstance(cell, str) else _text(cell, formats.get((like, column), ""))
            for column, cell in enumerate(cells)
        ]


def _text(value: object, form: str) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _number(value, form)
    if isinstance(value, dt.datetime):
        return f"{value.date()} {_text(value.time(), form)}"
    if isinstance(value, dt.time):
        return _clock(value.hour * 3600 + value.minute * 60 + value.second + value.microsecond / 1e6, form)
    return _clock(value.total_seconds(), form) if isinstance(value, dt.timedelta) else str(value)


def _number(value: float, form: str) -> str:
    if "%" in form:
        return f"{value * 100:.15g}%"
    text = f"{value:z.15g}"
    return text.zfill(len(form)) if text.isdigit() and not form.strip("0") else text


def _clock(seconds: float, form: str) -> str:
    """A spreadsheet stores a typed 2:30 as hours and minutes. It comes back as typed, since it may be a stopwatch's."""
    minutes, milliseconds = divmod(round(abs(seconds) * 1000), 60_000)
    text = f"{'-' if seconds < 0 else ''}{minutes // 60}:{minutes % 60:02}"
    if form and "s" not in form and not milliseconds:
        return text
    return f"{text}:{milliseconds / 1000:06.3f}".rstrip("0").rstrip(".")
