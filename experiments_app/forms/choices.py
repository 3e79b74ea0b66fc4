"""Choosing several rows."""

from typing import Any

from django import forms

_LONGEST_KEY = 18  # digits; SQLite raises an error on a list that holds a larger number


class RowsField(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    def clean(self, value: Any) -> Any:
        if any(isinstance(key, str) and len(key) > _LONGEST_KEY for key in value or ()):
            raise forms.ValidationError("Choose from those that are listed.")
        return super().clean(value)
