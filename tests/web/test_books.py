"""Record books and a batch's ZIP, read back from their files."""

import io
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import timedelta
from pathlib import Path

import pikepdf
import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection, connections
from django.urls import reverse
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from experiments_app.models import Department, Experiment, LogEntry, Student
from experiments_app.services import locks
from grading_app.models import Document, Scheme
from grading_app.services import backlog, books, certificates, exports, files, signing
from tests.support.lab import MARKS, client_for
from tests.support.reading import bytes_of, pdf_pages, pdf_text, text_of


def sign_on_paper(lab, student=None, experiment=None, remark=""):
    record = lab.record(student, experiment)
    return signing.sign_record(
        record=record, version=record.version, marks=MARKS, remark=remark, by=lab.incharge, kind="paper"
    )


def certify(lab):
    lab.batch.days.create(date="2026-08-03").attendance.create(student=lab.owner, status="present")
    certificates.endorse(student=lab.owner, by=lab.incharge)
    certificates.countersign(student=lab.owner, by=lab.hod)


def book(lab):
    return bytes_of(client_for(lab.owner).get(reverse("book", args=[lab.owner.pk])))


def issued(lab):
    return list(lab.owner.documents.filter(kind="book").values_list("status", flat=True))


def test_the_index_and_bookmarks_lead_to_each_signed_record(lab):
    """The mission runs over a page, so the front pages are not of their usual length."""
    Department.objects.update(vision="To <b>see</b> far.", mission="\n\n".join(f"Aim {n}." for n in range(50)))
    unsigned, last = lab.add("vemu/lagged-pipe"), lab.add("vemu/pin-fin")
    lab.hand_in(experiment=unsigned)
    signed = {lab.experiment: lab.sign(), last: sign_on_paper(lab, experiment=last, remark="Neat work")}
    pages = pdf_pages(pdf := book(lab))
    index = next(page for page in pages if "Signed on Page Remarks" in page)
    starts = [int(number) for number in re.findall(r"\d{4} (\d+)\b(?! [A-Z][a-z]+ \d{4})", index)]
    for start, document in zip(starts, signed.values(), strict=True):
        record = pdf_pages(files.content(document))
        held = [re.sub(r" ?Book page \d+", "", page) for page in pages[start - 1 : start - 1 + len(record)]]
        assert [sorted(page.split()) for page in held] == [sorted(page.split()) for page in record]
    assert len(pages) == starts[1]
    assert all(re.findall(r"Book page (\d+)", page) == [str(n)] for n, page in enumerate(pages[1:], 2))
    with pikepdf.open(io.BytesIO(pdf)) as opened, opened.open_outline() as outline:
        marks = {item.title: pikepdf.Page(item.destination[0]).index + 1 for item in outline.root}
    assert [marks[f"{experiment.number}. {experiment.title}"] for experiment in signed] == starts
    front = " ".join(pages[: starts[0] - 1])
    for words in (
        "To <b>see</b> far.",
        "Not yet signed",
        "Neat work",
        "8.5 9 5 4 26.5 / 30",
        "(provisional) 26.5 / 30",
    ):
        assert words in front
    assert ["DRAFT" in page for page in pages] == [n < starts[0] for n in range(1, len(pages) + 1)]
    assert issued(lab) == []


def test_a_certified_book_is_issued_once_and_anew_only_when_it_changes(lab):
    lab.sign()
    certify(lab)
    first = book(lab)
    assert "DRAFT" not in pdf_text(first)
    document = Document.objects.get(kind="book")
    assert document.code in pdf_pages(first)[0].replace("-", "").replace(" ", "")
    assert document.signed_by == lab.hod
    assert LogEntry.objects.get(action="issued the record book").detail["digest"] == document.digest

    Experiment.objects.update(rig=lab.experiment.rig | {"constants": {}}, title="Another rig")
    assert book(lab) == first
    assert issued(lab) == ["valid"]

    Department.objects.update(vision="A new vision.")
    second = pdf_pages(book(lab))
    assert "A new vision." in second[1]
    assert "Another rig" not in " ".join(second)
    assert issued(lab) == ["superseded", "valid"]

    signing.reopen_record(record=lab.record(), version=lab.record().version, reason="A slip", by=lab.incharge)
    assert "DRAFT" in pdf_pages(book(lab))[0]
    assert issued(lab) == ["superseded", "withdrawn"]


@pytest.mark.django_db(transaction=True)
def test_those_who_ask_at_once_get_one_book(lab, monkeypatch):
    monkeypatch.setattr(files, "built", lambda document: document)
    sign_on_paper(lab)
    certify(lab)

    def ask(pk):
        try:
            return books.issued(Student.objects.get(pk=pk)).code
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(ask, [lab.owner.pk] * 4))) == 1
    assert issued(lab) == ["valid"]


