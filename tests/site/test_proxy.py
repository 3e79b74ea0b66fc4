"""Serving behind an HTTPS proxy. The tests send what the proxy would."""

import re

import pytest

from tests.support.installation import Installation, children, eventually
from tests.support.visitor import Visitor

FORWARDED = {"Host": "lab.example:8443", "X-Forwarded-Proto": "https"}
PASSWORD = "copper-fin-kettle"
SET_UP = {
    "institution": "Made-up College",
    "department": "Mechanical Engineering",
    "time_zone": "Asia/Kolkata",
    "name": "Test Founder",
    "username": "founder",
    "password": PASSWORD,
    "again": PASSWORD,
}


@pytest.fixture(scope="module")
def proxied(tmp_path_factory):
    return Installation(tmp_path_factory.mktemp("proxied"), HEATLAB_HTTPS="1", HEATLAB_HOSTS="lab.example:8443")


@pytest.fixture(scope="module")
def server(proxied):
    with proxied.serving("--processes", "3", "--workers", "0") as server:
        yield server


def test_it_passes_djangos_deployment_check(proxied, server):
    result = proxied.run("check", "--deploy", "--tag", "security", "--fail-level", "WARNING")

    assert result.returncode == 0, result.stderr
    silenced = proxied.python("print(*settings.SILENCED_SYSTEM_CHECKS)").split()
    assert [name for name in silenced if name.startswith("security.")] == ["security.W021"]  # the preload list


def test_plain_http_is_sent_to_https_except_for_health(server):
    visitor = Visitor(server.port)
    answer = visitor.get("/accounts/login/", {"Host": "lab.example:8443"})

    assert (answer.status, answer.headers["Location"]) == (301, "https://lab.example:8443/accounts/login/")
    assert visitor.get("/health/").json() == {"status": "ok", "database": "ok", "storage": "ok"}
    assert visitor.get("/", FORWARDED | {"Host": "other.example"}).status == 400


def test_the_set_up_link_works_and_only_from_its_own_origin(server):
    path = re.search(r"https://lab\.example:8443(/\S+)", server.process.stdout.readline())[1]
    visitor = Visitor(server.port)
    page = visitor.get(path, FORWARDED)
    assert "Secure" in page.headers["Set-Cookie"]
    assert "max-age=" in page.headers["Strict-Transport-Security"]

    assert visitor.post(path, SET_UP, FORWARDED | {"Origin": "http://lab.example:8443"}).status == 403
    answer = visitor.post(path, SET_UP, FORWARDED | {"Origin": "https://lab.example:8443"})

    assert (answer.status, answer.headers["Location"]) == (302, "/")
    assert all("Secure" in cookie for cookie in answer.headers.get_all("Set-Cookie") if "sessionid" in cookie)
    assert "Log out" in visitor.get("/", FORWARDED).text


def test_it_runs_the_processes_asked_for_and_keeps_its_files_private(proxied, server):
    server.get("/health/")

    eventually(lambda: 3 in [len(children(job)) for job in children(server.process.pid)])
    assert [path for path in proxied.folder.rglob("*") if path.stat().st_mode & 0o077] == []
