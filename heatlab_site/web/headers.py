"""What every response tells the browser: what it may load, and what it may keep."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

Handler = Callable[[HttpRequest], HttpResponse]

# These have no fallback to default-src, so they are added to a view's own policy too.
_ALWAYS = "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
# Bootstrap draws its ticks and arrows, and a report its charts, as data: images.
_PAGES = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
    "connect-src 'self'; object-src 'none'"
)


def content_security_policy(get_response: Handler) -> Handler:
    def add_policy(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response["Content-Security-Policy"] = f"{response.get('Content-Security-Policy', _PAGES)}; {_ALWAYS}"
        return response

    return add_policy


def no_store(get_response: Handler) -> Handler:
    """Whatever does not say otherwise is private. Static files are answered before they reach this."""

    def forbid_keeping(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.setdefault("Cache-Control", "private, no-store")
        return response

    return forbid_keeping
