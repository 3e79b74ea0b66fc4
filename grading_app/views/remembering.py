"""A record's page is drawn again only when something that it may rest on has changed.

Every change is a line in the log, except the saving of a draft or a sheet, which raises that row's version. A page is
kept under those, so it is never stale, whichever process or machine made the change. The one exception is the hint that
another group's open sheet is like this one, which may come as late as `KEPT_SECONDS`.
"""

import re
from collections.abc import Callable
from functools import wraps

from django.contrib import messages
from django.core.cache import cache
from django.db.models import BigIntegerField, QuerySet, Subquery
from django.http import Http404, HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.utils import timezone

from experiments_app import access as people
from experiments_app.logins import idle
from experiments_app.models import LogHead, ObservationSet, Student, User
from experiments_app.services import clock, log
from grading_app.models import Record

RecordView = Callable[[HttpRequest, int, int], HttpResponse]
KEPT_SECONDS = 300
_TOKEN = re.compile(rb'(?<=name="csrfmiddlewaretoken" value=")\w+')  # Each sending of a page has its own.


def remembered(students: Callable[[User], QuerySet[Student]]) -> Callable[[RecordView], RecordView]:
    """`students` are those whose records the view lets a person see."""

    def decorate(view: RecordView) -> RecordView:
        @wraps(view)
        def remember(request: HttpRequest, student: int, experiment: int) -> HttpResponse:
            if request.method != "GET" or len(messages.get_messages(request)):
                return view(request, student, experiment)
            key = _key(request, _versions(students(people.user_of(request)), student, experiment))
            if (pieces := cache.get(key)) is not None:
                return HttpResponse(get_token(request).encode().join(pieces))
            response = view(request, student, experiment)
            if response.status_code == 200:
                cache.set(key, _TOKEN.split(response.content), KEPT_SECONDS)
            return response

        return remember

    return decorate


def _versions(students: QuerySet[Student], student: int, experiment: int) -> list[object]:
    """Read before the page is, so the page kept under them is at least as new."""
    head = students.filter(pk=student).order_by().values_list(Subquery(LogHead.objects.values("digest")))
    if not head or experiment > BigIntegerField.MAX_BIGINT:
        raise Http404
    record = Record.objects.filter(student=student, experiment=experiment)
    sets = ObservationSet.objects.filter(participants=student, experiment=experiment)
    return [*head, *record.values_list("version", "observations__version"), *sets.values_list("version")]


def _key(request: HttpRequest, versions: list[object]) -> str:
    today = [str(clock.today()), timezone.get_current_timezone_name()]
    viewer = [request.user.pk, idle.needs_password(request)]
    return f"page:{log.digest_of([request.get_full_path(), viewer, today, versions])}"
