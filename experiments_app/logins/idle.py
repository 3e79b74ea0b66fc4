"""Lab PCs are shared. A short idle spell makes grave actions ask for the password, and a long one ends the login."""

import time
from collections.abc import Callable

from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponse

IDLE_SECONDS = 15 * 60
_NOTED_EVERY = 60  # so that most requests write nothing
_SEEN, _WENT_IDLE, _EXPIRED = "seen_at", "went_idle", "expired_user"


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def watch(request: HttpRequest) -> HttpResponse:
        if request.user.is_authenticated:
            limit = settings.IDLE_MINUTES * 60
            if _away(request) > limit:
                _expire(request)
            elif _away(request) > min(_NOTED_EVERY, limit / 10) and _is_activity(request):
                request.session.update({_WENT_IDLE: needs_password(request), _SEEN: time.time()})
        return get_response(request)

    return watch


def wants_a_page(request: HttpRequest) -> bool:
    return "text/html" in request.headers.get("Accept", "text/html")


def _is_activity(request: HttpRequest) -> bool:
    """Saving anything or opening a page is; a page's own polling is not. One that reloads itself adds `?poll`."""
    return request.method == "POST" or (wants_a_page(request) and "poll" not in request.GET)


def _away(request: HttpRequest) -> float:
    since: float = request.session.get(_SEEN, 0)
    return time.time() - since


def _expire(request: HttpRequest) -> None:
    """The emptied session keeps its key until the next login, so that every open tab can learn why it ended."""
    request.session.clear()
    request.session[_EXPIRED] = request.user.pk
    request.user = AnonymousUser()


def expired_user(request: HttpRequest) -> int | None:
    """Whose login ran out in this browser, if no one has logged in since."""
    pk: int | None = request.session.get(_EXPIRED)
    return pk


def needs_password(request: HttpRequest) -> bool:
    """Only the password undoes an idle spell."""
    return bool(request.session.get(_WENT_IDLE)) or _away(request) > IDLE_SECONDS


def password_given(request: HttpRequest) -> None:
    request.session.pop(_EXPIRED, None)
    request.session.update({_WENT_IDLE: False, _SEEN: time.time()})
