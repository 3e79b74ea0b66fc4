"""Slips with one-time passwords. The page is the only copy: it is neither stored nor cached."""

import re

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from experiments_app import access
from experiments_app.models import Batch, Student
from experiments_app.services import slips
from experiments_app.services.errors import RefusedError
from experiments_app.views.again import password_after_idling
from experiments_app.views.roster.pages import batch_taught, page, student_taught

_THIS_MACHINE = re.compile(r"((.*\.)?localhost|127\.[\d.]+|\[::1\]|0\.0\.0\.0)(:\d+)?")


@require_POST
@never_cache
@password_after_idling
def for_batch(request: HttpRequest, pk: int) -> HttpResponse:
    batch = batch_taught(request, pk)
    if students := slips.in_state(batch, "slip" if request.POST.get("who") == "unused" else "none"):
        return _slips(request, batch, students)
    messages.info(request, "No one is waiting for a slip, so no password was changed.")
    return redirect("roster", batch.pk)


@require_POST
@never_cache
@password_after_idling
def for_student(request: HttpRequest, pk: int) -> HttpResponse:
    student = student_taught(request, pk)
    return _slips(request, student.batch, [student])


def _slips(request: HttpRequest, batch: Batch, students: list[Student]) -> HttpResponse:
    try:
        made = slips.issue(students=students, by=access.user_of(request))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect("roster", batch.pk)
    local = _THIS_MACHINE.fullmatch(request.get_host()) is not None
    return page(request, "slips", batch, slips=made, address=request.build_absolute_uri("/"), local=local)
