"""Forms that arrived after their sender's login had expired. They wait in the session for that person's next login."""

from typing import TypedDict

from django.http import HttpRequest

_KEY = "unsent"
_MOST = 5  # one for each open tab


class Unsent(TypedDict):
    fields: list[tuple[str, str]]
    page: str
    had_files: bool


def fields_of(request: HttpRequest) -> list[tuple[str, str]]:
    """What was posted, less its secrets."""
    secret = ("password", "csrfmiddlewaretoken")
    posted = [(name, value) for name, values in request.POST.lists() for value in values]
    return [(name, value) for name, value in posted if not any(word in name for word in secret)]


def waiting(request: HttpRequest) -> dict[str, Unsent]:
    """By the address that each was sent to."""
    return dict(request.session.get(_KEY, {}))


def hold(request: HttpRequest, page: str) -> None:
    form = Unsent(fields=fields_of(request), page=page, had_files=bool(request.FILES))
    forms = waiting(request) | {request.get_full_path(): form}
    request.session[_KEY] = dict(list(forms.items())[-_MOST:])


def forget(request: HttpRequest, action: str) -> Unsent | None:
    forms = waiting(request)
    if form := forms.pop(action, None):
        request.session[_KEY] = forms
    return form


def forget_all(request: HttpRequest) -> None:
    request.session.pop(_KEY, None)
