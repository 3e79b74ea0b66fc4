"""The bonafide certificate, from what is missing to its withdrawal."""

import re

import pytest
from django.urls import reverse

from experiments_app.logins import idle
from experiments_app.models import Attendance, LogEntry
from experiments_app.services.errors import RefusedError
from grading_app.models import Document, Endorsement, Scheme
from grading_app.services import certificates, signing
from grading_app.services.issuing import issue
from tests.support.lab import PASSWORD, client_for
from tests.support.marks import batch_page, signed, study
from tests.support.reading import bytes_of, pdf_pages, text_of
from tests.web.test_scheme import save


def opened(lab, who):
    """Returns a way to press a button on the page as it is now."""
    client, url = client_for(who), reverse("certificates", args=[lab.batch.pk])
    shown = dict(re.findall(r'name="((?:hod|incharge)-\d+)" value="(\w+)"', client.get(url).content.decode()))
    return lambda button, **more: text_of(client.post(url, shown | {"sign": button} | more, follow=True))


def home(who):
    return text_of(client_for(who).get(reverse("home")))


def attend(lab, *statuses):
    for status in statuses:
        day = lab.batch.days.create(date=f"2020-01-{lab.batch.days.count() + 1:02}")
        Attendance.objects.create(day=day, student=lab.owner, status=status)


def issued(lab):
    certificates.endorse(student=lab.owner, by=lab.incharge)
    return certificates.countersign(student=lab.owner, by=lab.hod)


def test_ten_completed_and_three_days_in_four_are_just_enough(lab):
    others = study(lab, 11)
    for experiment, kind in zip(others, ["online"] * 5 + ["paper"] * 4 + ["absent", "excused"], strict=True):
        signed(lab.owner, experiment, 20, kind=kind)
    attend(lab, "present", "present", "absent", "excused")
    missing = "1 more experiment must be completed and signed (9 of 10 so far). Attendance is 66.6%, below the 75%"
    assert missing in home(lab.owner)
    assert missing in batch_page(lab, "certificates")
    with pytest.raises(RefusedError, match="9 of 10"):
        certificates.endorse(student=lab.owner, by=lab.incharge)
    signed(lab.owner, lab.experiment, 20)
    attend(lab, "present")
    snapshot = issued(lab).snapshot
    assert (snapshot["completed"], snapshot["prescribed"], snapshot["attendance"]) == (list(range(1, 11)), 12, "75")


def test_the_incharge_and_then_the_hod_sign_one_or_all(lab):
    for student in (lab.owner, lab.partner):
        signed(student, lab.experiment, 20)
    with pytest.raises(RefusedError, match="must sign first"):
        certificates.countersign(student=lab.owner, by=lab.hod)
    with pytest.raises(RefusedError, match="Only an in-charge"):
        certificates.endorse(student=lab.owner, by=lab.hod)
    assert "You signed 1 certificate." in opened(lab, lab.incharge)(f"incharge:{lab.partner.pk}")
    assert Endorsement.objects.get().student == lab.partner
    opened(lab, lab.incharge)("incharge:all")
    with pytest.raises(RefusedError, match="Only the head"):
        certificates.countersign(student=lab.owner, by=lab.other_hod)
    assert f"2 certificates of {lab.batch} are waiting for your signature" in home(lab.hod)
    press = opened(lab, lab.hod)
    assert "Issued 2 of 3" in press("hod:all")
    assert "21XX0301 was not signed. The certificate is already issued." in press("hod:all")
    assert "waiting for your signature" not in home(lab.hod)
    assert "Open your certificate" in home(lab.owner)
    assert LogEntry.objects.filter(action="countersigned the certificate").count() == Document.objects.count() == 2


def test_a_signature_holds_only_for_the_facts_that_were_seen(lab):
    signed(lab.owner, lab.experiment, 20)
    press = opened(lab, lab.incharge)
    attend(lab, "present", "present", "present")
    assert "The facts changed after you opened the page" in press("incharge:all")
    certificates.endorse(student=lab.owner, by=lab.incharge)
    attend(lab, "absent")
    with pytest.raises(RefusedError, match="they must sign again"):
        certificates.countersign(student=lab.owner, by=lab.hod)
    assert "waiting for your signature" in home(lab.incharge)
    assert "waiting for your signature" not in home(lab.hod)
    first = issued(lab)
    attend(lab, "present")
    assert certificates.valid_certificate(lab.owner) == first
    assert issued(lab).snapshot["attendance"] == "80"
    assert [document.status for document in Document.objects.all()] == ["superseded", "valid"]


def test_after_an_idle_spell_signing_needs_the_password(lab, monkeypatch):
    signed(lab.owner, lab.experiment, 20)
    monkeypatch.setattr(idle, "IDLE_SECONDS", -1)
    press = opened(lab, lab.incharge)
    assert "Type your password to sign." in press("incharge:all")
    assert "You signed 1 certificate." in press("incharge:all", password=PASSWORD)


def test_reopening_withdraws_the_certificate_and_book_and_drops_the_endorsement(lab):
    record = signed(lab.owner, lab.experiment, 20, kind="paper")
    issue(kind="book", student=lab.owner, snapshot=issued(lab).snapshot, by=lab.hod)
    attend(lab, "present")
    certificates.endorse(student=lab.owner, by=lab.incharge)
    signing.reopen_record(record=record, version=record.version, reason="Wrong student", by=lab.incharge)
    assert [document.status for document in Document.objects.all()] == ["withdrawn", "withdrawn"]
    assert not Endorsement.objects.exists()
    assert "(0 of 1 so far)" in home(lab.owner)


def test_the_pdf_is_one_page_and_a_draft_until_issued(lab):
    rules = text_of(save(lab, {"certificate_needs": "1", "external_examiner": "on"}))
    assert "needs 1 completed experiment" in rules
    assert Scheme.objects.get().external_examiner
    study(lab, 1)
    signed(lab.owner, lab.experiment, 20)
    client, url = client_for(lab.owner), reverse("certificate", args=[lab.owner.pk])
    [draft] = pdf_pages(bytes_of(client.get(url)))
    assert "DRAFT: not issued" in draft
    issued(lab)
    response = client.get(url)
    [page] = pdf_pages(bytes_of(response))
    assert "21xx0301-ht101-bonafide-certificate.pdf" in response["Content-Disposition"]
    for words in ("Student Owner", "1 of the 2 experiments", "Test incharge", "Test hod", "External examiner"):
        assert words in page
    assert "DRAFT" not in page
    assert "Internal examiner" not in page


def test_the_hod_enters_the_departments_statements(lab):
    client, url = client_for(lab.hod), reverse("vision", args=[lab.department.pk])
    assert url in client.get(reverse("home")).content.decode()
    page = client.post(url, {"vision": "Sound <b>engineers</b>", "objectives": "One\r\nTwo"}, follow=True)
    assert "Sound <b>engineers</b>" in text_of(page)
    lab.department.refresh_from_db()
    assert (lab.department.mission, lab.department.objectives) == ("", "One\nTwo")
