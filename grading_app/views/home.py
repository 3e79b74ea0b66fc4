"""Each person's first page, which answers "what do I do next?" for every role they have."""

from datetime import timedelta

from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from experiments_app import access as people
from experiments_app.models import Batch, User
from experiments_app.services import clock
from experiments_app.views.setup.checklist import checklist
from grading_app import access
from grading_app.models import Record
from grading_app.reports.agenda import agenda
from grading_app.reports.years import by_year

NEWS = timedelta(weeks=1)
YEARS_SHOWN = 2


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    user = people.user_of(request)
    places = user.places.select_related("batch__course__scheme", "group").order_by("-pk")
    context = {
        "agendas": [agenda(place) for place in places],
        "checklist": checklist(user),
        "courses": people.courses_to_edit(user).prefetch_related("batches"),
        "teaches": people.batches_taught(user).exists(),
        "open_queries": access.open_queries(user).count() if user.is_staff else 0,
        "answered_queries": access.own_queries(user)
        .filter(answered_at__gt=clock.now() - NEWS)
        .select_related("record__experiment"),
        "waiting": access.queue(user).count(),
        "first_waiting": access.queue(user).first(),
        **_batches(user),
    }
    return render(request, "home/home.html", context)


def _batches(user: User) -> dict[str, list[Batch]]:
    """Those of earlier years are folded away, unless a record of theirs is waiting."""
    if not user.is_staff:
        return {}
    overseen = people.batches_overseen(user).select_related("course").prefetch_related("incharges")
    counted = overseen.annotate(
        size=Count("students", distinct=True, filter=Q(students__left_on=None)),
        signed=Count("students__records", filter=Q(students__records__state=Record.State.SIGNED)),
        waiting=Count("students__records", filter=Q(students__records__state=Record.State.SUBMITTED)),
    ).order_by("code")
    busy = {batch.pk for batch in counted if batch.waiting}
    lists: dict[str, list[Batch]] = {"batches": [], "earlier_batches": []}
    for age, batches in enumerate(by_year(counted).values()):
        for batch in batches:
            lists["batches" if age < YEARS_SHOWN or batch.pk in busy else "earlier_batches"].append(batch)
    return lists
