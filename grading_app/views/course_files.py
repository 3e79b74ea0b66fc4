"""Exporting, importing and copying a course. They are here because the scheme goes with it."""

import io

from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.text import slugify
from django.views.decorators.http import require_http_methods, require_safe

from experiments_app import access as people
from experiments_app import limits
from experiments_app.services import attachments
from experiments_app.services.course_edits import MOST_EXPERIMENTS
from experiments_app.services.errors import RefusedError
from grading_app.forms.course_files import CopyForm, ImportForm
from grading_app.services import course_copies, course_file

_LIMITS = {
    "file": limits.COURSE_FILE.size,
    "experiments": MOST_EXPERIMENTS,
    "part": course_file.KILOBYTES_A_PART,
    "attachments": attachments.MEGABYTES_A_COURSE,
}


@require_safe
def export_course(request: HttpRequest, pk: int) -> FileResponse:
    course = get_object_or_404(people.courses_to_copy(people.user_of(request)), pk=pk)
    name = f"{slugify(str(course))[:80] or 'course'}.heatlab.json"
    return FileResponse(io.BytesIO(course_copies.export_course(course)), as_attachment=True, filename=name)


@require_http_methods(["GET", "HEAD", "POST"])
def import_course(request: HttpRequest) -> HttpResponse:
    user = people.user_of(request)
    if not user.is_lecturer:
        raise Http404
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        data = form.cleaned_data["file"].read(limits.COURSE_FILE.most_bytes + 1)
        try:
            course = course_copies.import_course(data=data, by=user)
        except RefusedError as refusal:
            messages.error(request, f"Nothing was imported. {refusal}")
        else:
            messages.success(
                request, "Imported. Check each rig’s dimensions against your own before the first lab day."
            )
            return redirect("course", course.pk)
    context = {"form": form, "limits": _LIMITS, "courses": people.courses_to_copy(user).prefetch_related("batches")}
    return render(request, "courses/import.html", context, status=400 if form.is_bound else 200)


@require_http_methods(["GET", "HEAD", "POST"])
def copy_course(request: HttpRequest, pk: int) -> HttpResponse:
    user = people.user_of(request)
    course = get_object_or_404(people.courses_to_copy(user), pk=pk)
    form = CopyForm(request.POST if request.method == "POST" else None, initial=vars(course))
    if not form.is_valid():
        context = {"course": course, "form": form}
        return render(request, "courses/copy.html", context, status=400 if form.is_bound else 200)
    copy = course_copies.copy_course(course=course, by=user, **form.cleaned_data)
    messages.success(request, f"{copy} is copied for the new term. Now make its batch.")
    return redirect(f"{reverse('new-batch')}?course={copy.pk}")


urlpatterns = [
    path("courses/import/", import_course, name="import-course"),
    path("courses/<int:pk>/export/", export_course, name="export-course"),
    path("courses/<int:pk>/copy/", copy_course, name="copy-course"),
]
