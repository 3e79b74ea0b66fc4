"""The baselines. They stand behind the same login and middleware as every page."""

from typing import Any
from unittest.mock import patch

from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.test.utils import CaptureQueriesContext
from django.urls import path, resolve

from experiments_app.models import Institution, Student
from experiments_app.plots import draw
from experiments_app.services import reports
from grading_app.documents.book import book_pdf
from grading_app.documents.record import record_pdf
from grading_app.models import Document, Export
from grading_app.services import book_contents, certificates
from heatlab_site import urls


def bare(request: HttpRequest) -> HttpResponse:
    """One query, and no template."""
    return HttpResponse(str(Institution.objects.count()))


def _from_nothing(document: int) -> bytes:
    with patch.object(reports, "drawing", draw.svg):
        return record_pdf(Document.objects.get(pk=document).snapshot)


def drawn_record(request: HttpRequest, pk: int) -> HttpResponse:
    return HttpResponse(_from_nothing(pk), content_type="application/pdf")


def drawn_book(request: HttpRequest, pk: int) -> HttpResponse:
    student = Student.objects.get(pk=pk)
    certificate = certificates.valid_certificate(student)
    assert certificate is not None
    snapshot = book_contents.contents(student, certificate.snapshot)
    records = {entry["document"]: _from_nothing(entry["document"]) for entry in snapshot["entries"]}
    return HttpResponse(book_pdf(snapshot, records), content_type="application/pdf")


def queries(request: HttpRequest) -> HttpResponse:
    """How many the view at ?path= makes."""
    match = resolve(request.GET["path"])
    with CaptureQueriesContext(connection) as made:
        match.func(request, **match.kwargs)
    return HttpResponse(str(len(made)))


def exporting(request: HttpRequest) -> HttpResponse:
    """Cheaper to ask often than the export's own page."""
    return JsonResponse({"running": Export.objects.filter(finished_at=None).exists()})


urlpatterns: list[Any] = [
    path("baseline/bare/", bare),
    path("baseline/record/<int:pk>/", drawn_record),
    path("baseline/book/<int:pk>/", drawn_book),
    path("baseline/queries/", queries),
    path("baseline/exporting/", exporting),
    *urls.urlpatterns,
]
