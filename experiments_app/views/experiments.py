"""An experiment's own pages: what to read before going to the rig."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from experiments_app import access, library
from experiments_app.rigs import observations
from experiments_app.rigs.spec import Rig
from experiments_app.services import readings, reports
from experiments_app.views.responses import svg_response


@require_safe
def experiment_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.user_of(request)
    experiment = get_object_or_404(access.experiments(user).select_related("course"), pk=pk)
    student = access.own_places(user).filter(batch__course=experiment.course_id).order_by("pk").last()
    rig = Rig(**experiment.rig) if experiment.rig else None
    context = {
        "experiment": experiment,
        "student": student,
        "edits": access.experiments_to_edit(user).filter(pk=pk).exists(),
        "observations": readings.readings_of(student, experiment) if student else None,
        "study": [page for key, page in library.study_pages().items() if key in experiment.text.get("study", ())],
        "dimensions": observations.dimensions(rig) if rig else [],
        "instruments": observations.instruments(rig) if rig else [],
    }
    return render(request, "experiments/experiment.html", context)


@require_safe
def schematic(request: HttpRequest, pk: int) -> HttpResponse:
    experiment = get_object_or_404(access.experiments(access.user_of(request)), pk=pk)
    if not (svg := reports.schematic_of(experiment)):
        raise Http404
    return svg_response(svg)
