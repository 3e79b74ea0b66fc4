"""Each change made behind Heatlab's back is found and named."""

import hashlib
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path

import pytest
from django.core.files.storage import default_storage
from django.db import connection, transaction

from experiments_app.models import Attendance, LabDay, LogEntry, LogHead, ObservationSet, Photo, Student
from experiments_app.services import log, places
from grading_app.audit.report import audit
from grading_app.models import Document, EndExam, Endorsement, Extension, Record, Scheme
from grading_app.services import signing
from tests.support.audit import play_a_term, said
from tests.support.lab import MARKS

OWNER, PARTNER, STRANGER = (f"ME-A, 21XX030{n}" for n in (1, 2, 3))


@pytest.fixture
def term(lab):
    play_a_term(lab)
    assert said() == []
    lab.wall = f"experiment 1 ({lab.experiment.title})"
    return lab


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def after_update(rows, **values):
    with undone():
        assert rows.update(**values)
        return said()


def after_delete(*querysets):
    with undone():
        for rows in querysets:
            rows.delete()
        return said()


def test_a_signed_record(term):
    record, where = Record.objects.filter(student=term.owner), f"{OWNER}, {term.wall}: "
    for values, words in [
        ({"total": 29}, "The total is 29, and should be 26.5."),
        ({"marks": record.get().marks | {"viva": "5"}}, "The mark (viva) is 5, and should be 4."),
        ({"maximum": 27}, "The record’s maximum is 27, and should be 30."),
        ({"penalty": 2}, "The penalty for lateness is 2, and should be 0."),
        ({"state": "draft"}, "The record’s status is draft, and should be signed."),
        ({"kind": "excused"}, "The kind of record is excused, and should be online."),
        ({"result": "A new one."}, "The result is “A new one.”, and should be “Result of 21XX0301.”."),
    ]:
        assert after_update(record, **values) == [where + words]
    (moved,) = after_update(record, student=term.stranger)
    assert moved.startswith(f"{where}The record’s student is “21XX0303")


def test_a_record_that_is_not_yet_signed(term):
    record, where = term.record(term.partner), f"{PARTNER}, {term.wall}: "
    signing.save_marks(record=record, version=record.version, marks={"viva": MARKS["viva"]}, by=term.incharge)
    rows = Record.objects.filter(pk=record.pk)
    assert after_update(rows, marks={"viva": "5"}) == [f"{where}The mark (viva) is 5, and should be 4."]
    assert after_update(rows, state="signed", total=30) == [
        f"{where}The record’s status is signed, and should be submitted.",
        f"{where}The total is 30, and should be blank.",
    ]
    assert "The time of handing in is" in after_update(rows, submitted_at=record.submitted_at - timedelta(days=2))[0]
    assert after_delete(rows) == [f"{where}Record {record.pk} has been deleted. It was submitted."]
    Record.objects.create(student=term.stranger, experiment=term.experiment, state="signed")
    assert said() == [f"{STRANGER}, {term.wall}: The record’s status is signed, and should be draft."]


def test_signing_does_not_vouch_for_work_altered_since_it_was_handed_in(term):
    Record.objects.filter(student=term.partner).update(discussion="Better.")
    term.sign(term.partner)
    assert said() == [f"{PARTNER}, {term.wall}: The discussion is Better., and should be “Discussion of 21XX0302.”."]


def test_end_marks_students_and_the_scheme(term):
    exams, mark = EndExam.objects.all(), "The end-examination mark is"
    assert after_update(exams, mark=65) == [f"{OWNER}: {mark} 65, and should be 52.5."]
    assert after_delete(exams) == [f"{OWNER}: {mark} blank, and should be 52.5."]
    added = places.add_student(batch=term.batch, details=places.Details("21XX0304", "Late"), link=False, by=None)
    assert after_update(Student.objects.filter(pk=added.pk), roll="21XX0399") == [
        "ME-A, 21XX0399: The roll number is 21XX0399, and should be 21XX0304."
    ]
    EndExam.objects.create(student=term.partner, mark=70)
    Endorsement.objects.create(student=term.partner, facts={}, signed_by=term.incharge, signed_at=term.book.signed_at)
    Extension.objects.create(student=term.partner, experiment=term.experiment, until=date(2031, 1, 5))
    Scheme.objects.create(course=term.course, pass_end=20)
    assert said() == [
        "In the scheme of HT101 Heat Transfer Laboratory, “pass end” is 20, and should be 35.",
        f"{PARTNER}: {mark} 70, and should be blank.",
        f"{PARTNER}: The in-charge’s signature on the certificate has been inserted.",
        f"{PARTNER}, {term.wall}: The extended due date is 2031-01-05, and should be blank.",
    ]


