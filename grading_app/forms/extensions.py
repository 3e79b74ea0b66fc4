"""Granting an extension to a student, a group or the batch."""

from typing import Any

from django import forms

from experiments_app.models import Batch, Experiment, Student

WHOLE_BATCH = "batch"


class ExtensionForm(forms.Form):
    who = forms.ChoiceField(label="For", error_messages={"required": "Choose a student, a group or the whole batch."})
    experiment = forms.ModelChoiceField(
        Experiment.objects.none(), empty_label="Choose…", error_messages={"required": "Choose the experiment."}
    )
    until = forms.DateField(
        label="New due date",
        widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"),
        help_text="The record is on time until midnight at the end of this day.",
        error_messages={"required": "Give the new due date."},
    )
    reason = forms.CharField(label="Reason (optional)", required=False, max_length=200)

    def __init__(self, *args: Any, batch: Batch, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.on_roll = list(batch.students.filter(left_on=None))
        who, experiment = self.fields["who"], self.fields["experiment"]
        assert isinstance(who, forms.ChoiceField)
        assert isinstance(experiment, forms.ModelChoiceField)
        experiment.queryset = batch.course.experiments.defer("text", "rig", "schematic")
        who.choices = [
            ("", "Choose…"),
            (WHOLE_BATCH, "The whole batch"),
            ("Groups", [(f"group:{group.pk}", group.name) for group in batch.groups.all()]),
            ("Students", [(f"student:{student.pk}", str(student)) for student in self.on_roll]),
        ]

    @property
    def students(self) -> list[Student]:
        who = self.cleaned_data["who"]
        return [one for one in self.on_roll if who in (WHOLE_BATCH, f"group:{one.group_id}", f"student:{one.pk}")]
