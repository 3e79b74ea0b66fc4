"""What an open sheet exchanges with the server: its edits, others' cells, and the checks. See static/js/drafts.js."""

from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.http import HttpRequest, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from experiments_app import access
from experiments_app.forms.sheet_edits import entries, is_outdated, sent_edits
from experiments_app.forms.sheet_marks import marks_of
from experiments_app.models import ObservationSet
from experiments_app.rigs.evaluate import evaluate
from experiments_app.rigs.sheet import Sheet
from experiments_app.rigs.spec import Rig
from experiments_app.services import readings
from experiments_app.services.errors import RefusedError
from experiments_app.templatetags.drafts import draft_owner
from experiments_app.templatetags.lab import notation


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def sync(request: HttpRequest, pk: int) -> JsonResponse:
    """A GET asks for anything newer than `version`. A POST saves `edits`. Both name the `owner` of the page."""
    user = access.user_of(request)
    asked = request.POST if request.method == "POST" else request.GET
    if "owner" in asked and asked["owner"] != draft_owner(user):
        return JsonResponse({"state": "other-user"}, status=409)
    if settings.CSRF_COOKIE_NAME not in request.COOKIES:
        get_token(request)  # Only then: a late answer would put back the token that a login had just replaced.
    sets = access.observation_sets_to_fill(user)
    if request.method == "POST":
        return _save(get_object_or_404(sets.only("rig"), pk=pk), asked)
    observations = get_object_or_404(sets.only("version", "state"), pk=pk)
    if not observations.is_open:
        return JsonResponse({"state": "locked"})
    if asked.get("version") == str(observations.version):
        return JsonResponse({"state": "open"})
    observations.refresh_from_db(fields=["rig", "sheet", "remark", "version"])
    if is_outdated(observations.rig, asked):
        return JsonResponse({"state": "changed"})
    return JsonResponse(_as_it_stands(observations, Rig(**observations.rig), asked))


def _save(observations: ObservationSet, asked: Mapping[str, Any]) -> JsonResponse:
    if is_outdated(observations.rig, asked):
        return JsonResponse({"state": "changed"}, status=409)
    rig = Rig(**observations.rig)
    try:
        edits = sent_edits(rig, asked.get("edits", "{}"))
    except ValueError as error:
        return JsonResponse({"state": "refused", "why": str(error)}, status=400)
    try:
        observations, clashes = readings.save_cells(observations=observations, edits=edits)
    except RefusedError:
        return JsonResponse({"state": "locked"}, status=409)
    return JsonResponse(_as_it_stands(observations, rig, asked) | {"clashes": clashes})


def _as_it_stands(observations: ObservationSet, rig: Rig, asked: Mapping[str, Any]) -> dict[str, Any]:
    sheet = Sheet.from_json(observations.sheet)
    marks = marks_of(evaluate(rig, sheet), finished="checked" in asked, typing_in=asked.get("at", ""))
    return {
        "state": "open",
        "version": observations.version,
        "cells": entries(rig, sheet, observations.remark),
        "long": marks.long_tables,
        "levels": marks.levels,
        "notes": {place: [[n.level, notation(n.text)] for n in notes] for place, notes in marks.notes.items()},
    }
