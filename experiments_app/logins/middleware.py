"""What holds for every request."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin

from experiments_app.logins import idle, posted, unsent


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
        page = posted.page(request) or reverse("home")
        if idle.expired_user(request) and idle.wants_a_page(request) and request.path != reverse("password"):
            unsent.hold(request, page)
        return redirect_to_login(page)


class OwnPasswordMiddleware(MiddlewareMixin):
    """Someone who came in with a one-time password can do nothing but choose their own, or log out."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        if not getattr(view, "login_required", True) or not getattr(request.user, "must_change_password", False):
            return None
        if request.path in (reverse("password"), reverse("logout")):
            return None
        wanted = request.method == "GET" and request.path != reverse("home")
        return redirect(reverse("password") + (f"?{urlencode({'next': request.get_full_path()})}" if wanted else ""))
