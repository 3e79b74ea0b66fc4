"""Opens a workbook in a process of its own, with bounded memory and time. `workbooks` runs this file as a script.

A few kilobytes can repeat a long text in a million cells, or place a cell so far out that the reader aborts.
"""

import io
import pickle
import re
import resource
import sys
import warnings
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

MOST_MEMORY = 2**30
MOST_SECONDS = 30  # of the processor's time
MOST_CHARACTERS = 50_000_000
FORMATTED_ROWS, FORMATTED_COLUMNS = 300, 100  # below these rows, a cell is taken to be formatted like the one above
LONGEST_FORMAT = 60
DAMAGED, LOCKED, TOO_LARGE = 1, 3, 4  # exit statuses
_LITERAL = re.compile(r'"[^"]*"|\\.|\[\$[^]]*\]')

Formats = dict[tuple[int, int], str]
Values = list[list[Any]]


def _visible(book: CalamineWorkbook, most_cells: int) -> Iterator[tuple[str, Values]]:
    cells = characters = 0
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
            sheet = book.get_sheet_by_name(about.name)
            if sheet.end is None:
                continue
            if (cells := cells + (sheet.end[0] + 1) * (sheet.end[1] + 1)) > most_cells:
                sys.exit(TOO_LARGE)
            values = sheet.to_python(skip_empty_area=False)
            characters += sum(len(cell) for row in values for cell in row if isinstance(cell, str))
            if characters > MOST_CHARACTERS:
                sys.exit(TOO_LARGE)
            yield about.name, values


def _formats(data: bytes) -> dict[str, Formats]:
    """Only its format tells 12% from 0.12, 2:30 from 2:30:00, or roll 007 from 7. Only XLSX gives them."""
    sys.modules.update(dict.fromkeys(("numpy", "PIL")))  # type: ignore[arg-type]  # slow to import, and optional
    import openpyxl

    with suppress(Exception), warnings.catch_warnings():  # the values stand, whatever openpyxl makes of the file
        warnings.simplefilter("ignore")
        with closing(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book:
            return {sheet.title: _sheet_formats(sheet) for sheet in book.worksheets}
    return {}


def _sheet_formats(sheet: Any) -> Formats:
    return {
        (row, column): _LITERAL.sub("", cell.number_format).lower()[:LONGEST_FORMAT]
        for row, cells in enumerate(sheet.iter_rows(max_row=FORMATTED_ROWS, max_col=FORMATTED_COLUMNS))
        for column, cell in enumerate(cells)
        if cell.value is not None
    }


def _main(most_cells: int) -> None:
    bounds = {resource.RLIMIT_DATA: MOST_MEMORY, resource.RLIMIT_CPU: MOST_SECONDS, resource.RLIMIT_CORE: 0}
    for kind, most in bounds.items():
        with suppress(ValueError, OSError):  # it is lower already
            resource.setrlimit(kind, (most, most))
    data = sys.stdin.buffer.read()
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            sheets = dict(_visible(book, most_cells))
    except PasswordError:
        sys.exit(LOCKED)
    except (MemoryError, CalamineError) as error:
        sys.exit(TOO_LARGE if isinstance(error, MemoryError) or "limit exceeded" in str(error) else DAMAGED)
    pickle.dump((sheets, _formats(data)), sys.stdout.buffer)


if __name__ == "__main__":
    _main(int(sys.argv[1]))
