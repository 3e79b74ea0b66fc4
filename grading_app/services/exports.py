"""A batch's books as one ZIP. Every step can be repeated, and raced, without harm."""

import shutil
import tempfile
import zipfile
from collections.abc import Iterable
from typing import IO, Any

from django.core.files.base import ContentFile, File
from django.core.files.storage import default_storage
from django.db import transaction

from experiments_app.models import Batch, User
from experiments_app.services import clock, locks, log
from experiments_app.services.errors import RefusedError
from grading_app import tasks
from grading_app.models import Export, ExportItem
from grading_app.services import backlog, books


def start(*, batch: Batch, by: User) -> Export:
    """If one is under way, whatever of it is not in the queue is queued again instead."""
    export = _under_way(batch, by)
    backlog.queue(tasks.export_book, export.items.values_list("pk", flat=True))
    return export


@log.change()
def _under_way(batch: Batch, by: User) -> Export:
    if not batch.students.exists():
        raise RefusedError("This batch has no students yet, so there are no books to make.")
    if export := batch.exports.filter(finished_at=None).last():
        return export
    export = batch.exports.create(asked_by=by, asked_at=clock.now())
    ExportItem.objects.bulk_create(ExportItem(export=export, student=student) for student in batch.students.all())
    log.write(by, "exported the record books", f"batch:{batch.pk}")
    return export


def advance(pk: int) -> None:
    """Makes one item's book. Whoever makes the last one packs the ZIP. What another has in hand is left to them."""
    export = Export.objects.filter(items=pk, finished_at=None).first()
    if export is None:
        return
    _make_once(pk, wait=False)
    if not export.items.filter(done=False).exists():
        with locks.held(f"export:{export.pk}", wait=False) as ours:
            if ours and Export.objects.filter(pk=export.pk, finished_at=None).exists():
                _finish(export)


def problems(items: Iterable[ExportItem]) -> list[str]:
    return [f"{item.student}: {problem}" for item in items for problem in item.problems]


def _make_once(pk: int, *, wait: bool) -> None:
    with locks.held(f"export-item:{pk}", wait=wait) as ours:
        item = ExportItem.objects.filter(pk=pk, export__finished_at=None).select_related("student").first()
        if ours and item and (not item.done or _is_lost(item)):
            _make(item)


def _is_lost(item: ExportItem) -> bool:
    """A finished export has cleared its books away, and may have done so just now."""
    gone = bool(item.file) and not default_storage.exists(item.file)
    return gone and Export.objects.filter(pk=item.export_id, finished_at=None).exists()


def _make(item: ExportItem) -> None:
    book = books.attempt(item.student)
    name = _store(f"exports/{item.pk}.pdf", ContentFile(book.pdf)) if book.pdf else ""
    ExportItem.objects.filter(pk=item.pk).update(done=True, file=name, problems=book.problems)


def _finish(export: Export) -> None:
    for item in filter(_is_lost, export.items.all()):
        _make_once(item.pk, wait=True)
    items = list(export.items.select_related("student"))
    with tempfile.TemporaryFile() as packed:
        _pack(items, packed)
        name = _store(f"exports/books-{export.pk}.zip", File(packed))
    with transaction.atomic():
        Export.objects.filter(pk=export.pk).update(file=name, finished_at=clock.now())
        earlier = export.batch.exports.filter(pk__lt=export.pk)
        spare = [*earlier.values_list("file", flat=True), *(item.file for item in items)]
        earlier.delete()
    _discard(spare)


def _store(name: str, content: "File[Any]") -> str:
    default_storage.delete(name)  # A dead worker may have stored it, and not lived to say so.
    return default_storage.save(name, content)


def _pack(items: list[ExportItem], into: IO[bytes]) -> None:
    """A piece at a time, so that memory does not grow with the batch."""
    names, now = books.file_names(item.student for item in items), clock.today().timetuple()[:6]
    with zipfile.ZipFile(into, "w") as archive:
        for item in items:
            if item.file:
                member = zipfile.ZipInfo(names[item.student_id], now)
                member.external_attr = 0o644 << 16
                with default_storage.open(item.file) as book, archive.open(member, "w") as packed:
                    shutil.copyfileobj(book, packed)
        if found := problems(items):
            archive.writestr("PROBLEMS.txt", "\n".join(found) + "\n")


def _discard(names: Iterable[str]) -> None:
    for name in filter(None, names):
        default_storage.delete(name)
