"""The in-charge's marks and remark: for one record, and as a row of the grid."""

from decimal import Decimal
from typing import Any

from django import forms

from grading_app.forms.signer import SignerForm
from grading_app.models import Record, Scheme
from grading_app.reports.suggestions import Suggestion, suggestions

Kind = Record.Kind
NOT_HANDED_IN = [(kind.value, kind.label) for kind in (Kind.PAPER, Kind.ABSENT, Kind.EXCUSED)]


class MarksForm(forms.Form):
    """Marks are needed only to sign."""

    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, record: Record, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.record, self.scheme = record, Scheme.of(record.student.batch.course)
        self.parts, self.handed_in = self.scheme.parts, record.state == Record.State.SUBMITTED
        self.initial["version"] = record.version
        if not self.handed_in:
            self.fields["kind"] = forms.ChoiceField(label="Sign as", choices=NOT_HANDED_IN, required=False)
        for part in self.parts:
            out_of_range = f"Give from 0 to {part.maximum}."
            self.fields[f"mark_{part.key}"] = forms.DecimalField(
                label=f"{part.label} / {part.maximum}",
                required=False,
                min_value=Decimal(0),
                max_value=part.maximum,
                decimal_places=2,
                widget=forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off", "data-mark": True}),
                error_messages={"min_value": out_of_range, "max_value": out_of_range},
            )

    def suggest(self) -> None:
        """Start from the marks saved earlier, or else from the suggestions. Only a form that is shown needs this."""
        suggested = suggestions(self.record, self.scheme) if self.handed_in else {}
        for field, part in zip(self.mark_fields, self.parts, strict=True):
            suggestion = suggested.get(part.key, Suggestion(None, ""))
            start = self.record.marks.get(part.key, suggestion.mark)
            field.initial = None if start is None else Decimal(f"{Decimal(start).normalize():f}")
            field.help_text = field.field.help_text = suggestion.reason

    @property
    def signing(self) -> bool:
        raise NotImplementedError

    @property
    def mark_fields(self) -> list[forms.BoundField]:
        return [self[f"mark_{part.key}"] for part in self.parts]

    @property
    def marks(self) -> dict[str, Decimal]:
        given = {part.key: self.cleaned_data.get(f"mark_{part.key}") for part in self.parts}
        return {key: mark for key, mark in given.items() if mark is not None}

    @property
    def chosen_kind(self) -> str:
        kind: str = self.cleaned_data.get("kind") or Kind.ONLINE
        return kind

    def clean(self) -> None:
        if self.signing and self.chosen_kind in (Kind.ONLINE, Kind.PAPER):
            for part in self.parts:
                if part.key not in self.marks and f"mark_{part.key}" not in self.errors:
                    self.add_error(f"mark_{part.key}", f"Give from 0 to {part.maximum}.")


class MarkingForm(MarksForm, SignerForm):
    remark = forms.CharField(
        required=False,
        max_length=2000,
        widget=forms.Textarea(attrs={"rows": 2, "aria-keyshortcuts": "Alt+M"}),
        error_messages={"required": "Say what the student should put right."},
    )
    retake = forms.BooleanField(required=False, label="On return, unlock the group’s readings too")
    waive_penalty = forms.BooleanField(required=False, label="Waive it")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["remark"].required = not self.signing
        if "password" in self.fields:
            self.fields["password"].required = self.signing

    @property
    def signing(self) -> bool:
        return "return" not in self.data


class GridRowForm(MarksForm):
    chosen = forms.BooleanField(required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.suggest()
        for field in self.fields.values():
            field.widget.attrs["aria-label"] = f"{field.label or 'Sign'}: {self.record.student}"
        for mark in self.mark_fields:
            if mark.help_text:
                mark.field.widget.attrs["title"], mark.help_text, mark.field.help_text = mark.help_text, "", ""

    @property
    def signing(self) -> bool:
        return "sign" in self.data and self.add_prefix("chosen") in self.data

    @property
    def marks_changed(self) -> bool:
        return any(name.startswith("mark_") for name in self.changed_data)


class ReasonForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)
    reason = forms.CharField(
        label="Why it must be reopened",
        max_length=500,
        help_text="The signed version is kept, and the student sees this reason.",
        error_messages={"required": "Give the reason for reopening it."},
    )
