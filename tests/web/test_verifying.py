"""The public page that verifies a document, and the codes that lead to it."""

import io
import subprocess
from dataclasses import replace
from decimal import Decimal

import pytest
import zxingcpp
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from experiments_app import limits
from experiments_app.models import Institution
from grading_app.models import Document
from grading_app.services import files, signing, snapshots
from grading_app.services.issuing import issue
from tests.support.lab import MARKS, client_for
from tests.support.reading import pdf_pages, text_of

SITE = "https://lab.example.edu"


def printed(code):
    return f"{code[:4]}-{code[4:8]}-{code[8:]}"


def pdf_of(document):
    with files.built(document).file.open("rb") as file:
        return file.read()


def scanned(pdf):
    last = str(len(pdf_pages(pdf)))
    picture = subprocess.run(["pdftoppm", "-r", "120", "-f", last, "-"], input=pdf, capture_output=True, check=True)
    return [found.text for found in zxingcpp.read_barcodes(Image.open(io.BytesIO(picture.stdout)))]


def page(code):
    return text_of(client_for(None).get(reverse("verify"), {"code": code}, follow=True))


def checked(content, code=None):
    url = reverse("verify-code", args=[code]) if code else reverse("verify")
    return text_of(client_for(None).post(url, {"file": SimpleUploadedFile("copy.pdf", content)}))


def set_address(lab, address):
    typed = {"institution": "Made-up College", "time_zone": "UTC", "public_address": address}
    return client_for(lab.admin).post(reverse("institution"), typed, follow=True)


def test_a_records_qr_code_leads_to_a_page_that_says_valid_and_has_no_marks(lab):
    assert f'value="{SITE}"' in set_address(lab, "lab.example.edu/").content.decode()
    document = lab.sign(marks=MARKS | {"record": Decimal("7.5")})
    pdf = pdf_of(document)
    assert "7.5 / 10" in pdf_pages(pdf)[-1]
    assert scanned(pdf) == [f"{SITE}/verify/{printed(document.code)}/"]
    response = client_for(None).get(scanned(pdf)[0].removeprefix(SITE))
    text = text_of(response)
    for fact in ("Valid.", "Student Owner", "HT101 Heat Transfer Laboratory", "Test incharge, Lab in-charge"):
        assert fact in text
    assert f"Issued on {document.signed_at:%-d %B %Y}" in text
    for private in ("7.5", "25.5", " / ", "Result of"):
        assert private not in text


def test_with_no_address_only_the_code_is_printed_and_the_file_can_be_checked(lab):
    document, other = lab.sign(), lab.sign(lab.partner)
    pdf = pdf_of(document)
    assert printed(document.code) in pdf_pages(pdf)[-1]
    assert scanned(pdf) == []
    for text in (checked(pdf, document.code), checked(pdf)):
        assert "has not been altered" in text
        assert "Student Owner" in text
    altered = pdf[:500] + bytes([pdf[500] ^ 1]) + pdf[501:]
    assert "This file has been altered" in checked(altered, document.code)
    assert "Valid." not in checked(altered, document.code)
    assert "matches no signed document" in checked(altered)
    assert "is a different document" in checked(pdf, other.code)


def test_a_reopened_record_is_withdrawn_then_superseded(lab):
    first, record = lab.sign(), lab.record()
    signing.reopen_record(record=record, version=record.version, reason="A private reason", by=lab.incharge)
    assert "Withdrawn." in page(first.code)
    assert "private reason" not in page(first.code)
    second = lab.sign()
    assert "Superseded." in page(first.code)
    assert "Valid." not in page(first.code)
    assert "Valid." in page(second.code)


@pytest.mark.parametrize(
    ("typed", "answer"),
    [
        ("ab01-cd10-efgh", "Valid."),
        (" ABOl cdIo–EFGH ", "Valid."),
        ("AB01-CD10-EFGJ", "No document issued here has this code"),
        ("AB01-CD10-EFGU", "No code has “U” in it"),
        ("AB01/CD10", "12 letters and digits, and this has 8"),
    ],
)
def test_typed_codes(lab, typed, answer):
    Document.objects.filter(pk=lab.sign().pk).update(code="AB01CD10EFGH")
    assert answer in page(typed)


def test_a_books_signers_are_named(lab):
    signers = [{"name": "Test head", "role": "Head of department", "at": "2026-11-03T10:00:00+05:30"}]
    snapshot = snapshots.letterhead(lab.owner)
    listed = issue(kind="book", student=lab.owner, snapshot=snapshot | {"signers": signers}, by=lab.hod)
    assert "Signed by Test head, Head of department (3 November 2026, 10:00)" in page(listed.code)
    assert "Signed by Test hod" in page(issue(kind="book", student=lab.owner, snapshot=snapshot, by=lab.hod).code)


def test_files_that_cannot_be_checked(lab, monkeypatch):
    monkeypatch.setattr(limits, "PDF_TO_VERIFY", replace(limits.PDF_TO_VERIFY, most_bytes=2**20))
    assert "larger than 1 MB, the most for a PDF to verify" in checked(bytes(2**20 + 1))
    assert "file is empty" in checked(b"")


def test_an_address_with_a_path_is_refused(lab):
    assert f"Give the address of the site alone: {SITE} " in text_of(set_address(lab, f"{SITE}/accounts/login/"))
    assert Institution.current().public_address == ""
