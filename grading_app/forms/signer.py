"""The password that signing asks for after an idle spell."""

from experiments_app.forms.again import PasswordAgainForm


class SignerForm(PasswordAgainForm):
    """The base of every form that signs."""

    why = "This PC was left idle, so signing needs your password once more."
    missing = "Type your password to sign."
