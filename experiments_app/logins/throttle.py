"""Slowing down the guessing of passwords. django-axes keeps the count, for each name at each address."""

import ipaddress
import math
import unicodedata
from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.handlers.proxy import AxesProxyHandler
from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth import authenticate
from django.core.exceptions import ValidationError
from django.db.models import Max, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from experiments_app.models import User

LOCKED = "locked"  # the code of the error
_LONGER_THAN_ANY_NAME = 500


class Backend(AxesStandaloneBackend):
    """Code that checks a password outside any request has no address, and is not throttled."""

    def authenticate(
        self, request: HttpRequest | None, username: str | None = None, password: str | None = None, **more: Any
    ) -> None:
        if request is not None:
            super().authenticate(request, username, password, **more)


def address(request: HttpRequest) -> str | None:
    """A proxy adds the last entry of X-Forwarded-For. The rest, and all of it with no proxy, is the client's word."""
    forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2] if settings.BEHIND_PROXY else ""
    return _plain_address(forwarded) or _plain_address(request.META.get("REMOTE_ADDR", ""))


def _plain_address(text: str) -> str | None:
    """Without the port or zone that some proxies add."""
    text = text.strip()
    if text.startswith("["):
        text = text[1:].partition("]")[0]
    elif text.count(":") == 1:
        text = text.partition(":")[0]
    try:
        return str(ipaddress.ip_address(text.partition("%")[0]))
    except ValueError:
        return None


def counted_name(_request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """The same for every spelling of a name. It changes with the password, so that no lock outlives one.

    It is a digest because people type their password into the wrong box.
    """
    typed = ((credentials or {}).get("username") or "").strip()[:_LONGER_THAN_ANY_NAME]
    name = unicodedata.normalize("NFKC", typed).replace("\0", "").strip()
    account = User.objects.filter(username__iexact=name).values_list("pk", "password").first()
    return salted_hmac("throttle", repr(account or name.casefold()), algorithm="sha256").hexdigest()


def _attempts(request: HttpRequest, username: str) -> QuerySet[AccessAttempt]:
    name = counted_name(request, {"username": username})
    return AccessAttempt.objects.filter(username=name, ip_address=address(request))


def refuse_if_locked(request: HttpRequest, username: str) -> None:
    if not AxesProxyHandler.is_locked(request, {"username": username}):
        return
    now = timezone.now()
    latest = _attempts(request, username).aggregate(at=Max("attempt_time"))["at"] or now
    minutes = max(1, math.ceil((latest + settings.AXES_COOLOFF_TIME - now).total_seconds() / 60))
    raise ValidationError(
        f"Too many wrong passwords. Wait {minutes} minute{'s' * (minutes > 1)}, then try again. A new password works "
        "at once: students ask their lab in-charge for one, and staff ask an administrator.",
        code=LOCKED,
    )


def check_own_password(request: HttpRequest, password: str) -> None:
    """For someone already logged in. A wrong one counts as it would on the login page."""
    username = request.user.get_username()
    if authenticate(request, username=username, password=password) is None:
        refuse_if_locked(request, username)
        raise ValidationError("That is not your password.")
    _attempts(request, username).delete()