def test_a_bad_record_is_named_and_stops_nothing(lab, tmp_path):
    bad = files.built(sign_on_paper(lab))
    sign_on_paper(lab, experiment=lab.add("vemu/pin-fin"))
    certify(lab)
    Path(bad.file.path).write_bytes(b"Not a PDF")
    named = f"21XX0301 Student Owner: Experiment 1, {lab.experiment.title}, is left out."
    client = client_for(lab.hod)
    page = text_of(client.post(reverse("books", args=[lab.batch.pk]), follow=True))
    assert "3 of 3 books" in page
    assert named in page
    archive = zipfile.ZipFile(io.BytesIO(bytes_of(client.get(reverse("books-zip", args=[lab.batch.pk])))))
    names = [f"21XX030{n}-student-{who}-book.pdf" for n, who in enumerate(("owner", "partner", "stranger"), 1)]
    assert archive.namelist() == [*names, "PROBLEMS.txt"]
    assert named in archive.read("PROBLEMS.txt").decode()
    pages = pdf_pages(archive.read(names[0]))
    assert "Left out" in " ".join(pages)
    assert "Experiment 2" in pages[-1]
    assert issued(lab) == []
    with pytest.raises(CommandError, match=re.escape(named)):
        call_command("export_records", "me-a", tmp_path / "new")
    assert sorted(path.name for path in (tmp_path / "new").iterdir()) == names


def test_an_export_shows_its_progress_and_resumes(lab, monkeypatch):
    drawn = []

    def draw(student):
        drawn.append(student)
        if student == lab.partner:
            raise ValueError
        return books.Book(b"%PDF")

    monkeypatch.setattr(books, "book_of", draw)
    export = lab.batch.exports.create(asked_by=lab.hod, asked_at="2026-08-03T10:00Z")
    first, *_ = [export.items.create(student=student) for student in lab.batch.students.all()]
    exports.advance(first.pk)
    client, url = client_for(lab.incharge), reverse("books", args=[lab.batch.pk])
    assert "1 of 3 books done" in text_of(page := client.get(url))
    assert b'http-equiv="refresh"' in page.content
    page = client.post(url, follow=True)
    exports.advance(first.pk)
    assert drawn == [lab.owner, lab.partner, lab.stranger]
    assert "2 of 3 books" in text_of(page)
    assert "Student Partner: The book could not be made." in text_of(page)
    assert b'http-equiv="refresh"' not in page.content
    client.post(url)
    assert default_storage.listdir("exports")[1] == [f"books-{lab.batch.exports.get().pk}.zip"]


def test_file_names_are_safe_and_distinct():
    cast = [("../007/A", "Zoë: <x>"), ("007 a", "Zoe x"), ("౧", "రాము")]
    names = books.file_names(Student(pk=pk, roll=roll, name=name) for pk, (roll, name) in enumerate(cast, 1))
    assert names == {1: "007-A-zoe-x-book-1.pdf", 2: "007-a-zoe-x-book-2.pdf", 3: "book.pdf"}


def test_the_command_names_an_unknown_batch(lab, tmp_path):
    with pytest.raises(CommandError, match=r"No batch has the code “ME-Z”\. The codes are: ME-A, ME-B"):
        call_command("export_records", "ME-Z", tmp_path)


def test_a_new_certificate_supersedes_the_book_that_holds_the_old_one(lab):
    sign_on_paper(lab)
    certify(lab)
    book(lab)
    sign_on_paper(lab, experiment=lab.add("vemu/pin-fin"))
    certificates.endorse(student=lab.owner, by=lab.incharge)
    certificates.countersign(student=lab.owner, by=lab.hod)
    assert issued(lab) == ["superseded"]


def test_a_book_verifies_as_out_of_date_as_soon_as_its_contents_change(lab, client):
    def answer():
        return text_of(client.get(reverse("verify-code", args=[document.code])))

    second = lab.add("vemu/pin-fin")
    Scheme.objects.update_or_create(course=lab.course, defaults={"certificate_needs": 1})
    sign_on_paper(lab)
    certify(lab)
    document = books.issued(Student.objects.get(pk=lab.owner.pk))
    assert "Valid." in answer()
    sign_on_paper(lab, experiment=second)
    assert "Out of date." in answer()
    assert issued(lab) == ["valid"]  # Looking changed nothing.
    books.issued(lab.owner)
    assert "Superseded." in answer()


def test_an_export_that_no_worker_takes_up_says_what_to_do(lab):
    def stopped():
        return "heatlab db_worker" in text_of(client_for(lab.hod).get(reverse("books", args=[lab.batch.pk])))

    now = timezone.now()
    export, earlier = lab.batch.exports.create(asked_by=lab.hod, asked_at=now), now - timedelta(minutes=10)
    assert not stopped()
    export.asked_at = earlier
    export.save()
    assert stopped()
    task = DBTaskResult.objects.create(args_kwargs={}, status="RUNNING", worker_ids=["w"], run_after=earlier)
    assert stopped()  # Its worker holds no lock, so it has died.
    with ThreadPoolExecutor(1) as worker, ExitStack() as holding:
        worker.submit(holding.enter_context, locks.held(backlog.worker_lock("w"))).result()
        while_busy = stopped()
        worker.submit(holding.close).result()
        worker.submit(connections.close_all).result()
    assert not while_busy
    task.status, task.finished_at = "SUCCESSFUL", now
    task.save()
    assert not stopped()
