"""Sending a form again: with the password after an idle spell, or after the login had expired."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from experiments_app.forms.again import PasswordAgainForm
from experiments_app.logins import idle, posted, unsent


def password_after_idling(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """For a view whose POST gives someone a way in. The page that asks carries what was posted."""

    @sensitive_post_parameters("password")
    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
        if request.method == "POST" and idle.needs_password(request):
            form = PasswordAgainForm(request.POST if "password" in request.POST else None, request=request)
            if not form.is_valid():
                context = {"form": form, "fields": posted.fields(request)}
                return render(request, "registration/again.html", context)
        return view(request, **arguments)

    return guarded


@require_http_methods(["GET", "HEAD", "POST"])
def unsent_forms(request: HttpRequest) -> HttpResponse:
    """Each is sent to its own address. A POST here discards one."""
    if request.method == "POST" and (form := unsent.forget(request, request.POST.get("discard", ""))):
        return redirect("unsent" if unsent.waiting(request) else form["page"])
    if forms := unsent.waiting(request):
        return render(request, "registration/unsent.html", {"forms": forms})
    return redirect("home")
