"""Refuses an oversized request by the length that it declares, before anything parses or stores its body."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

from experiments_app import limits
from experiments_app.logins import posted

# By the URL's name. Any other takes no file.
UPLOADS = {
    "import-readings": limits.SHEET,
    "load-roster": limits.ROSTER,
    "import-end-marks": limits.END_MARKS,
    "photos": limits.PICTURE,
    "setup": limits.PICTURE,
    "institution": limits.PICTURE,
    "attach": limits.PICTURE,
    "import-course": limits.COURSE_FILE,
    "verify": limits.PDF_TO_VERIFY,
    "verify-code": limits.PDF_TO_VERIFY,
    "seal": limits.SEAL_KEY,
}
MOST_DRAINED = 1024  # megabytes
TOO_MUCH_TEXT = f"This is more than {limits.FORM.size}, the most for a form apart from its file. {limits.FORM.advice}"
TOO_MANY_FIELDS = "This form has more fields than any of Heatlab’s. Open the page again, and send it from there."


class EarlyResponse(HttpResponse):
    """Sent while the body is still coming. A browser that is cut off shows its own error, so the rest is let by."""

    def __init__(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._unread = request

    def close(self) -> None:
        with suppress(OSError):
            for _ in range(MOST_DRAINED):
                if not self._unread.read(limits.MB):
                    break
        super().close()


class RequestSizeMiddleware(MiddlewareMixin):
    """It comes before the CSRF check, which parses the body."""

    def process_request(self, request: HttpRequest) -> None:
        if request.encoding:  # Every page is UTF-8. Some other charsets decode to text that no database can store.
            request.encoding = "utf-8"

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        length, upload = _declared_length(request), _upload_limit(request)
        if length > limits.FORM.most_bytes + (upload.most_bytes if upload else 0):
            return _refusal(request, upload.refusal if upload else TOO_MUCH_TEXT)
        if length > limits.FORM.most_bytes and getattr(view, "login_required", True) and request.user.is_anonymous:
            return EarlyResponse(request, status=302, headers={"Location": redirect_to_login(request.path).url})
        return None if getattr(view, "csrf_exempt", False) else _parse(request)


def _declared_length(request: HttpRequest) -> int:
    """Django reads no body unless this is a number."""
    try:
        return int(request.META.get("CONTENT_LENGTH") or 0)
    except ValueError:
        return 0


def _upload_limit(request: HttpRequest) -> limits.Limit | None:
    if request.content_type != "multipart/form-data" or not request.resolver_match:
        return None
    return UPLOADS.get(request.resolver_match.view_name)


def _parse(request: HttpRequest) -> HttpResponse | None:
    """Only parsing shows how much of an upload is text."""
    try:
        request.POST  # noqa: B018 - reading it parses the body
    except RequestDataTooBig:
        return _refusal(request, TOO_MUCH_TEXT)
    except TooManyFieldsSent:
        return _refusal(request, TOO_MANY_FIELDS)
    return None


def _refusal(request: HttpRequest, why: str) -> HttpResponse:
    context = {"why": why, "back": posted.page(request)}
    return EarlyResponse(request, render_to_string("413.html", context, request), status=413)
