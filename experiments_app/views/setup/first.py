"""The one-time set-up of an empty installation."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from experiments_app.forms.institution import SetupForm
from experiments_app.services import institution
from experiments_app.services.errors import RefusedError


@login_not_required
@never_cache
@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def set_up(request: HttpRequest, token: str) -> HttpResponse:
    if not constant_time_compare(token, institution.setup_token()):
        raise Http404
    if not institution.needs_setting_up():
        return _used(request)
    form = SetupForm(request.POST or None, request.FILES or None)
    if not form.is_valid():
        return render(request, "setup/first.html", {"form": form})
    user = form.administrator()
    try:
        institution.set_up(
            particulars=form.particulars(), department=form.cleaned_data["department"], administrator=user
        )
    except RefusedError:
        return _used(request)
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")
    messages.success(request, f"Heatlab is set up. From now on, log in as {user.username}.")
    return redirect("home")


def _used(request: HttpRequest) -> HttpResponse:
    return render(request, "setup/used.html", status=404)