def test_attendance(term):
    absence, words = Attendance.objects.filter(student=term.stranger), f"{STRANGER}: The attendance on {term.day} is"
    assert after_update(absence, status="present") == [f"{words} present, and should be absent."]
    assert after_delete(absence) == [f"{words} blank, and should be absent."]
    assert after_update(LabDay.objects.all(), make_up=True) == [
        f"ME-A: For the lab day of {term.day}, the mark of a make-up day is yes, and should be no."
    ]
    gone = after_delete(Attendance.objects.all(), LabDay.objects.all())
    assert (gone[0], len(gone)) == (f"ME-A: The lab day of {term.day} has been deleted.", 4)
    term.batch.days.create(date=date(2026, 8, 3)).attendance.create(student=term.owner, status="present")
    assert said() == [f"{OWNER}: The attendance on 03 Aug 2026 is present, and should be blank."]


def test_submitted_readings(term):
    rows = ObservationSet.objects.all()
    readings = rows.get()
    where = f"{OWNER}, {term.wall}: Readings {readings.pk}. "
    readings.sheet["tables"]["runs"]["T2"][1] = "75.0"
    readings.rig["dimensions"]["diameter"]["value"] = 250.0
    assert after_update(rows, sheet=readings.sheet) == [
        f"{where}The submitted sheet (tables, runs, T2, row 2) is 75.0, and should be 80.0."
    ]
    assert after_update(rows, report=readings.report | {"version": 9}) == [
        f"{where}The stored working has been altered."
    ]
    assert after_update(rows, rig=readings.rig)[0].startswith(f"{where}The rig ")
    assert after_update(rows, state="draft") == [f"{where}The status is draft, and should be approved."]
    readings.participants.add(term.stranger)
    assert said() == [f"{STRANGER}, {term.wall}: Readings {readings.pk}. The student has been put on them."]


def test_documents(term):
    document, rows = term.document, Document.objects.filter(pk=term.document.pk)
    where = f"{OWNER}, {term.wall}: Document {document.pk}, the signed record"
    forged = document.snapshot | {"marks": document.snapshot["marks"] | {"total": "30"}}
    total = f"{where}. Its total is 30, and should be 26.5."
    assert after_update(rows, snapshot=forged) == [f"{where}. Its snapshot has been altered.", total]
    assert after_update(rows, snapshot=forged, digest=log.digest_of(forged)) == [
        f"{where}. Its snapshot has been altered, and its digest made to match.",
        total,
    ]
    assert after_update(rows, snapshot=[]) == [f"{where}. Its snapshot has been altered."]
    assert after_update(rows, status="withdrawn") == [f"{where}. Its status is withdrawn, and should be valid."]
    assert after_update(rows, code="A" * 12) == [f"{where}. Its code is AAAAAAAAAAAA, and should be {document.code}."]
    assert after_delete(rows) == [f"{where}, has been deleted."]
    assert after_delete(Document.objects.filter(kind="book")) == [
        f"{OWNER}: Document {term.book.pk}, the record book, has been deleted."
    ]
    copy = term.certificate
    copy.pk, copy.student, copy.code = None, term.stranger, "B" * 12
    copy.save()
    (inserted,) = said()
    assert inserted.startswith(f"{STRANGER}: Document {copy.pk}, the certificate. It has been inserted")


def test_stored_pdfs(term):
    rows, name = Document.objects.filter(pk=term.document.pk), term.document.file.name
    where, path = (
        f"{OWNER}, {term.wall}: Document {term.document.pk}, the signed record. ",
        Path(default_storage.path(name)),
    )
    swapped = after_update(rows, file=term.book.file.name, file_digest=term.book.file_digest)
    assert swapped[0] == f"{where}Its PDF’s name is {term.book.file.name}, and should be {name}."
    path.write_bytes(b"%PDF forged")
    digest = hashlib.sha256(b"%PDF forged").hexdigest()
    altered = f"{where}Its PDF, {name}, has been altered or replaced: its SHA-256 begins {digest[:12]}"
    assert [line[: len(altered)] for line in said()] == [altered]
    assert after_update(rows, file_digest=digest)[-1].startswith(altered)
    path.unlink()
    assert said() == [f"{where}Its PDF, {name}, is missing."]


