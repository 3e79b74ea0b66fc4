"""A course's scheme: its figures, and the components of a record's mark."""

from decimal import Decimal
from typing import Any

from django import forms

from grading_app.models import Basis, Component
from grading_app.services.schemes import LONGEST_LABEL, MOST_PARTS, RANGES, disagreements, repeated_label


def figure_field(label: str, help_text: str = "", least: Decimal | int = 0, most: int = 500) -> forms.DecimalField:
    in_range = f"Give a number from {least} to {most}."
    return forms.DecimalField(
        label=label,
        help_text=help_text,
        min_value=least,
        max_value=most,
        decimal_places=2,
        widget=forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off"}),
        error_messages=dict.fromkeys(("min_value", "max_value", "required", "invalid"), in_range),
    )


class SchemeForm(forms.Form):
    SECTIONS = (
        ("The totals", ("internal_maximum", "end_maximum", "best_of", "rounding")),
        ("Lateness", ("late_penalty", "most_penalty")),
        ("To pass", ("pass_internal", "pass_end", "pass_total", "least_attendance")),
        ("The certificate", ("certificate_needs", "internal_examiner", "external_examiner")),
    )

    version = forms.IntegerField(widget=forms.HiddenInput)
    internal_maximum = figure_field("Internal mark, out of", "", *RANGES["internal_maximum"])
    end_maximum = figure_field("End examination, out of", "0 if there is none.", *RANGES["end_maximum"])
    best_of = forms.IntegerField(
        label="Count only the best",
        required=False,
        min_value=int(RANGES["best_of"][0]),
        max_value=RANGES["best_of"][1],
        widget=forms.TextInput(attrs={"inputmode": "numeric", "autocomplete": "off"}),
        help_text="A number of records. Leave it empty to count them all.",
    )
    rounding = figure_field("Round the internal mark to", "Such as 0.1, 0.5 or 1.", *RANGES["rounding"])
    late_penalty = figure_field("Marks off for each day late", "0 for no penalty.", *RANGES["late_penalty"])
    most_penalty = figure_field("Most marks off one record", "", *RANGES["most_penalty"])
    pass_internal = figure_field("Internal mark (%)", "", *RANGES["pass_internal"])
    pass_end = figure_field("End examination (%)", "", *RANGES["pass_end"])
    pass_total = figure_field("Total (%)", "", *RANGES["pass_total"])
    least_attendance = figure_field("Attendance (%)", "The certificate needs it too.", *RANGES["least_attendance"])
    certificate_needs = forms.IntegerField(
        label="Experiments to complete",
        min_value=int(RANGES["certificate_needs"][0]),
        max_value=RANGES["certificate_needs"][1],
        widget=forms.TextInput(attrs={"inputmode": "numeric", "autocomplete": "off"}),
        help_text="Or all of them, if the course has fewer.",
    )
    internal_examiner = forms.BooleanField(label="A place for the internal examiner", required=False)
    external_examiner = forms.BooleanField(label="A place for the external examiner", required=False)

    def clean(self) -> None:
        for name, why in list(disagreements(self.cleaned_data)):
            self.add_error(name, why)

    @property
    def sections(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in self.SECTIONS]

    @property
    def figures(self) -> dict[str, Any]:
        return {name: figure for name, figure in self.cleaned_data.items() if name != "version"}


class PartForm(forms.Form):
    key = forms.CharField(required=False, widget=forms.HiddenInput)
    label = forms.CharField(label="Component", max_length=LONGEST_LABEL, error_messages={"required": "Give it a name."})
    maximum = figure_field("Out of", "", *RANGES["maximum"])
    basis = forms.ChoiceField(label="Mark suggested from", choices=Basis.choices, initial=Basis.NONE.value)


class BasePartsForm(forms.BaseFormSet):  # type: ignore[type-arg]  # it takes no subscript at run time
    def add_fields(self, form: forms.Form, index: int | None) -> None:
        super().add_fields(form, index)
        if "DELETE" in form.fields:
            form.fields["DELETE"].label = "Remove"

    @property
    def parts(self) -> list[Component]:
        kept = (form.cleaned_data for form in self.forms if form.cleaned_data and not form.cleaned_data.get("DELETE"))
        return [Component(part["key"], part["label"], part["maximum"], part["basis"]) for part in kept]

    def clean(self) -> None:
        if any(self.errors):
            return
        labels = [part.label for part in self.parts]
        if not labels:
            raise forms.ValidationError("Keep at least one component.")
        if why := repeated_label(labels):
            raise forms.ValidationError(why)


PartsForm: Any = forms.formset_factory(
    PartForm, BasePartsForm, extra=2, can_delete=True, can_delete_extra=False, max_num=MOST_PARTS, validate_max=True
)
