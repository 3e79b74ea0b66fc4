"""Forms that arrived after their sender's login had expired. They wait in the session for that person's next login."""

from typing import TypedDict

from django.http import HttpRequest

from experiments_app.logins import posted

_KEY = "unsent"
_MOST = 5  # one for each open tab


class Unsent(TypedDict):
    fields: list[tuple[str, str]]
    page: str
    had_files: bool


def waiting(request: HttpRequest) -> dict[str, Unsent]:
    """By the address that each was sent to."""
    return dict(request.session.get(_KEY, {}))


def hold(request: HttpRequest, page: str) -> None:
    form = Unsent(fields=posted.fields(request), page=page, had_files=bool(request.FILES))
    forms = waiting(request) | {request.get_full_path(): form}
    request.session[_KEY] = dict(list(forms.items())[-_MOST:])


def forget(request: HttpRequest, action: str) -> Unsent | None:
    forms = waiting(request)
    if form := forms.pop(action, None):
        request.session[_KEY] = forms
    return form


def forget_all(request: HttpRequest) -> None:
    request.session.pop(_KEY, None)
