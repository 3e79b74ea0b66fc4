"""Measure a zipped workbook before it is opened. The reader sets aside room for every cell up to the furthest."""

import io
import re
import zipfile
import zlib

from experiments_app.tables.rows import SAVE_AGAIN, TableError, check_extent, check_size

DAMAGED = f"The workbook is damaged or incomplete. {SAVE_AGAIN}"
MOST_PARTS = 2000

_XLSX_CELL = re.compile(rb"""<(?:\w+:)?c\s(?>[^<>]*?\br=["']([A-Za-z]{1,7})(\d{1,12})["'])[^<>]*+(?<!/)>(?!</)""")
_XLSX_ROW = re.compile(rb"</(?:\w+:)?row>")
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^<>]*|/)?>")
_ODS_REPEAT = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d{1,18})""")


def check(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_archive(archive)
    except TableError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise TableError(DAMAGED) from error


def _check_archive(archive: zipfile.ZipFile) -> None:
    check_size(sum(member.file_size for member in archive.infolist()), " once it is unpacked")
    names = archive.namelist()
    if "content.xml" not in names and not any(name.lower().endswith("workbook.xml") for name in names):
        raise TableError("The file is an archive or a document, not a workbook. Use a CSV, TSV, XLSX, XLS or ODS file.")
    if len(names) > MOST_PARTS:
        raise TableError(f"The workbook has more than {MOST_PARTS:,} parts. Save the one worksheet as CSV.")
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in archive.infolist()):
        raise TableError(DAMAGED)  # No spreadsheet packs in another way, and zipfile unpacks those without a bound.
    rows = cells = 0
    for member in archive.infolist():
        with archive.open(member) as part:
            content = part.read(member.file_size + 1)  # this fails if the size was misstated
        height, area = _ods_extent(content) if member.filename == "content.xml" else _xlsx_extent(content)
        rows, cells = rows + height, cells + area
        check_extent(rows, cells)


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    if b"sheetData" not in xml:
        return 0, 0
    places = _XLSX_CELL.findall(xml)
    if not places:
        return len(_XLSX_ROW.findall(xml)), 0
    height = max(int(row) for _, row in places)
    width = max(map(_column_number, {letters for letters, _ in places}))
    return height, height * width


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _ods_extent(xml: bytes) -> tuple[int, int]:
    """One element may stand for many rows or cells, and usually a million empty ones end each table."""
    tables = [(0, 0)]
    row = column = 0
    for tag in _ODS_TAG.finditer(xml):
        name, attributes = tag[1], tag[2] or b""
        times = int(repeat[1]) if (repeat := _ODS_REPEAT.search(attributes)) else 1
        if name == b"table":
            row = 0
            tables.append((0, 0))
        elif name == b"table-row":
            row, column = row + times, 0
        else:
            column += times
            if b"value" in attributes or not attributes.endswith(b"/"):
                tables[-1] = (row, max(tables[-1][1], column))
    return sum(height for height, _ in tables), sum(height * width for height, width in tables)
