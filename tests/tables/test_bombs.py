"""Small files that open out to far more than a machine holds."""

import io
import zipfile

import openpyxl
import pytest

from experiments_app.tables import grid
from experiments_app.tables.rows import TableError

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
LONG = "x" * 30_000


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(out := io.BytesIO(), "w", method) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()


def xlsx(rows, text="word", more=None, method=zipfile.ZIP_DEFLATED):
    openpyxl.Workbook().save(blank := io.BytesIO())
    with zipfile.ZipFile(blank) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts["xl/worksheets/sheet1.xml"] = f"<worksheet {MAIN}><sheetData>{rows}</sheetData></worksheet>"
    parts["xl/sharedStrings.xml"] = f"<sst {MAIN}><si><t>{text}</t></si></sst>"
    return zipped(parts | (more or {}), method)


def ods(words, rows=1, columns=1):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" office:value-type="string">'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}<text:p>{words}</text:p></table:table-cell>'
    content = f'<office:spreadsheet><table:table table:name="A">{row}</table:table-row></table:table>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"{content}</office:spreadsheet>",
        }
    )


SHARED = '<row><c t="s"><v>0</v></c></row>'
ONE = "<c><v>1</v></c>"
BOMBS = {
    "a long text in every row": (lambda: xlsx(SHARED * 200_000, LONG), "opens out"),
    "a wide row above many": (lambda: xlsx(f"<row>{ONE * 16_000}</row>" + f"<row>{ONE}</row>" * 50_000), "opens out"),
    "a long text repeated": (lambda: ods(LONG, 2000, 100), "opens out"),
    "a cell repeated": (lambda: ods("a", 400_000, 1000), "more than 10,000,000 cells"),
    "countless parts": (lambda: xlsx(SHARED, more={str(n): "" for n in range(2001)}), "more than 2,000 parts"),
    "an unbounded packing": (lambda: xlsx(SHARED, method=zipfile.ZIP_BZIP2), "damaged"),
    "an endless tag": (lambda: xlsx("<row><c " + 'r="A1" ' * 200_000 + "<"), "damaged|empty"),
}


def test_the_same_files_are_read_when_modest():
    assert [row.cells for row in grid.read_bytes(xlsx(SHARED * 2))[0].rows] == [["word"], ["word"]]
    assert [row.cells for row in grid.read_bytes(ods("a", 2, 2))[0].rows] == [["a", "a"], ["a", "a"]]


@pytest.mark.parametrize("name", BOMBS)
def test_a_bomb_is_refused(name):
    make, cause = BOMBS[name]
    data = make()
    assert len(data) < 300_000
    with pytest.raises(TableError, match=cause):
        grid.read_bytes(data)
