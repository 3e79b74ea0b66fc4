"""A form that is sent twice takes effect once: the repeat waits for the first, and is given the same answer.

Each drawing of a page has a CSRF token of its own, so the same token with the same fields is the same press of a
button. An answer may show a one-time password, so it is kept encrypted, under a key that only the request gives.
"""

import base64
import hashlib
import json
import logging
import zlib
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from cryptography.fernet import Fernet, InvalidToken
from django.contrib import messages
from django.db import Error
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.middleware.csrf import CSRF_TOKEN_LENGTH

from experiments_app.logins import idle
from experiments_app.models import LastAnswer
from experiments_app.services import locks

logger = logging.getLogger(__name__)

REPEAT_SECONDS = 20
LARGEST_ANSWER = 2_000_000


class RepeatedFormMiddleware:
    """List it last, so that a repeat passes every other check first."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with ExitStack() as until_answered:
            request.META["heatlab.until_answered"] = until_answered
            response = self.get_response(request)
            if seal := request.META.pop("heatlab.seal", None):
                _remember(request, response, seal)
            return response

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        if getattr(view, "csrf_exempt", False) or not _is_a_pages_form(request):  # An exempt one reads its own body.
            return None
        key = _fingerprint(request)
        request.META["heatlab.until_answered"].enter_context(locks.held(f"form:{key.hex()}"))
        seal = Fernet(base64.urlsafe_b64encode(key))
        if (earlier := _recall(request, seal)) is None:
            request.META["heatlab.seal"] = seal
        return earlier


def _is_a_pages_form(request: HttpRequest) -> bool:
    """Scripts ask for no page, or send the cookie's shorter token, and may mean to say the same thing twice."""
    return (
        request.method == "POST"
        and request.user.is_authenticated
        and idle.wants_a_page(request)
        and len(request.POST.get("csrfmiddlewaretoken", "")) == CSRF_TOKEN_LENGTH
    )


def _fingerprint(request: HttpRequest) -> bytes:
    digest = hashlib.sha256(json.dumps([request.get_full_path(), list(request.POST.lists())]).encode())
    for field, files in request.FILES.lists():
        for file in files:
            digest.update(json.dumps([field, file.name, file.size]).encode())
            for chunk in file.chunks():
                digest.update(chunk)
            file.seek(0)
    return digest.digest()


def _remember(request: HttpRequest, response: HttpResponse, seal: Fernet) -> None:
    if response.streaming or response.status_code >= 400 or len(response.content) > LARGEST_ANSWER:
        return
    answer = {
        "status": response.status_code,
        "headers": dict(response.headers),
        "content": response.content.decode("latin-1"),
        "notices": _unread(request) if response.has_header("Location") else [],
    }
    sealed = seal.encrypt(zlib.compress(json.dumps(answer).encode(), 1)).decode()
    if request.user.is_authenticated:  # The form may have logged them out.
        try:
            if not LastAnswer.objects.filter(pk=request.user.pk).update(sealed=sealed):
                LastAnswer.objects.update_or_create(user_id=request.user.pk, defaults={"sealed": sealed})
        except Error:  # The work itself is done, and the person must be told so.
            logger.exception("The answer to a form could not be kept")


def _recall(request: HttpRequest, seal: Fernet) -> HttpResponse | None:
    sealed = LastAnswer.objects.filter(pk=request.user.pk).values_list("sealed", flat=True).first() or ""
    try:
        answer = json.loads(zlib.decompress(seal.decrypt(sealed, ttl=REPEAT_SECONDS)))
    except InvalidToken:
        return None
    unread = _unread(request)  # The browser may have taken the first answer's cookie, or not.
    for level, text in answer["notices"]:
        if (level, text) not in unread:
            messages.add_message(request, level, text)
    if location := answer["headers"].get("Location"):
        return HttpResponseRedirect(location, status=answer["status"], headers=answer["headers"])
    return HttpResponse(answer["content"].encode("latin-1"), status=answer["status"], headers=answer["headers"])


def _unread(request: HttpRequest) -> list[tuple[int, str]]:
    notices: Any = messages.get_messages(request)
    found = [(notice.level, str(notice)) for notice in notices]
    notices.used = False
    return found
