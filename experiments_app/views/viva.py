"""Practising an experiment's viva questions."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from experiments_app import access
from experiments_app.services import readings


@require_safe
def viva_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.user_of(request)
    experiment = get_object_or_404(access.experiments(user), pk=pk)
    student = access.own_places(user).filter(batch__course=experiment.course_id).order_by("pk").last()
    questions = experiment.text.get("viva", [])
    context = {
        "experiment": experiment,
        "student": student,
        "edits": access.experiments_to_edit(user).filter(pk=pk).exists(),
        "observations": readings.readings_of(student, experiment) if student else None,
        "questions": questions,
        "one": None if "all" in request.GET else Paginator(questions, 1).get_page(request.GET.get("question")),
    }
    return render(request, "experiments/viva.html", context)
