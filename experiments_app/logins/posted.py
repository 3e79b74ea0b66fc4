"""What may safely be kept of a form that could not be taken, so that it can be sent again."""

from urllib.parse import urlsplit

from django.http import HttpRequest
from django.utils.http import url_has_allowed_host_and_scheme


def fields(request: HttpRequest, *, with_token: bool = False) -> list[tuple[str, str]]:
    """What was posted, less its passwords and, unless it is asked for, its CSRF token."""
    secret = ("password",) if with_token else ("password", "csrfmiddlewaretoken")
    sent = [(name, value) for name, values in request.POST.lists() for value in values]
    return [(name, value) for name, value in sent if not any(word in name for word in secret)]


def page(request: HttpRequest) -> str:
    """The page of this site that it was sent from, or "". The address that it was sent to may have no page."""
    referrer = request.headers.get("Referer", "")
    if url_has_allowed_host_and_scheme(referrer, request.get_host()):
        path = urlsplit(referrer)._replace(scheme="", netloc="").geturl()
        if path.startswith("/") and url_has_allowed_host_and_scheme(path, None):
            return path
    return ""
