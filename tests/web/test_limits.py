"""Every upload's limit: stated, and held to before the body is read."""

import html
import io
import re
from pathlib import Path

import pytest
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections
from django.test import RequestFactory
from django.urls import reverse

from experiments_app import limits
from heatlab_site.web.request_size import UPLOADS
from tests.support.lab import client_for
from tests.support.reading import text_of
from tests.support.urls import TABLE, THINGS

ROOT = Path(__file__).parents[2]
MB = 2**20
# Where a file is sent: (the page that holds its input, who sends it, the limit)
STATED = {
    "import-readings": ("import-readings", "owner", "50 MB"),
    "load-roster": ("load-roster", "incharge", "5 MB"),
    "import-end-marks": ("import-end-marks", "incharge", "5 MB"),
    "photos": ("photos", "owner", "25 MB"),
    "institution": ("institution", "admin", "25 MB"),
    "attach": ("edit-experiment", "incharge", "25 MB"),
    "import-course": ("import-course", "incharge", "32 MB"),
    "verify": ("verify", "visitor", "200 MB"),
    "seal": ("seal", "admin", "100 kB"),
}


def url_of(lab, name):
    return reverse(name, args=[THINGS[thing](lab) for thing in TABLE[name][0].split()])


def in_bytes(size):
    return int(size.split()[0]) * (MB if size.endswith("MB") else 1024)


@pytest.fixture
def declare(db):
    """Posts only a length, and gives the answer and how much of the body had been read by then."""

    def post(url, length, person=None, kind="multipart/form-data; boundary=x", **headers):
        cookies = "; ".join(f"{name}={one.value}" for name, one in client_for(person).cookies.items())
        body = io.BytesIO(bytes(100))
        environ = RequestFactory().post(url).environ | {"wsgi.input": body, "CONTENT_LENGTH": str(length)}
        environ |= {"CONTENT_TYPE": kind, "HTTP_COOKIE": f"csrftoken={'a' * 32}; {cookies}"} | headers
        for signal in (request_started, request_finished):  # as the test client does, to keep the test's transaction
            signal.disconnect(close_old_connections)
        response = WSGIHandler()(environ, lambda *_: None)
        read = body.tell()
        response.close()
        return response, read

    yield post
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.mark.parametrize("name", STATED)
def test_a_limit_is_stated_beside_its_input_and_held_to_unread(lab, declare, name):
    page, who, size = STATED[name]
    shown = client_for(getattr(lab, who, None)).get(url_of(lab, page))
    (field,) = re.findall(r'<input[^>]*type="file"[^>]*>', shown.content.decode())
    assert size in text_of(shown)
    assert f'data-most-bytes="{in_bytes(size)}"' in field
    assert f"larger than {size}" in html.unescape(field)
    for person in (getattr(lab, who, None), None):
        response, read = declare(url_of(lab, name), in_bytes(size) + 3 * MB, person)
        assert (response.status_code, read) == (413, 0)
        assert f"larger than {size}" in text_of(response)


def test_every_form_that_takes_a_file_has_a_limit():
    forms = [path for path in (ROOT / "templates").rglob("*.html") if "multipart/form-data" in path.read_text()]
    assert len(forms) == len(STATED) + 1  # the first set-up takes a logo too
    assert set(UPLOADS) == {*STATED, "setup", "verify-code"}


@pytest.mark.parametrize("kind", ["multipart/form-data; boundary=x", "application/x-www-form-urlencoded"])
def test_a_url_that_takes_no_file_takes_only_a_form(declare, kind):
    response, read = declare(reverse("login"), 3 * MB, kind=kind)
    assert (response.status_code, read) == (413, 0)
    assert "more than 2.5 MB" in text_of(response)


def test_a_visitor_is_sent_to_log_in_before_their_file_is_stored(declare):
    response, read = declare(reverse("import-course"), 20 * MB)
    assert (response.status_code, response["Location"], read) == (302, "/accounts/login/?next=/courses/import/", 0)


@pytest.mark.parametrize(("came_from", "linked"), [("http://testserver/verify/", True), ("javascript:x", False)])
def test_the_way_back_stays_on_this_site(declare, came_from, linked):
    response, _ = declare(reverse("verify"), 300 * MB, HTTP_REFERER=came_from)
    assert (f'href="{came_from.removeprefix("http://testserver")}"' in response.content.decode()) == linked
    assert ("Go to your home page" in text_of(response)) != linked


def test_the_docs_give_each_limit():
    table = (ROOT / "docs" / "server.md").read_text().lower()
    assert [limit for limit in limits.ALL if f"| {limit.what} | {limit.size} |".lower() not in table] == []
