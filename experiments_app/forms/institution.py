"""The institution's particulars, its departments, and the first set-up."""

from functools import cache
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import available_timezones

from django import forms
from django.conf import settings
from django.contrib.auth import password_validation

from experiments_app import limits, pictures
from experiments_app.forms.staff import username_field
from experiments_app.models import User
from experiments_app.services.institution import LOGO_SIDE, Particulars

_NOT_PLACES = ("Etc/", "SystemV/", "US/", "Brazil/", "Canada/", "Chile/", "Mexico/")


@cache
def _places() -> frozenset[str]:
    return frozenset(name for name in available_timezones() if "/" in name and not name.startswith(_NOT_PLACES))


class InstitutionForm(forms.Form):
    institution = forms.CharField(max_length=200, help_text="As it should head every record.")
    address = forms.CharField(max_length=300, required=False, help_text="Optional. One line, printed under the name.")
    logo = forms.FileField(
        required=False,
        allow_empty_file=True,
        widget=forms.FileInput(attrs={"accept": "image/*"} | limits.PICTURE.attributes),
        help_text=f"Optional. For the login page and the letterhead: {pictures.KINDS}, up to {limits.PICTURE.size}.",
    )
    time_zone = forms.ChoiceField(help_text="Due dates end at midnight in this zone.")
    public_address = forms.URLField(
        max_length=200,
        required=False,
        assume_scheme="https",
        widget=forms.TextInput(attrs={"inputmode": "url"}),
        help_text="Optional. Where people outside reach Heatlab, such as https://lab.example.edu. "
        "Documents signed from now on carry a QR code that leads there.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        present = self.initial.get("time_zone") or settings.TIME_ZONE
        self.initial["time_zone"] = present
        zones = self.fields["time_zone"]
        assert isinstance(zones, forms.ChoiceField)
        zones.choices = [(name, name.replace("_", " ")) for name in sorted(_places() | {"UTC", present})]

    def clean_logo(self) -> pictures.Picture | None:
        if (file := self.cleaned_data["logo"]) is None:
            return None
        try:
            return pictures.clean_picture(file, longest_side=LOGO_SIDE, lossless=True)
        except pictures.PictureError as error:
            raise forms.ValidationError(str(error)) from None

    def clean_public_address(self) -> str:
        if not self.cleaned_data["public_address"]:
            return ""
        parts = urlsplit(self.cleaned_data["public_address"])
        if parts.scheme not in ("http", "https"):
            raise forms.ValidationError("The address must begin with https:// or http://.")
        if parts.path.strip("/") or parts.query or parts.fragment or "@" in parts.netloc:
            site = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}"
            raise forms.ValidationError(f"Give the address of the site alone: {site}")
        return f"{parts.scheme}://{parts.netloc}"

    def full_clean(self) -> None:
        super().full_clean()
        if self.errors and self.cleaned_data.get("logo"):
            self.add_error("logo", "Choose the logo again: a browser forgets a file when a form comes back.")

    def particulars(self) -> Particulars:
        data = self.cleaned_data
        remove, site = data.get("remove_logo", False), data.get("public_address", "")
        return Particulars(data["institution"], data["address"], data["time_zone"], data["logo"], remove, site)


class InstitutionWithLogoForm(InstitutionForm):
    remove_logo = forms.BooleanField(label="Remove the present logo", required=False)
    field_order = ["institution", "address", "logo", "remove_logo"]


def _password_field(label: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": "new-password"})
    return forms.CharField(label=label, strip=False, widget=widget, help_text=help_text)


class SetupForm(InstitutionForm):
    public_address = None  # type: ignore[assignment]  # seldom known so early
    department = forms.CharField(max_length=200, help_text="Such as Mechanical Engineering. Others can be added later.")
    name = forms.CharField(label="Your name", max_length=200, help_text="As it should appear on what you sign.")
    username = username_field()
    password = _password_field("Password", "At least 8 characters, and not a common one.")
    again = _password_field("Password again")
    is_lecturer = forms.BooleanField(
        label="I also run a lab", required=False, initial=True, help_text="You can then make courses and batches."
    )

    def clean(self) -> None:
        data = self.cleaned_data
        if "password" not in data:
            return
        try:
            password_validation.validate_password(data["password"], User(username=data.get("username", "")))
        except forms.ValidationError as error:
            self.add_error("password", error)
        else:
            if data.get("again", data["password"]) != data["password"]:
                self.add_error("again", "The two passwords differ. Type both again.")

    def administrator(self) -> User:
        data = self.cleaned_data
        user = User(username=data["username"], name=data["name"], is_lecturer=data["is_lecturer"])
        user.set_password(data["password"])
        return user


class DepartmentForm(forms.Form):
    name = forms.CharField(label="Name of the department", max_length=200)
