"""The answer to a request that failed. It needs no database, and hands back the form that was sent."""

import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed, JsonResponse
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers
from django.views import defaults

from experiments_app.logins import idle, posted
from experiments_app.services import outages
from experiments_app.services.outages import Outage


@dataclass(frozen=True)
class Fault:
    status: int
    title: str
    cause: str


FAULTS = {
    Outage.DISK: Fault(507, "The server’s disk is full", "The server’s disk is full, or cannot be written to."),
    Outage.DATABASE: Fault(503, "The database is not answering", "The server cannot reach its database."),
    None: Fault(500, "Something went wrong", "The server could not finish."),
}


def server_error(request: HttpRequest) -> HttpResponse:
    return _answer(request, outages.behind(sys.exception()))


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django blames the request when it cannot store a session."""
    if outage := outages.behind(exception):
        return _answer(request, outage)
    return defaults.bad_request(request, exception)


def wrong_method(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware, since Django leaves a 405 blank and has no handler for it."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if isinstance(response, HttpResponseNotAllowed) and idle.wants_a_page(request):
            response.content = render_to_string("405.html", request=request)
        return response

    return middleware


def _answer(request: HttpRequest, outage: Outage | None) -> HttpResponse:
    fault = FAULTS[outage]
    if idle.wants_a_page(request):
        context = {"fault": fault, "posted": request.method == "POST", "fields": _to_send_again(request)}
        response = HttpResponse(render_to_string("500.html", context), status=fault.status)
    else:
        response = JsonResponse({"state": outage or "failed", "refusal": fault.cause}, status=fault.status)
    add_never_cache_headers(response)
    return response


def _to_send_again(request: HttpRequest) -> list[tuple[str, str]]:
    """Without passwords, and with the CSRF token that came, so that a forged form is no better the second time."""
    with suppress(Exception):  # Reading the request may be the very thing that failed.
        if not request.FILES:
            return posted.fields(request, with_token=True)
    return []
