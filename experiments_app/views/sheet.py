"""The sheet that a set of readings is typed into, and submitting it. All of this works without JavaScript."""

from collections.abc import Mapping

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from experiments_app import access
from experiments_app.forms.sheet import SheetForm
from experiments_app.forms.sheet_edits import is_outdated, layout_of, placeless, posted_edits
from experiments_app.forms.sheet_marks import marks_of
from experiments_app.models import ObservationSet
from experiments_app.rigs.spec import Rig
from experiments_app.services import readings, reports
from experiments_app.services.errors import RefusedError
from experiments_app.views.readings import readings_context
from experiments_app.views.responses import onward


@require_POST
def start(request: HttpRequest, student: int, experiment: int) -> HttpResponse:
    user = access.user_of(request)
    place = get_object_or_404(access.students_to_act_for(user), pk=student)
    chosen = get_object_or_404(place.batch.course.experiments.exclude(rig=None), pk=experiment)
    return redirect("sheet", readings.start_readings(student=place, experiment=chosen, by=user).pk)


@never_cache  # or Back would show one person's draft to the next
@require_http_methods(["GET", "HEAD", "POST"])
def sheet(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.user_of(request)
    if request.method == "POST":
        return _save(request, get_object_or_404(access.observation_sets_to_fill(user), pk=pk))
    observations = get_object_or_404(access.observation_sets(user), pk=pk)
    if not (observations.is_open and access.observation_sets_to_fill(user).filter(pk=pk).exists()):
        return redirect("results", pk)
    return _page(request, observations, _form(request, observations, {}))


def _form(request: HttpRequest, observations: ObservationSet, unsaved: Mapping[str, str]) -> SheetForm:
    evaluation = reports.evaluation_of(observations)
    marks = marks_of(evaluation, finished="checked" in request.GET)
    return SheetForm(evaluation.readings, observations.remark, marks, unsaved, 5 if "more" in request.GET else 1)


def _page(request: HttpRequest, observations: ObservationSet, form: SheetForm, status: int = 200) -> HttpResponse:
    context = readings_context(request, observations) | {
        "form": form,
        "checked": "checked" in request.GET,
        "layout": layout_of(observations.rig),
        "changed": "changed" in request.GET or is_outdated(observations.rig, request.POST),
    }
    return render(request, "readings/sheet.html", context, status=status)


def _save(request: HttpRequest, observations: ObservationSet) -> HttpResponse:
    edits = posted_edits(Rig(**observations.rig), request.POST)
    if not (edits or observations.is_open):
        messages.info(request, "These readings have been submitted.")
        return onward(request, reverse("results", args=[observations.pk]))
    if observations.is_open and is_outdated(observations.rig, request.POST):
        return _show_new_layout(request, observations, {cell: edit.now for cell, edit in edits.items()})
    try:
        observations, clashes = readings.save_cells(observations=observations, edits=edits)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        form = _form(request, observations, {cell: edit.now for cell, edit in edits.items()})
        return _page(request, observations, form, status=409)
    if clashes:
        form = _form(request, observations, {cell: edits[cell].now for cell in clashes})
        form.mark_clashes(clashes)
        return _page(request, observations, form, status=409)
    if "submit_readings" in request.POST:
        return _submit(request, observations, own_saves=bool(edits))
    return _go_on(request, observations)


def _show_new_layout(request: HttpRequest, observations: ObservationSet, typed: Mapping[str, str]) -> HttpResponse:
    left_over = ", ".join(placeless(Rig(**observations.rig), request.POST))
    also = f" The sheet no longer has a cell for these: {left_over}." if left_over else ""
    messages.error(request, f"Not saved yet. Check what you typed against the new headings, then save again.{also}")
    return _page(request, observations, _form(request, observations, typed), status=409)


def _go_on(request: HttpRequest, observations: ObservationSet) -> HttpResponse:
    here = reverse("sheet", args=[observations.pk])
    if "more" in request.POST:
        return redirect(f"{here}?more")
    if "next" in request.POST and not observations.remark and reports.evaluation_of(observations).outcome.errors:
        messages.warning(request, "Saved, but the results cannot be worked out yet. See the messages below.")
        return redirect(f"{here}?checked")
    messages.success(request, "Readings saved.")
    return onward(request, here)


def _submit(request: HttpRequest, observations: ObservationSet, own_saves: int) -> HttpResponse:
    """The page names the version that it showed. The save that came with it is the only change allowed since."""
    shown = request.POST.get("version", "")
    version = int(shown) + own_saves if shown.isdecimal() and len(shown) < 10 else 0
    try:
        readings.submit_readings(observations=observations, version=version, by=access.user_of(request))
    except RefusedError as refusal:
        messages.error(request, f"Saved, but not submitted. {refusal}")
        return redirect(f"{reverse('sheet', args=[observations.pk])}?checked")
    messages.success(request, "Readings submitted. The lab in-charge can now approve them.")
    return redirect("results", observations.pk)
