"""The settings of outcome attainment, and a batch's survey."""

from contextlib import suppress
from decimal import Decimal
from typing import Any

import pydantic
from django import forms
from django.http import QueryDict

from experiments_app.forms.lines import OutcomesField
from experiments_app.models import Course
from grading_app.forms.schemes import figure_field
from grading_app.models import AttainmentPlan, Survey
from grading_app.reports.attainment.plan import MOST_PROGRAMME_OUTCOMES, TOP_LEVEL, Plan

_STRENGTHS = [("", "–"), *((strength, str(strength)) for strength in range(1, TOP_LEVEL + 1))]


def field_name(*codes: str) -> str:
    """By code and not by place, so that a figure stays with its outcome when a list is reordered."""
    return "-".join(["of", *(code.encode().hex() for code in codes)])


def _per_cent(label: str, help_text: str = "") -> forms.DecimalField:
    return figure_field(f"{label} (%)", help_text, most=100)


class PlanForm(forms.Form):
    SECTIONS = (
        ("The score that a student must reach", ("threshold", "end_threshold")),
        ("The share of students that each level needs", ("band_1", "band_2", "band_3")),
        ("Weights", ("internal_weight", "survey_weight")),
        ("Who is counted", ("count_left", "count_absent")),
    )

    version = forms.IntegerField(widget=forms.HiddenInput)
    threshold = _per_cent("Internal work")
    end_threshold = _per_cent("End examination")
    band_1 = _per_cent("Level 1")
    band_2 = _per_cent("Level 2")
    band_3 = _per_cent("Level 3")
    internal_weight = _per_cent("Internal level", "The end examination has the rest. They make the direct level.")
    survey_weight = _per_cent("Survey", "The direct level has the rest.")
    count_left = forms.BooleanField(label="Count students who have left", required=False)
    count_absent = forms.BooleanField(label="Count an absence as zero", required=False)
    scaled = forms.BooleanField(label="Scale each programme level by its mean strength out of 3", required=False)
    programme = OutcomesField(
        label="Programme outcomes",
        most=MOST_PROGRAMME_OUTCOMES,
        rows=12,
        help_text="One to a line, with its code first: “PSO1: Thermal systems”. A new one joins the matrix when saved.",
    )

    def __init__(self, data: QueryDict | None, course: Course, stored: AttainmentPlan) -> None:
        self.plan = plan = Plan.model_validate(stored.settings)
        super().__init__(data, initial=plan.model_dump() | {"version": stored.version})
        self.codes: list[str] = [outcome["code"] for outcome in course.outcomes]
        self.outcomes: list[dict[str, str]] = self.initial["programme"]
        if data:
            with suppress(forms.ValidationError):  # reported when the form is cleaned
                self.outcomes = self.fields["programme"].clean(data.get("programme"))
        for code, to in self._pairs():
            self.fields[field_name(code, to)] = forms.TypedChoiceField(
                choices=_STRENGTHS,
                coerce=int,
                required=False,
                initial=plan.strength(code, to),
                widget=forms.Select({"class": "form-select form-select-sm", "aria-label": f"{code} to {to}"}),
            )

    def _pairs(self) -> list[tuple[str, str]]:
        return [(code, to["code"]) for code in self.codes for to in self.outcomes]

    @property
    def sections(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in self.SECTIONS]

    @property
    def matrix(self) -> list[tuple[dict[str, str], list[forms.BoundField]]]:
        return [(to, [self[field_name(code, to["code"])] for code in self.codes]) for to in self.outcomes]

    def clean(self) -> None:
        if self.errors:
            return
        strengths: dict[str, dict[str, int]] = {}
        for code, to in self._pairs():
            if strength := self.cleaned_data[field_name(code, to)]:
                strengths.setdefault(code, {})[to] = strength
        values: dict[str, Any] = {name: value for name, value in self.cleaned_data.items() if name in Plan.model_fields}
        try:
            self.plan = Plan.model_validate(values | {"strengths": strengths})
        except pydantic.ValidationError as error:
            raise forms.ValidationError([one["msg"].removeprefix("Value error, ") for one in error.errors()]) from error


class SurveyForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: QueryDict | None, course: Course, stored: Survey) -> None:
        super().__init__(data, initial={"version": stored.version}, prefix="survey")
        self.codes: list[str] = [outcome["code"] for outcome in course.outcomes]
        for code in self.codes:
            field = self.fields[field_name(code)] = figure_field(code, most=TOP_LEVEL)
            field.required, field.initial = False, stored.levels.get(code)

    @property
    def levels(self) -> dict[str, Decimal]:
        return {code: level for code in self.codes if (level := self.cleaned_data[field_name(code)]) is not None}
