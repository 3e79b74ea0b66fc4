"""Logging in."""

from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm, UsernameField

from experiments_app.logins import throttle


class LoginForm(AuthenticationForm):
    username = UsernameField(
        label="Roll number or username", widget=forms.TextInput(attrs={"autofocus": True, "spellcheck": "false"})
    )
    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": "That roll number or username and that password do not match. Check both and try again."
    }

    def clean(self) -> dict[str, Any]:
        try:
            return super().clean()
        except forms.ValidationError:
            if self.request is not None:
                throttle.refuse_if_locked(self.request, self.cleaned_data["username"])
            raise
