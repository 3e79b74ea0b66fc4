"""Rows of text as a file holds them, and the limits on a file."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from experiments_app import limits
from experiments_app.working.parsing import NARROW

MOST_BYTES = limits.SHEET.most_bytes
MOST_ROWS = 500_000
MOST_CELLS = 10_000_000
SHORTEN = "Keep only the rows that are needed, and save it again."
SAVE_AGAIN = "Open it in a spreadsheet program and save it as XLSX or CSV."

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_NUMERIC = re.compile(r"[-+−–]?[.,]?\d")


class TableError(ValueError):
    """The file as a whole cannot be read. The message is for the person who sent it."""


class Row(NamedTuple):
    """`number` is the one a spreadsheet shows beside it. Empty cells at the end are left off."""

    number: int
    cells: list[str]

    def at(self, place: int) -> str:
        return self.cells[place] if place < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty, of a text file (which has a `delimiter`) or a worksheet (which has a `name`)."""

    rows: list[Row]
    name: str = ""
    delimiter: str = ""


def filled_rows(records: Iterable[list[str]]) -> list[Row]:
    rows, count = [], 0
    for number, record in enumerate(records, 1):
        line = "".join(record)
        cells = list(map(str.strip if line.isascii() and line.isprintable() else _tidy, record))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, cells))
            count += len(cells)
            check_extent(len(rows), count)
    return rows


def _tidy(cell: str) -> str:
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", cell).translate(NARROW)).split())


def check_size(size: int, state: str = "") -> None:
    if size > MOST_BYTES:
        raise TableError(f"The file is larger than {limits.SHEET.size}{state}. {SHORTEN}")


def check_extent(rows: int, cells: int) -> None:
    if rows > MOST_ROWS:
        raise TableError(f"The file has more than {MOST_ROWS:,} rows. {SHORTEN}")
    if cells > MOST_CELLS:
        raise TableError(f"The file spreads over more than {MOST_CELLS:,} cells. {SHORTEN}")


def is_numeric(cell: str) -> bool:
    """Whether it starts as a number or a time does."""
    return _NUMERIC.match(cell) is not None


def column_letters(place: int) -> str:
    """A for 0, as a spreadsheet has it."""
    before, last = divmod(place, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
