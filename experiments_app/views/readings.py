"""What a set of readings comes to."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from experiments_app import access
from experiments_app.models import ObservationSet
from experiments_app.views.responses import plot_response


def readings_context(request: HttpRequest, observations: ObservationSet) -> dict[str, object]:
    user, participants = access.user_of(request), list(observations.participants.all())
    return {
        "observations": observations,
        "experiment": observations.experiment,
        "participants": participants,
        "student": next((student for student in participants if student.user_id == user.pk), None),
        "approves": access.teaches(user, observations.batch_id),
    }


@require_safe
def results(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.user_of(request)
    observations = get_object_or_404(access.observation_sets(user), pk=pk)
    context = readings_context(request, observations) | {
        "report": access.report(user, observations),
        "plot_base": f"{reverse('sheet', args=[pk])}plots/",
        "can_fill": observations.is_open and access.observation_sets_to_fill(user).filter(pk=pk).exists(),
    }
    return render(request, "readings/results.html", context)


@require_safe
def plot(request: HttpRequest, pk: int, digest: str) -> HttpResponse:
    user = access.user_of(request)
    return plot_response(access.report(user, get_object_or_404(access.observation_sets(user), pk=pk)), digest)
