"""One student's record book, and a batch's documents with its ZIP of books."""

import io

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_http_methods, require_safe

from experiments_app import access as people
from experiments_app.services.errors import RefusedError
from grading_app.models import Document
from grading_app.reports.standing import standing
from grading_app.services import backlog, books, exports


@require_safe
def book_file(request: HttpRequest, pk: int) -> FileResponse:
    student = get_object_or_404(people.students(people.user_of(request)), pk=pk)
    return FileResponse(io.BytesIO(books.book_of(student).pdf), filename=books.file_names([student])[pk])


@require_http_methods(["GET", "HEAD", "POST"])
def books_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = people.user_of(request)
    batch = get_object_or_404(people.batches_overseen(user).select_related("course__scheme"), pk=pk)
    if request.method == "POST":
        try:
            exports.start(batch=batch, by=user)
        except RefusedError as error:
            messages.error(request, str(error))
        return redirect("books", pk)
    export = batch.exports.last()
    items = list(export.items.select_related("student")) if export else []
    certificates = Document.objects.filter(kind=Document.Kind.CERTIFICATE, status=Document.Status.VALID)
    context = {
        "batch": batch,
        "teaches": people.teaches(user, pk),
        "rows": standing(batch).rows,
        "certified": set(certificates.filter(student__batch=batch).values_list("student", flat=True)),
        "export": export,
        "running": export is not None and export.finished_at is None,
        "stalled": export is not None and export.finished_at is None and backlog.is_stalled(export.asked_at),
        "done": sum(item.done for item in items),
        "made": sum(bool(item.file) for item in items),
        "size": len(items),
        "problems": exports.problems(items),
    }
    return render(request, "books/books.html", context)


@require_safe
def books_zip(request: HttpRequest, pk: int) -> HttpResponseBase:
    batch = get_object_or_404(people.batches_overseen(people.user_of(request)), pk=pk)
    export = batch.exports.exclude(file="").last()
    if export is None or not export.file.storage.exists(str(export.file)):
        messages.error(request, "There is no ZIP of this batch’s books to download. Make one here.")
        return redirect("books", pk)
    return FileResponse(export.file.open("rb"), as_attachment=True, filename=f"{batch.code}-books.zip")


urlpatterns = [
    path("students/<int:pk>/book.pdf", book_file, name="book"),
    path("batches/<int:pk>/documents/", books_page, name="books"),
    path("batches/<int:pk>/books.zip", books_zip, name="books-zip"),
]
