"""A new course, and a batch's particulars."""

from typing import Any

from django import forms
from django.db.models import Q

from experiments_app import library
from experiments_app.forms.choices import RowsField
from experiments_app.models import Batch, Course, Department, Experiment, User
from experiments_app.services import term_start

EMPTY = "empty"


class NewCourseForm(forms.Form):
    template = forms.ChoiceField(
        choices=lambda: [(key, key) for key in (*library.templates(), EMPTY)],
        error_messages={"required": "Choose a template, or an empty course."},
    )
    mode = forms.ChoiceField(
        label="Who does the arithmetic?",
        choices=Experiment.Mode.choices,
        initial=Experiment.Mode.CALCULATE,
        widget=forms.RadioSelect,
        help_text="For the template’s experiments. Each can be changed later.",
    )
    title = forms.CharField(max_length=200, required=False, help_text="Leave it blank to keep the template’s.")
    code = forms.CharField(
        label="Course code", max_length=40, required=False, help_text="Optional. As in your syllabus."
    )

    def clean(self) -> None:
        if self.cleaned_data.get("template") == EMPTY and self.cleaned_data.get("title") == "":
            self.add_error("title", "An empty course needs a title.")


class _CourseField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, course: Course) -> str:
        """Each term's copy of a course has the same title, so its batches tell them apart."""
        return f"{course} ({', '.join(batch.code for batch in course.batches.all()) or 'no batch yet'})"


class BatchForm(forms.Form):
    name = forms.CharField(max_length=200, help_text="Such as Third year, section A.")
    code = forms.SlugField(
        max_length=40,
        help_text="A short name for files and commands. No two batches share one.",
        error_messages={"invalid": "Use only the letters A to Z, digits, hyphens and underscores."},
    )
    year = forms.CharField(label="Academic year", max_length=20)

    def __init__(self, data: Any, *, batch: Batch, department: Department, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        fixed = term_start.is_under_way(batch)
        self.fields["course"] = _CourseField(
            department.courses.prefetch_related("batches"),
            empty_label=None,
            disabled=fixed,
            help_text="It is fixed, now that the batch has students or lab days." if fixed else "",
        )
        eligible = Q(department=department, is_lecturer=True, is_active=True)
        self.fields["incharges"] = RowsField(
            User.objects.filter(eligible | Q(pk__in=initial["incharges"])).order_by("name"),
            label="Lab in-charges",
            widget=forms.CheckboxSelectMultiple,
            help_text="They take attendance, mark and sign.",
            error_messages={"required": "Tick at least one in-charge."},
        )
        self.order_fields(["course"])

    def clean_incharges(self) -> list[User]:
        incharges = list(self.cleaned_data["incharges"])
        if not any(user.is_active for user in incharges):
            raise forms.ValidationError("Tick at least one in-charge who can still log in.")
        return incharges

    def details(self) -> term_start.BatchDetails:
        return term_start.BatchDetails(**self.cleaned_data)
