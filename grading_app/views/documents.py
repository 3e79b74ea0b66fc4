"""Downloads of documents of every kind, and the plots and photos of signed records."""

import io
import logging

from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from experiments_app import access as people
from experiments_app.views.photos import photo_response
from experiments_app.views.responses import plot_response
from grading_app import access
from grading_app.documents.record import record_pdf
from grading_app.models import Document
from grading_app.services import files, snapshots

logger = logging.getLogger(__name__)


def file_name(kind: str, snapshot: snapshots.Snapshot, ending: str = "") -> str:
    if kind == Document.Kind.RECORD:
        subject = f"{snapshot['experiment']['number']:02} {snapshot['experiment']['title']}"
    else:
        subject = f"{snapshot['course']['code']} {Document.Kind(kind).label}"
    return slugify(f"{snapshot['student']['roll']} {subject} {ending}") + ".pdf"


def download(request: HttpRequest, document: Document) -> HttpResponseBase:
    """The worker has usually built it by now; if not, the request does."""
    stored = files.built(document).file
    try:
        return FileResponse(stored.open("rb"), filename=file_name(document.kind, document.snapshot))
    except FileNotFoundError:
        logger.error("The stored file of document %s, %s, is missing", document.pk, stored)
        return render(request, "records/file_missing.html", {"document": document}, status=404)


@require_safe
def record_file(request: HttpRequest, student: int, experiment: int) -> HttpResponseBase:
    user = people.user_of(request)
    record = access.record_to_read(user, student, experiment)
    if document := snapshots.signed_document(record):
        return download(request, document)
    snapshot = access.draft_snapshot(user, record)
    return FileResponse(io.BytesIO(record_pdf(snapshot)), filename=file_name(Document.Kind.RECORD, snapshot, "draft"))


@require_safe
def document_file(request: HttpRequest, pk: int) -> HttpResponseBase:
    return download(request, get_object_or_404(access.documents(people.user_of(request)), pk=pk))


@require_safe
def document_photo(request: HttpRequest, pk: int, digest: str) -> HttpResponse:
    readings = get_object_or_404(access.documents(people.user_of(request)), pk=pk).snapshot.get("readings") or {}
    return photo_response({photo["digest"]: photo["file"] for photo in readings.get("photos", ())}.get(digest))


@require_safe
def document_plot(request: HttpRequest, pk: int, digest: str) -> HttpResponse:
    readings = get_object_or_404(access.documents(people.user_of(request)), pk=pk).snapshot.get("readings")
    return plot_response(readings["report"] if readings else None, digest)
