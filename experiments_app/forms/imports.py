"""Sending a file or pasted text, and settling by hand how it is read."""

import codecs
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms

from experiments_app import limits
from experiments_app.rigs.spec import Column, Rig
from experiments_app.tables.matching import Choices, Source
from experiments_app.tables.merging import Placing
from experiments_app.tables.preview import Options
from experiments_app.tables.rows import MOST_ROWS, TableError

MOST_PASTED = 1_000_000  # characters; however it is encoded, a table this long is within Django's limit on a form
PASTE_TOO_LONG = f"Pasted text can be {MOST_PASTED:,} characters at most. Save it as a file, and upload that."
MOST_PICKERS = 200
LEAVE_OUT = "-"
PLACINGS: dict[Placing, str] = {
    "columns": "Replace these columns, and keep the others",
    "below": "Add these rows below them",
    "tables": "Clear the table first",
}


class PastedText(forms.CharField):
    def to_python(self, value: Any) -> str:
        """Tabs at the start are empty cells, so nothing is stripped."""
        return str(value).replace("\0", "") if value and str(value).strip() else ""


class UploadForm(forms.Form):
    limit = limits.SHEET
    kinds = f"CSV, TSV, XLSX, XLS, ODS or a data logger’s text file, of {MOST_ROWS:,} rows at most."

    text = PastedText(
        label="Paste from a spreadsheet",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 7, "wrap": "off", "spellcheck": "false", "autocapitalize": "off"}),
        help_text=f"Copy the headings too, if there are any. Up to {MOST_PASTED:,} characters.",
    )
    file = forms.FileField(label="Or choose a file", required=False, allow_empty_file=True)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].help_text = f"{self.kinds} Up to {self.limit.size}."
        self.fields["file"].widget.attrs.update(self.limit.attributes)

    def content(self) -> tuple[str, bytes]:
        """The name and bytes of what was sent. Raises TableError."""
        text, file = self.cleaned_data["text"], self.cleaned_data["file"]
        if file and text:
            raise TableError(
                "Both pasted text and a file were sent. Empty the box to use a file, or send only the text."
            )
        if file:
            if file.size > self.limit.most_bytes:
                raise TableError(self.limit.refusal)
            return file.name, file.read()
        if not text:
            raise TableError("Paste some readings into the box, or choose a file.")
        if len(text) > MOST_PASTED:
            raise TableError(PASTE_TOO_LONG)
        return "Pasted text", codecs.BOM_UTF8 + text.encode(errors="replace")


def posted_options(data: Mapping[str, Any]) -> Options:
    """A column whose picker is left alone is matched by the reader."""
    picked = {name.removeprefix("column:"): data[name] for name in data if name.startswith("column:") and data[name]}
    columns = {source: "" if key == LEAVE_OUT else key for source, key in picked.items()}
    choices = Choices(columns, data.get("table", ""), data.get("worksheet", ""))
    placing: Placing = next((key for key in PLACINGS if key == data.get("placing")), "columns")
    return Options(choices, placing, "skip_gaps" in data)


@dataclass(frozen=True)
class Picker:
    """The choice of where one column of the file goes. Each group is a label, and its keys with their labels."""

    source: Source
    automatic: str
    groups: list[tuple[str, list[tuple[str, str]]]]
    picked: str

    @property
    def examples(self) -> str:
        return ", ".join(cell[:20] for cell in self.source.examples[:3] if cell)


def pickers(rig: Rig, sources: Sequence[Source], choices: Choices) -> list[Picker]:
    return [_picker(rig, source, choices.columns.get(source.id)) for source in sources[:MOST_PICKERS]]


def _picker(rig: Rig, source: Source, key: str | None) -> Picker:
    tables = [source.table] if source.table else rig.tables
    groups = [(table.title or "Observation table", table.columns) for table in tables] + [("Single values", rig.fields)]
    automatic = _label(source.column) if source.column else "Not matched"
    return Picker(
        source,
        "Match automatically" if source.by_hand else automatic,
        [(label, [(column.key, _label(column)) for column in columns]) for label, columns in groups if columns],
        (key or LEAVE_OUT) if source.by_hand else "",
    )


def _label(column: Column) -> str:
    name = f"{column.plain_heading} ({column.unit})" if column.unit else column.plain_heading
    return f"{name}: {column.group}" if column.group else name
