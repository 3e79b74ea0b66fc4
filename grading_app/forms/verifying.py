"""A code or a file to verify. Anyone may send these, so a file is fingerprinted as it arrives and never stored."""

import hashlib
import io
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.core.files.uploadhandler import FileUploadHandler

from experiments_app import limits
from grading_app.documents import codes
from grading_app.models import Document
from grading_app.models.documents import CODE_LENGTH, CODE_LETTERS


def _too_large(size: int) -> bool:
    return size > limits.PDF_TO_VERIFY.most_bytes


class Fingerprinter(FileUploadHandler):
    """The upload that it makes has the real file's name and size, and its SHA-256 for content."""

    def new_file(self, *args: Any, **kwargs: Any) -> None:
        super().new_file(*args, **kwargs)
        self.digest = hashlib.sha256()

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        if not _too_large(start):
            self.digest.update(raw_data)

    def file_complete(self, file_size: int) -> "UploadedFile[bytes]":
        return UploadedFile(io.BytesIO(self.digest.hexdigest().encode()), self.file_name, size=file_size)


class CodeForm(forms.Form):
    code = forms.CharField(
        label="Verification code",
        max_length=60,
        widget=forms.TextInput(attrs={"autocomplete": "off", "autocapitalize": "characters", "spellcheck": "false"}),
        help_text=f"The {CODE_LENGTH} letters and digits printed by the signature, or on a book’s cover.",
    )

    def clean_code(self) -> Document:
        code = codes.read(self.cleaned_data["code"])
        if len(code) != CODE_LENGTH:
            raise forms.ValidationError(f"A code has {CODE_LENGTH} letters and digits, and this has {len(code)}.")
        if strange := [letter for letter in code if letter not in CODE_LETTERS]:
            raise forms.ValidationError(f"No code has “{strange[0]}” in it. Check it against the document.")
        if (document := Document.objects.filter(code=code).first()) is None:
            raise forms.ValidationError("No document issued here has this code. Check it against the document.")
        return document


class FileForm(forms.Form):
    """For uploads that came through `Fingerprinter`."""

    file = forms.FileField(
        label="The PDF file",
        widget=forms.FileInput(attrs={"accept": ".pdf,application/pdf"} | limits.PDF_TO_VERIFY.attributes),
        help_text=f"Up to {limits.PDF_TO_VERIFY.size}. It is compared with what was issued, and is not kept.",
    )

    def clean_file(self) -> str:
        file = self.cleaned_data["file"]
        if _too_large(file.size):
            raise forms.ValidationError(limits.PDF_TO_VERIFY.refusal)
        return str(file.read().decode())
