"""Every URL and method, tried by everyone. A URL that is missing from tests/support/urls.py fails."""

from copy import deepcopy

import pytest
from django.db import transaction
from django.urls import URLResolver, get_resolver, include, path, resolve, reverse

from tests.support.lab import client_for
from tests.support.urls import CAST, NO_ONE, TABLE, THINGS

pytestmark = pytest.mark.usefixtures("blank_pdfs")

METHODS = ("get", "head", "post", "put", "patch", "delete", "options", "trace")
KEPT_BY_BROWSERS = {"logo", "readings-plot", "document-plot"}  # test_remembering.py holds plots to one login.


def routes(patterns, namespace=""):
    """The name of every route. One that has no name gives its pattern, which no row can match."""
    for each in patterns:
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, f"{namespace}{each.namespace}:" if each.namespace else namespace)
        else:
            yield namespace + (each.name or f"unnamed: {each.pattern}")


def test_every_url_has_a_row_of_its_own():
    assert sorted(routes(get_resolver().url_patterns)) == sorted(TABLE)


def test_no_kind_of_route_escapes_the_count():
    nested = [path("a/", print), path("b/", print, name="home"), path("c/", print, name="home")]
    found = routes([path("", include(nested)), path("app/", include((nested[1:2], "app")))])
    assert list(found) == ["unnamed: a/", "home", "home", "app:home"]


def let_in(client, cookies, method, url):
    client.cookies = deepcopy(cookies)
    with transaction.atomic():
        response = getattr(client, method)(url)
        transaction.set_rollback(True)
    assert response.status_code < 500
    assert "default-src 'none'" in response["Content-Security-Policy"]
    assert "no-store" in response["Cache-Control"] or resolve(url).view_name in KEPT_BY_BROWSERS
    sent_to_log_in = response.status_code == 302 and response.url.startswith(f"{reverse('login')}?next=")
    return not sent_to_log_in and response.status_code not in (401, 403, 404, 405)


@pytest.mark.parametrize("name", TABLE)
def test_who_is_let_in(lab, client, name):
    things, readers, writers = TABLE[name]
    url = reverse(name, args=[THINGS[thing](lab) for thing in things.split()])
    cookies = {who: client_for(None if who == "visitor" else getattr(lab, who)).cookies for who in CAST}
    allowed = {"get": readers, "head": readers, "post": writers}
    for method in METHODS:
        assert {who for who in CAST if let_in(client, cookies[who], method, url)} == allowed.get(method, NO_ONE), method
