"""The reports on the batches that someone oversees: an in-charge's own, or an HOD's whole department."""

from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path
from django.views.decorators.http import require_safe

from experiments_app import access as people
from experiments_app.models import Batch, User
from grading_app.documents.layout import Report
from grading_app.reports.department import department_report
from grading_app.reports.rig_health import one_rig, rig_health
from grading_app.reports.rig_history import histories
from grading_app.reports.statement import batch_report
from grading_app.reports.teach_again import teach_again
from grading_app.reports.years import by_year
from grading_app.views.reporting import respond


def _staff(request: HttpRequest) -> User:
    user = people.user_of(request)
    if not user.is_staff:
        raise Http404
    return user


def _scope(user: User) -> tuple[str, str]:
    """A report's subject and department."""
    department = user.department.name if user.department else ""
    return department if user.is_hod and department else f"The batches of {user.name}", department


def _batch(user: User, pk: int) -> Batch:
    return get_object_or_404(
        people.batches_overseen(user).select_related("course__scheme", "course__department"), pk=pk
    )


def _of_batch(request: HttpRequest, batch: Batch, report: Report, which: str) -> HttpResponseBase:
    context = {"batch": batch, "teaches": people.teaches(people.user_of(request), batch.pk), "which": which}
    return respond(request, report, "reports/batch.html", context)


@require_safe
def department_page(request: HttpRequest) -> HttpResponseBase:
    """Of one academic year: the latest, unless ?year= names another."""
    user = _staff(request)
    batches = people.batches_overseen(user)
    years = by_year(batches.only("year"))
    year = asked if (asked := request.GET.get("year", "")) in years else next(iter(years), "")
    report = department_report(batches.filter(pk__in=[batch.pk for batch in years.get(year, [])]), year, *_scope(user))
    context = {"which": "department-report", "years": list(years), "year": year, "no_batches": not years}
    return respond(request, report, "reports/department.html", context)


@require_safe
def rig_health_page(request: HttpRequest) -> HttpResponseBase:
    """Every rig, or with ?rig= the one that an experiment uses."""
    user = _staff(request)
    batches = people.batches_overseen(user)
    rigs = histories(batches)
    by_experiment = {str(experiment.pk): rig for rig in rigs for experiment in rig.experiments}
    if (chosen := request.GET.get("rig")) and chosen not in by_experiment:
        raise Http404
    report = one_rig(by_experiment[chosen], *_scope(user)) if chosen else rig_health(rigs, *_scope(user))
    context = {"which": "rig-health", "one_rig": bool(chosen), "no_batches": not batches.exists()}
    return respond(request, report, "reports/department.html", context)


@require_safe
def batch_report_page(request: HttpRequest, pk: int) -> HttpResponseBase:
    user = people.user_of(request)
    batch = _batch(user, pk)
    return _of_batch(request, batch, batch_report(batch, people.batches_overseen(user)), "batch-report")


@require_safe
def teach_again_page(request: HttpRequest, pk: int) -> HttpResponseBase:
    batch = _batch(people.user_of(request), pk)
    return _of_batch(request, batch, teach_again(batch), "teach-again")


urlpatterns = [
    path("reports/", department_page, name="department-report"),
    path("reports/rigs/", rig_health_page, name="rig-health"),
    path("batches/<int:pk>/reports/", batch_report_page, name="batch-report"),
    path("batches/<int:pk>/reports/teach-again/", teach_again_page, name="teach-again"),
]
