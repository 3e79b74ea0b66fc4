"""The forms for a course's details and an experiment's texts."""

from collections.abc import Callable
from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods

from experiments_app import access, limits
from experiments_app.forms.courses import CourseForm, ExperimentForm
from experiments_app.services import course_edits
from experiments_app.services.errors import RefusedError, StaleError


def _save(request: HttpRequest, form: CourseForm | ExperimentForm, save: Callable[..., None]) -> int:
    """Returns the status: 302 if it was saved."""
    if not form.is_bound:
        return 200
    if not form.is_valid():
        messages.error(request, "Nothing was saved. Correct what is marked below.")
        return 400
    try:
        save(version=form.cleaned_data["version"], values=form.values(), by=access.user_of(request))
    except StaleError as refusal:
        messages.error(request, str(refusal))
        form.show_newer()
        return 409
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return 400
    messages.success(request, "Saved.")
    return 302


@require_http_methods(["GET", "HEAD", "POST"])
def edit_course(request: HttpRequest, pk: int) -> HttpResponse:
    course = get_object_or_404(access.courses_to_edit(access.user_of(request)), pk=pk)
    form = CourseForm(request.POST if request.method == "POST" else None, course)
    if (status := _save(request, form, partial(course_edits.save_course, course=course))) == 302:
        return redirect("course", pk)
    return render(request, "courses/details.html", {"course": course, "form": form}, status=status)


@require_http_methods(["GET", "HEAD", "POST"])
def edit_experiment(request: HttpRequest, pk: int) -> HttpResponse:
    experiment = get_object_or_404(access.experiments_to_edit(access.user_of(request)), pk=pk)
    form = ExperimentForm(request.POST if request.method == "POST" else None, experiment)
    if (status := _save(request, form, partial(course_edits.save_experiment, experiment=experiment))) == 302:
        return redirect("edit-experiment", pk)
    context = {"course": experiment.course, "experiment": experiment, "form": form}
    return render(
        request,
        "courses/experiment.html",
        context | {"pdf": limits.ATTACHMENT, "picture": limits.PICTURE},
        status=status,
    )
