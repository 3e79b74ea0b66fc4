"""A person's own account."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from experiments_app import access
from experiments_app.forms.passwords import ChangePasswordForm, FirstPasswordForm
from experiments_app.services import passwords
from experiments_app.views.responses import onward


@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def change_password(request: HttpRequest) -> HttpResponse:
    user = access.user_of(request)
    first = user.must_change_password
    form = FirstPasswordForm(user, request.POST or None) if first else ChangePasswordForm(request)
    if form.is_valid():
        passwords.choose_password(user=user, password=form.cleaned_data["new_password1"])
        update_session_auth_hash(request, user)
        messages.success(request, "Your password is set." if first else "Your password has been changed.")
        return onward(request, "home")
    context = {"form": form, "next": request.POST.get("next") or request.GET.get("next", "")}
    return render(request, "registration/first_password.html" if first else "registration/password.html", context)
