"""Sending a class list, and one student's details."""

import unicodedata
from typing import Any

from django import forms
from django.core import signing

from experiments_app import limits
from experiments_app.forms.imports import UploadForm
from experiments_app.models import Batch, Student
from experiments_app.services.errors import RefusedError
from experiments_app.services.places import Details
from experiments_app.tables import grid, roster_cells
from experiments_app.tables.roster import Entry, Roster, read_roster, refused
from experiments_app.tables.rows import TableError


class RosterForm(UploadForm):
    limit = limits.ROSTER
    kinds = "CSV, XLSX, XLS or ODS, as the office sent it."

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["text"].label = "Paste the class list"
        self.fields["text"].help_text = "A roll number and a name on each line, and a group if you have them."

    def read(self) -> Roster:
        if not self.is_valid() or not any(self.cleaned_data.values()):
            return refused("Paste the class list into the box, or choose a file.")
        try:
            return read_roster(grid.read_bytes(self.content()[1]))
        except TableError as error:
            return refused(str(error))


def packed(batch: Batch, read: Roster) -> str:
    """A list is small, so it waits in the preview's own form, signed, and nothing is stored until it is confirmed."""
    return signing.dumps([read.entries, read.notes], salt=f"roster:{batch.pk}", compress=True)


def unpacked(batch: Batch, text: str) -> Roster:
    try:
        entries, notes = signing.loads(text, salt=f"roster:{batch.pk}")
    except signing.BadSignature as error:
        raise RefusedError("That preview can no longer be used. Paste or choose the list again.") from error
    return Roster([Entry(*entry) for entry in entries], notes=notes)


def _date_input() -> forms.DateInput:
    return forms.DateInput({"type": "date"}, format="%Y-%m-%d")


class StudentForm(forms.Form):
    roll = forms.CharField(label="Roll number", max_length=roster_cells.LONGEST_ROLL)
    name = forms.CharField(max_length=roster_cells.LONGEST_NAME)
    joined_on = forms.DateField(
        required=False,
        widget=_date_input(),
        help_text="Only for someone who joins late: earlier lab days do not count in their attendance.",
    )
    field_order = ["roll", "name", "group", "joined_on"]

    def __init__(self, batch: Batch, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["group"] = forms.ModelChoiceField(batch.groups.all(), required=False, empty_label="No group")
        self.order_fields(self.field_order)

    def _tidied(self, field: str) -> str:
        return " ".join(unicodedata.normalize("NFC", self.cleaned_data[field]).split())

    def clean_roll(self) -> str:
        if fault := roster_cells.roll_fault(roll := self._tidied("roll")):
            raise forms.ValidationError(fault)
        return roll

    def clean_name(self) -> str:
        if fault := roster_cells.name_fault(name := self._tidied("name")):
            raise forms.ValidationError(fault)
        return name

    def details(self) -> Details:
        return Details(*(self.cleaned_data[field] for field in self.field_order))

    def ask_about(self, other: Student) -> None:
        """Adds the question of whether this is the student who has that roll in another batch."""
        choices = {
            "link": f"Yes: they keep the account {other.user.username} and its password",
            "new": "No: make a new account",
        }
        label = f"Is this {other.name}, who has the roll {other.roll} in {other.batch}?"
        asked = {"required": "Choose one, and add the student again."}
        self.fields["account"] = forms.ChoiceField(
            label=label, choices=choices, widget=forms.RadioSelect, error_messages=asked
        )
        self.full_clean()


class LeavingForm(forms.Form):
    left_on = forms.DateField(label="Last day in the batch", widget=_date_input())
