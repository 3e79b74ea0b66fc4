"""What holds for every request."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode, urlsplit

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import url_has_allowed_host_and_scheme

from experiments_app.logins import idle, unsent


class LoginMiddleware(MiddlewareMixin):
    """A view needs a login unless it says otherwise. Logging in leads back to the page that the person was on."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        if not getattr(view, "login_required", True):
            return None
        if request.user.is_authenticated:
            if request.method == "POST":
                unsent.forget(request, request.get_full_path())
            return None
        if request.method != "POST":
            return redirect_to_login(request.get_full_path())
        if request.path == reverse("logout"):
            return redirect_to_login(reverse("home"))
        page = _page_sent_from(request)
        if idle.expired_user(request) and idle.wants_a_page(request) and request.path != reverse("password"):
            unsent.hold(request, page)
        return redirect_to_login(page)


def _page_sent_from(request: HttpRequest) -> str:
    """Not the address that a form was sent to, which may have no page."""
    referrer = request.headers.get("Referer", "")
    if url_has_allowed_host_and_scheme(referrer, request.get_host()):
        page = urlsplit(referrer)._replace(scheme="", netloc="").geturl()
        if page.startswith("/") and url_has_allowed_host_and_scheme(page, None):
            return page
    return reverse("home")


class OwnPasswordMiddleware(MiddlewareMixin):
    """Someone who came in with a one-time password can do nothing but choose their own, or log out."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        if not getattr(view, "login_required", True) or not getattr(request.user, "must_change_password", False):
            return None
        if request.path in (reverse("password"), reverse("logout")):
            return None
        wanted = request.method == "GET" and request.path != reverse("home")
        return redirect(reverse("password") + (f"?{urlencode({'next': request.get_full_path()})}" if wanted else ""))
