"""The password that is asked for again after an idle spell."""

from typing import Any

from django import forms
from django.http import HttpRequest

from experiments_app.logins import idle, throttle


class PasswordAgainForm(forms.Form):
    """It has a `password` field only when one is needed."""

    why = "This PC was left idle, so this needs your password once more."
    missing = "Type your password to go on."

    def __init__(self, *args: Any, request: HttpRequest, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.request = request
        if idle.needs_password(request):
            self.fields["password"] = forms.CharField(
                label="Your password",
                strip=False,
                widget=forms.PasswordInput(attrs={"autocomplete": "off"}),
                help_text=self.why,
                error_messages={"required": self.missing},
            )

    def clean_password(self) -> str:
        if password := self.cleaned_data["password"]:
            throttle.check_own_password(self.request, password)
            idle.password_given(self.request)
        return ""
