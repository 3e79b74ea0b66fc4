"""Previewing and confirming what a corrected rig does to earlier readings."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.urls import path
from django.views.decorators.http import require_http_methods

from experiments_app import access
from experiments_app.models import Experiment, User
from experiments_app.services.errors import RefusedError
from grading_app.reports.years import by_year
from grading_app.services import recomputing


@require_http_methods(["GET", "HEAD", "POST"])
def recompute_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.user_of(request)
    experiment = get_object_or_404(access.experiments_to_edit(user).filter(rig__isnull=False), pk=pk)
    if request.method == "POST":
        try:
            done = _confirm(request, experiment, user)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
        else:
            messages.success(request, f"{done} set{pluralize(done)} of readings brought up to date.")
            return redirect("recompute", pk)
    batches = access.batches_taught(user)
    updates = recomputing.updates(experiment, batches)
    ticked = set(_chosen(request, experiment, user)) if request.method == "POST" else _of_latest_year(experiment)
    context = {
        "experiment": experiment,
        "edition": recomputing.edition(experiment),
        "updates": [update for update in updates if update.after],
        "stuck": [update for update in updates if not update.after],
        "signed": recomputing.signed_before(experiment, batches),
        "chosen": ticked,
    }
    return render(request, "rigs/recompute.html", context)


def _of_latest_year(experiment: Experiment) -> set[int]:
    """An earlier year's readings are changed only if the in-charge picks them."""
    latest = next(iter(by_year(experiment.course.batches.all()).values()), [])
    return set(experiment.observation_sets.filter(batch__in=latest).values_list("pk", flat=True))


def _chosen(request: HttpRequest, experiment: Experiment, user: User) -> dict[int, int]:
    """The ticked sets of this in-charge's own batches, each with the version that was shown."""
    own = experiment.observation_sets.filter(batch__in=access.batches_taught(user)).values_list("pk", flat=True)
    sent = {pk: request.POST.get(f"set-{pk}", "") for pk in own}
    return {pk: int(version) for pk, version in sent.items() if version.isdecimal() and len(version) < 10}


def _confirm(request: HttpRequest, experiment: Experiment, user: User) -> int:
    if not (versions := _chosen(request, experiment, user)):
        raise RefusedError("Tick the sets of readings to bring up to date.")
    previewed = request.POST.get("edition", "")
    return recomputing.recompute(experiment=experiment, previewed=previewed, versions=versions, by=user)


urlpatterns = [path("experiments/<int:pk>/recompute/", recompute_page, name="recompute")]
