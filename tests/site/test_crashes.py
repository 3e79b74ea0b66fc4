"""Real servers and workers, killed outright, starved of disk, and cut off from their database."""

import hashlib
import os
import re
import resource
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from html import unescape
from urllib.parse import urlsplit

import psycopg
import pytest
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.support.installation import eventually
from tests.support.pictures import picture
from tests.support.visitor import Visitor
from tests.support.watched.site import WatchedSite, kill_outright, processes_of

REMARKS = "SELECT remark FROM experiments_app_observationset WHERE state = 'draft'"
STATE = "SELECT state FROM grading_app_record"
BUILT = "SELECT file, file_digest FROM grading_app_document WHERE file <> ''"
SIGNATURES = "SELECT id FROM experiments_app_logentry WHERE action = 'signed the record'"


def assert_unsigned(site):
    assert site.rows(STATE) == [("submitted",)]
    assert site.rows("SELECT id FROM experiments_app_observationset WHERE state = 'approved'") == []
    assert site.rows("SELECT id FROM grading_app_document") == site.rows(SIGNATURES) == []


def assert_signed_and_built(site):
    site.wait_for(BUILT)
    ((name, digest),) = site.rows(BUILT)
    assert hashlib.sha256((site.folder / "files" / name).read_bytes()).hexdigest() == digest
    assert site.rows(STATE) == [("signed",)]
    assert len(site.rows(SIGNATURES)) == 1


def killed_at(site, server, point, request):
    site.hold(point)
    with ThreadPoolExecutor(1) as pool:
        unanswered = pool.submit(request)
        site.reached(point)
        kill_outright(server)
        assert isinstance(unanswered.exception(), ConnectionError)


def survive_kills(site):
    with site.serving() as server:
        student = site.visitor(server, site.at["student"])
        assert site.save(student, "", "Acknowledged").json()["state"] == "open"
        killed_at(site, server, "saving", lambda: site.save(student, "Acknowledged", "Cut off"))
    assert site.rows(REMARKS) == [("Acknowledged",)]

    with site.serving() as server:
        assert site.save(Visitor(server.port, student.cookies), "Acknowledged", "Cut off").json()["clashes"] == {}
        incharge = site.visitor(server, "incharge")
        killed_at(site, server, "signing", lambda: site.sign(incharge))
    assert site.rows(REMARKS) == [("Cut off",)]
    assert_unsigned(site)

    with site.serving() as server:
        site.hold("storing")
        assert site.sign(Visitor(server.port, incharge.cookies)).status == 302
        site.reached("storing")
        kill_outright(server)
    assert site.rows(STATE) == [("signed",)]
    assert site.rows(BUILT) == []
    assert [path for path in site.stored("documents") if path.suffix == ".pdf"] == []

    with site.serving() as server:
        assert_signed_and_built(site)
        site.hold("book")
        Visitor(server.port, incharge.cookies).post(site.at["books"], {})
        os.kill(site.reached("book")[0][0], signal.SIGKILL)  # the worker alone
        site.release_all()
        site.wait_for("SELECT id FROM grading_app_export WHERE finished_at IS NOT NULL")
    assert len(site.passes("book")) == 3 + 1
    site.check_records()


def test_kills_lose_nothing_on_sqlite(tmp_path):
    survive_kills(WatchedSite(tmp_path))


def test_kills_lose_nothing_on_postgresql(tmp_path, postgres):
    survive_kills(WatchedSite(tmp_path, postgres))


@contextmanager
def no_room(server):
    """The kernel refuses these processes any write beyond a file's first 100 bytes."""
    usual, processes = resource.getrlimit(resource.RLIMIT_FSIZE), processes_of(server)
    for pid in processes:
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (100, usual[1]))
    yield
    for pid in processes_of(server):
        resource.prlimit(pid, resource.RLIMIT_FSIZE, usual)


def send_photo(site, visitor):
    body = encode_multipart(BOUNDARY, {"photo": picture(), "caption": "The rig"})
    return visitor.ask("POST", site.at["photos"], body, {"Content-Type": MULTIPART_CONTENT})


def held_fields(page):
    pairs = re.findall(r'<input type="hidden" name="([^"]*)" value="([^"]*)">', page.text)
    return {unescape(name): unescape(text) for name, text in pairs}


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_a_full_disk_is_named_and_loses_nothing(tmp_path):
    site, remark = WatchedSite(tmp_path), 'Neat & "tidy" <work>'
    with site.serving() as server:
        student, incharge = site.visitor(server, site.at["student"]), site.visitor(server, "incharge")
        incharge.get(site.at["mark"])
        site.reached("recovered")
        with no_room(server):
            saved = site.save(student, "", "Typed")
            pages = [site.sign(incharge, remark=remark, password="not-to-be-shown"), send_photo(site, student)]
            assert student.get(site.at["record"]).status == 200
        assert (saved.status, saved.json()["state"]) == (507, "disk-full")
        for page in pages:
            assert page.status == 507
            assert "disk is full" in page.text
            assert "not saved" in page.text
            assert "not-to-be-shown" not in page.text
        assert_unsigned(site)
        assert site.rows(REMARKS) == [("",)]
        assert site.rows("SELECT id FROM experiments_app_photo") == site.stored("photos") == []

        assert site.save(student, "", "Typed").json()["state"] == "open"
        assert send_photo(site, student).status == 302
        assert incharge.post(site.at["mark"], held_fields(pages[0])).status == 302
        assert_signed_and_built(site)
    assert site.rows("SELECT remark, total FROM grading_app_record") == [(remark, 26.5)]
    assert len(site.stored("photos")) == 1
    site.check_records()


@contextmanager
def database_away(url):
    name = urlsplit(url).path.lstrip("/")
    with psycopg.connect(os.environ["HEATLAB_TEST_POSTGRES"], autocommit=True) as server:
        server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        server.execute("SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = %s", [name])
        yield
        server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")


def test_a_lost_database_is_named_and_the_worker_outlasts_it(tmp_path, postgres):
    site = WatchedSite(tmp_path, postgres)
    with site.serving() as server:
        student, incharge = site.visitor(server, site.at["student"]), site.visitor(server, "incharge")
        eventually(lambda: site.passes("recovered"))
        with database_away(postgres):
            eventually(lambda: "The worker cannot go on" in "".join(server.said))
            saved, page = site.save(student, "", "Typed"), site.sign(incharge, remark="Neat")
            assert student.get(site.at["record"]).status == 503
        assert (saved.status, saved.json()["state"]) == (503, "no-database")
        assert page.status == 503
        assert "cannot reach its database" in page.text
        assert_unsigned(site)

        site.hold("record")
        assert incharge.post(site.at["mark"], held_fields(page)).status == 302
        site.reached("record")
        with database_away(postgres):
            site.release_all()
            site.reached("storing")
        assert_signed_and_built(site)
    assert len({pid for pid, _ in site.passes("recovered")}) == 1
    assert "The worker is working again." in server.log.result()
    site.check_records()
