"""Locks, and the worker's recovery of unfinished work, on the real queue."""

import errno
import os
import zipfile
from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db.models import F
from django_tasks_db.models import DBTaskResult

from experiments_app.services import locks
from grading_app.models import Document
from grading_app.services import backlog, books, exports, files, signing
from heatlab_site.serving.worker import Worker
from tests.support.lab import MARKS
from tests.support.threads import at_once

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("blank_pdfs")]


@pytest.fixture(autouse=True)
def drawn(settings, monkeypatch):
    """What has been drawn, in order. The drawing itself is left out, for speed."""
    settings.TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}
    monkeypatch.setattr(Worker, "configure_signals", lambda self: None)
    done = []
    monkeypatch.setitem(files.DRAW, "record", lambda snapshot: done.append("record") or b"%PDF")
    monkeypatch.setattr(books, "book_pdf", lambda snapshot, records: done.append("book") or b"%PDF")
    return done


def sign(lab):
    return signing.sign_record(record=lab.record(), version=0, marks=MARKS, remark="", by=lab.incharge, kind="paper")


def work(*options):
    call_command("db_worker", "--batch", "--no-startup-delay", "--verbosity=0", *options)


def statuses():
    return sorted(DBTaskResult.objects.values_list("status", flat=True))


def let_pass(**time):
    DBTaskResult.objects.update(finished_at=F("finished_at") - timedelta(**time))


def is_free(name):
    def attempt():
        with locks.held(name, wait=False) as taken:
            return taken

    return at_once(attempt, 1)[0]


def test_a_lock_excludes_other_threads_from_its_own_name_only():
    with locks.held("one"):
        assert (is_free("one"), is_free("one"), is_free("other")) == (False, False, True)
    with pytest.raises(KeyError), locks.held("one"):
        raise KeyError
    assert is_free("one")


def test_no_two_threads_are_ever_inside_a_lock():
    count = [0]

    def add():
        for _ in range(50):
            with locks.held("count"):
                seen = count[0]
                os.sched_yield()
                count[0] = seen + 1

    at_once(add, 6)
    assert count == [300]


def test_racing_downloads_draw_a_document_once(lab, drawn):
    pk = sign(lab).pk
    assert at_once(lambda: files.content(Document.objects.get(pk=pk)), 6) == [b"%PDF"] * 6
    work()
    assert drawn == ["record"]


def test_a_worker_does_not_wait_for_a_document_that_another_is_drawing(lab, drawn):
    with locks.held(f"document:{sign(lab).pk}"):
        at_once(lambda: work("--max-tasks=1"), 1)
    assert drawn == []
    work()  # The other gave up.
    assert drawn == ["record"]


def test_what_was_never_queued_is_queued_once_and_documents_go_first(lab, drawn):
    export = exports.start(batch=lab.batch, by=lab.hod)
    exports.start(batch=lab.batch, by=lab.hod)
    sign(lab)
    assert statuses() == ["READY"] * 4
    work("--max-tasks=1")
    assert drawn == ["record"]
    DBTaskResult.objects.all().delete()
    at_once(backlog.recover, 3)
    assert statuses() == ["READY"] * 3
    work()
    export.refresh_from_db()
    assert len(zipfile.ZipFile(export.file).namelist()) == 3
    assert drawn == ["record", "book", "book", "book"]


def test_a_running_task_is_queued_again_only_once_its_worker_is_gone(lab):
    sign(lab)
    DBTaskResult.objects.get().claim("other")
    with locks.held(backlog.worker_lock("other")):
        at_once(backlog.recover, 1)
    assert statuses() == ["RUNNING"]
    backlog.recover()
    assert statuses() == ["FAILED", "READY"]


def test_a_task_that_always_fails_is_tried_ever_less_often(lab, monkeypatch):
    monkeypatch.setitem(files.DRAW, "record", lambda snapshot: 1 / 0)
    sign(lab)
    tries = []
    for minutes in (0, 0, 0, 1, 3, 2, 10, 5, 50, 10, 60):
        let_pass(minutes=minutes)
        work()
        tries.append(len(statuses()))
    assert tries == [1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 7]


def test_finished_tasks_are_forgotten_and_failures_last_longer(lab):
    exports.start(batch=lab.batch, by=lab.hod)
    work()
    DBTaskResult.objects.first().set_failed(ValueError())
    for days, left in ((0, ["FAILED", "SUCCESSFUL", "SUCCESSFUL"]), (2, ["FAILED"]), (6, [])):
        let_pass(days=days)
        backlog.recover()
        assert statuses() == left


def test_an_export_whose_packer_died_is_packed_and_a_lost_book_made_again(lab, drawn, monkeypatch):
    export = exports.start(batch=lab.batch, by=lab.hod)
    with monkeypatch.context() as patch:
        patch.setattr(exports, "_pack", lambda *_: 1 / 0)
        work()
    default_storage.delete(export.items.last().file)
    work()
    export.refresh_from_db()
    assert len(zipfile.ZipFile(export.file).namelist()) == 3
    assert drawn == ["book"] * 4


def test_a_full_disk_is_not_blamed_on_a_students_book(lab, monkeypatch):
    def full(snapshot):
        raise OSError(errno.ENOSPC, "No space left on device")

    sign(lab)
    export = exports.start(batch=lab.batch, by=lab.hod)
    with monkeypatch.context() as patch:
        patch.setitem(files.DRAW, "record", full)
        work()
    assert [item.done for item in export.items.all()] == [False, True, True]
    work()
    export.refresh_from_db()
    assert export.finished_at
    assert exports.problems(export.items.all()) == []
