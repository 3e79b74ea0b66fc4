"""The login page."""

from typing import Any

from django.conf import settings
from django.contrib.auth import views
from django.contrib.auth.forms import AuthenticationForm
from django.core.exceptions import NON_FIELD_ERRORS
from django.http import HttpResponse
from django.urls import reverse

from experiments_app.forms.login import LoginForm
from experiments_app.logins import idle, throttle, unsent
from experiments_app.models import Institution
from experiments_app.services import institution


class LoginView(views.LoginView):
    authentication_form = LoginForm
    http_method_names = ["get", "head", "post"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        ours = Institution.current()
        page = {"institution": ours, "logo": institution.logo_of(ours), "empty": institution.needs_setting_up()}
        expiry = {"expired": idle.expired_user(self.request), "unsent": bool(unsent.waiting(self.request))}
        return super().get_context_data(**kwargs) | page | expiry | {"idle_minutes": settings.IDLE_MINUTES}

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        request = self.request
        returning = idle.expired_user(request) == form.get_user().pk
        secret = request.META.get("CSRF_COOKIE")
        if not returning:
            unsent.forget_all(request)
        response = super().form_valid(form)
        if returning and secret:
            request.META["CSRF_COOKIE"] = secret  # A new one would spoil the forms in this person's other tabs.
        request.session.clear_expired()
        return response

    def form_invalid(self, form: AuthenticationForm) -> HttpResponse:
        response = super().form_invalid(form)
        if form.has_error(NON_FIELD_ERRORS, throttle.LOCKED):
            response.status_code = 429
        return response

    def get_success_url(self) -> str:
        return reverse("unsent") if unsent.waiting(self.request) else super().get_success_url()
