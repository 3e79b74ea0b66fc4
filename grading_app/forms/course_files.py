"""Bringing in a course, from a file or from last term."""

from django import forms

from experiments_app import limits


class ImportForm(forms.Form):
    file = forms.FileField(
        label="Course file",
        widget=forms.FileInput({"accept": ".json,application/json"} | limits.COURSE_FILE.attributes),
    )


class CopyForm(forms.Form):
    code = forms.CharField(max_length=40, required=False)
    title = forms.CharField(max_length=200)
