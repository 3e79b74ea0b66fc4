"""Choosing a password, in place of a one-time one or of one's own."""

from django import forms
from django.contrib.auth.forms import PasswordChangeForm, SetPasswordForm
from django.contrib.auth.hashers import check_password
from django.http import HttpRequest

from experiments_app import access
from experiments_app.logins import throttle


class FirstPasswordForm(SetPasswordForm):  # type: ignore[type-arg]
    def clean_new_password1(self) -> str:
        password: str = self.cleaned_data["new_password1"]
        if check_password(password, self.user.password):
            raise forms.ValidationError("That is the one-time password, which others may have seen. Choose your own.")
        return password


class ChangePasswordForm(PasswordChangeForm):
    def __init__(self, request: HttpRequest) -> None:
        super().__init__(access.user_of(request), request.POST or None)
        self.request = request

    def clean_old_password(self) -> str:
        throttle.check_own_password(self.request, self.cleaned_data["old_password"])
        return ""
