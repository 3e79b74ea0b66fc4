"""The institution's own key for the seal."""

from django import forms

from experiments_app import limits
from experiments_app.services import clock
from grading_app.documents import seal


class KeyForm(forms.Form):
    file = forms.FileField(
        label="Key file",
        widget=forms.FileInput(attrs={"accept": ".p12,.pfx"} | limits.SEAL_KEY.attributes),
        help_text=f"A PKCS#12 file (.p12 or .pfx) of up to {limits.SEAL_KEY.size}, with the key and its certificate.",
    )
    password = forms.CharField(
        label="The file's password",
        required=False,
        strip=False,
        widget=forms.PasswordInput(attrs={"autocomplete": "off"}),
        help_text="It is used once, to open the file, and is not kept.",
    )

    def clean(self) -> None:
        if self.errors:
            return
        file = self.cleaned_data["file"]
        if file.size > limits.SEAL_KEY.most_bytes:
            self.add_error("file", limits.SEAL_KEY.refusal)
            return
        try:
            self.cleaned_data["key"] = seal.read_key(file.read(), self.cleaned_data["password"], clock.now())
        except seal.UnusableKeyError as error:
            self.add_error("file", str(error))