def test_a_pdf_put_in_the_place_of_one_not_yet_built(lab, settings):
    settings.TASKS = {"default": {"BACKEND": "django_tasks.backends.dummy.DummyBackend"}}
    lab.sign()
    assert said() == []
    Document.objects.update(file="documents/mine.pdf", file_digest="0" * 64)
    (words,) = said()
    assert words.endswith("Its PDF, documents/mine.pdf, was not built by Heatlab.")


def test_photos(term):
    photo, path = term.photo, Path(default_storage.path(term.photo.file.name))
    where = f"{OWNER}, {term.wall}: Readings {photo.observations_id}. Photo {photo.pk}"
    assert after_delete(Photo.objects.all()) == [f"{where} has been deleted."]
    assert after_update(Photo.objects.all(), removed=True) == [f"{where}’s mark of removal is yes, and should be no."]
    path.write_bytes(b"another")
    for words in (said(), after_update(Photo.objects.all(), digest=hashlib.sha256(b"another").hexdigest())):
        assert words[-1].startswith(f"{where}, {photo.file.name}, has been altered or replaced")
    path.unlink()
    assert said() == [f"{where}, {photo.file.name}, is missing."]


def test_a_log_line_edited_or_deleted(term):
    rows = LogEntry.objects.filter(action="signed the record")
    line = rows.get()
    with undone():
        Record.objects.filter(student=term.owner).update(total=30)
        (edited,) = after_update(rows, detail=line.detail | {"stored": line.detail["stored"] | {"total": "30"}})[:1]
    assert edited.startswith(
        f"{OWNER}, {term.wall}: Log line {line.pk} (Test incharge signed the record) has been altered"
    )
    assert f"line {line.pk} before it has been deleted" in after_delete(rows)[0]
    assert "does not follow" in after_delete(LogEntry.objects.filter(pk=LogEntry.objects.first().pk))[0]
    assert after_delete(LogEntry.objects.all())[0] == "The log’s lines have all been deleted."
    for detail in ([], {}, {"stored": 3, "document": "x"}):
        assert any(
            words.startswith(f"{OWNER}, {term.wall}: Cannot check") for words in after_update(rows, detail=detail)
        )


def test_the_last_line_deleted_shows_even_after_more_are_written(term):
    places.leave(student=term.stranger, on=term.day.date, by=term.incharge)
    Student.objects.update(left_on=None)
    last = LogEntry.objects.last()
    LogEntry.objects.filter(pk=last.pk).delete()
    assert said() == [f"The log’s lines after line {last.pk - 1} have been deleted, or that line rewritten."]
    assert "latest line has been deleted" in after_delete(LogHead.objects.all())[0]
    term.sign(term.partner)
    (words,) = said()
    assert f"line {last.pk} before it has been deleted" in words


def test_a_log_line_inserted_with_a_digest_that_follows(term):
    last = LogEntry.objects.last()
    line = LogEntry(at=last.at, actor_name="Test hod", action="answered the query", subject=term.record().subject)
    line.digest = log.line_digest(line, last.digest)
    line.save()
    assert said() == [f"The log’s lines after line {last.pk} have been inserted: that is the last that Heatlab wrote."]
    term.sign(term.partner)
    assert said() == [f"{OWNER}, {term.wall}: Log line {line.pk} (Test hod answered the query) has been inserted."]


def test_only_a_noted_digest_shows_a_log_that_was_wholly_rewritten(term):
    noted = audit().latest_digest
    term.sign(term.partner)
    assert audit([noted]).findings == []
    EndExam.objects.update(mark=70)
    previous = ""
    for line in list(LogEntry.objects.all()):
        if line.action == "changed the end-examination mark":
            line.detail["new"] = "70"
        previous = line.digest = log.line_digest(line, previous)
        line.save()
    LogHead.objects.update(digest=previous)
    assert said() == []
    (finding,) = audit([noted]).findings
    assert finding.problem.startswith(f"The digest {noted} is not in the log")


def test_a_value_of_the_wrong_type_is_named_and_the_rest_is_still_checked(term):
    if connection.vendor != "sqlite":
        pytest.skip("only SQLite will store one")
    with connection.cursor() as cursor:
        cursor.execute("UPDATE grading_app_record SET total = 'full' WHERE state = 'signed'")
        cursor.execute("UPDATE grading_app_record SET penalty = 1 WHERE state = 'submitted'")
        cursor.execute("UPDATE experiments_app_logentry SET at = '2026-13-45 00:00' WHERE action = 'added a lab day'")
    line, unreadable, other = said()
    assert "(Test incharge added a lab day)" in line
    assert unreadable.startswith(f"{OWNER}, {term.wall}: Cannot check record:")
    assert other == f"{PARTNER}, {term.wall}: The penalty for lateness is 1, and should be 0."
