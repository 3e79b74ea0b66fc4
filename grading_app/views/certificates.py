"""A batch's certificates, one certificate's PDF, and the department's statements."""

import io

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_http_methods, require_safe

from experiments_app import access as people
from experiments_app.services.errors import RefusedError
from grading_app import access
from grading_app.documents.certificate import certificate_pdf
from grading_app.forms.certificates import CertificatesForm, VisionForm
from grading_app.models import Document
from grading_app.reports.certificates import HOD, INCHARGE, Progress, progress
from grading_app.reports.rules import certificate_rule
from grading_app.reports.standing import standing
from grading_app.services import certificates, vision
from grading_app.views.documents import download, file_name

METHODS = ["GET", "HEAD", "POST"]


@require_http_methods(METHODS)
def certificates_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = people.user_of(request)
    batch = get_object_or_404(people.batches_overseen(user).select_related("course__scheme"), pk=pk)
    table, form = standing(batch), CertificatesForm(request.POST or None, request=request)
    lines = progress(table)
    if form.is_valid():
        _sign(request, form.chosen(lines))
        return redirect("certificates", pk)
    may = {INCHARGE: people.teaches(user, pk), HOD: certificates.heads(user, batch.course.department_id)}
    waiting = {step: sum(line.next_signer == step for line in lines) for step in may}
    context = {
        "batch": batch,
        "teaches": may[INCHARGE],
        "form": form,
        "lines": lines,
        "rule": certificate_rule(table.scheme),
        "issued": sum(line.document is not None for line in lines),
        "waiting": waiting,
        "mine": {step: count for step, count in waiting.items() if count and may[step]},
    }
    return render(request, "certificates/batch.html", context)


def _sign(request: HttpRequest, chosen: list[tuple[Progress, str, str]]) -> None:
    """One refusal does not stop the rest."""
    signed = 0
    for line, step, seen in chosen:
        sign = certificates.countersign if step == HOD else certificates.endorse
        try:
            sign(student=line.student, by=people.user_of(request), seen=seen)
            signed += 1
        except RefusedError as refusal:
            messages.error(request, f"{line.student.roll} was not signed. {refusal}")
    if signed:
        messages.success(request, f"You signed {signed} certificate{'s' * (signed > 1)}.")
    elif not chosen:
        messages.error(request, "No certificate was chosen, so none was signed.")


@require_safe
def certificate_file(request: HttpRequest, pk: int) -> HttpResponseBase:
    student = get_object_or_404(people.students(people.user_of(request)), pk=pk)
    if document := certificates.valid_certificate(student):
        return download(request, document)
    snapshot = certificates.draft_snapshot(student)
    name = file_name(Document.Kind.CERTIFICATE, snapshot, "draft")
    return FileResponse(io.BytesIO(certificate_pdf(snapshot)), filename=name)


@require_http_methods(METHODS)
def vision_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = people.user_of(request)
    department = get_object_or_404(access.departments_to_describe(user), pk=pk)
    form = VisionForm(request.POST or None, initial={name: getattr(department, name) for name in vision.STATEMENTS})
    if form.is_valid():
        vision.save_statements(department=department, statements=form.cleaned_data, by=user)
        messages.success(request, "Saved. Record books made from now on will carry these words.")
        return redirect("vision", pk)
    return render(request, "certificates/vision.html", {"department": department, "form": form})


urlpatterns = [
    path("batches/<int:pk>/certificates/", certificates_page, name="certificates"),
    path("students/<int:pk>/certificate.pdf", certificate_file, name="certificate"),
    path("departments/<int:pk>/vision/", vision_page, name="vision"),
]
