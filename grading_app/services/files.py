"""The stored PDF of a signed document."""

import hashlib
from collections.abc import Callable
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from experiments_app.services import locks, log
from experiments_app.services.errors import RefusedError
from grading_app.documents.book import book_pdf
from grading_app.documents.certificate import certificate_pdf
from grading_app.documents.record import record_pdf
from grading_app.models import Document
from grading_app.services import sealing


def _book(snapshot: dict[str, Any]) -> bytes:
    keys = [entry["document"] for entry in snapshot["entries"] if entry["document"]]
    return book_pdf(snapshot, {key: content(Document.objects.get(pk=key)) for key in keys})


DRAW: dict[str, Callable[[dict[str, Any]], bytes]] = {
    Document.Kind.RECORD: record_pdf,
    Document.Kind.CERTIFICATE: certificate_pdf,
    Document.Kind.BOOK: _book,
}


def content(document: Document) -> bytes:
    """Its PDF, if that is still the one that was stored."""
    name = str(built(document).file)
    try:
        with default_storage.open(name) as file:
            pdf: bytes = file.read()
    except OSError as error:
        raise RefusedError(f"Its stored file, {name}, is missing or cannot be read.") from error
    if hashlib.sha256(pdf).hexdigest() != document.file_digest:
        raise RefusedError(f"Its stored file, {name}, has been altered.")
    return pdf


def built(document: Document, *, wait: bool = True) -> Document:
    """The document with its PDF in storage, drawn once. Without `wait`, it is left to anyone who is drawing it."""
    if not document.file:
        with locks.held(f"document:{document.pk}", wait=wait) as ours:
            document.refresh_from_db(fields=["file", "file_digest"])
            if ours and not document.file:
                _build(document)
    return document


def _build(document: Document) -> None:
    pdf = DRAW[document.kind](document.snapshot)
    if document.kind != Document.Kind.RECORD:
        pdf = sealing.sealed(pdf)
    name = default_storage.save(f"documents/{document.student_id}/{document.pk}.pdf", ContentFile(pdf))
    if not _keep(document, name, hashlib.sha256(pdf).hexdigest()):
        default_storage.delete(name)
    document.refresh_from_db(fields=["file", "file_digest"])


@log.change()
def _keep(document: Document, name: str, digest: str) -> bool:
    """False if it already has a file. `check_records` holds the file to the digest in this line of the log."""
    if not Document.objects.filter(pk=document.pk, file="").update(file=name, file_digest=digest):
        return False
    log.write(None, "built the PDF", f"document:{document.pk}", file=name, digest=digest)
    return True
