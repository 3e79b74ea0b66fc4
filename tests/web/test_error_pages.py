"""What a failed request is told. tests/site/test_crashes.py has the same on real servers."""

import pytest
from django.db import OperationalError, connection

from experiments_app.logins import idle
from experiments_app.models import Department
from experiments_app.services import outages
from grading_app.services import records
from tests.support.disks import read_only_database
from tests.support.forms import forms_of
from tests.support.lab import client_for
from tests.support.reading import text_of

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def _sqlite():
    if connection.vendor != "sqlite":
        pytest.skip("needs SQLite")


def quiet_client(person):
    client = client_for(person)
    client.raise_request_exception = False
    return client


@pytest.mark.usefixtures("_sqlite")
def test_a_full_database_is_an_outage_and_a_bad_query_is_not():
    with connection.cursor() as cursor, pytest.raises(OperationalError) as bad:
        cursor.execute("SELECT * FROM nowhere")
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA max_page_count = 1")
    with pytest.raises(OperationalError, match="full") as full:
        Department.objects.create(name="Big", vision="x" * 20_000_000)
    connection.close()
    assert (outages.behind(bad.value), outages.behind(full.value)) == (None, "disk-full")


@pytest.mark.usefixtures("_sqlite")
def test_a_session_that_cannot_be_stored_is_not_blamed_on_the_request(lab, monkeypatch):
    monkeypatch.setattr(idle, "_NOTED_EVERY", 0)
    client = quiet_client(lab.incharge)
    with read_only_database():
        page = client.get("/")
    assert page.status_code == 507
    assert "disk is full" in text_of(page)


def test_any_other_fault_hands_the_form_back_too(lab, monkeypatch):
    monkeypatch.setattr(records, "save_write_up", lambda **_: 1 / 0)
    page = quiet_client(lab.owner).post(lab.url("record"), {"version": 0, "result": "k = 0.2 <W/m K>"})
    assert page.status_code == 500
    assert "Something went wrong" in text_of(page)
    assert b'name="result" value="k = 0.2 &lt;W/m K&gt;"' in page.content
    assert b"csrfmiddlewaretoken" not in page.content  # None came, so none is given.
    assert "no-store" in page["Cache-Control"]


def test_an_address_that_only_takes_a_form_says_so(lab):
    client = client_for(lab.owner)
    page = client.get(lab.url("start-readings"))
    assert (page.status_code, page["Allow"]) == (405, "POST")
    assert "has no page of its own" in text_of(page)
    assert client.get(lab.url("start-readings"), headers={"Accept": "application/json"}).content == b""


def test_opening_the_logout_address_offers_the_button(lab):
    client = client_for(lab.owner)
    page = client.get("/accounts/logout/")
    assert "does not log you out" in text_of(page)
    assert client.get("/").status_code == 200
    *_, button = forms_of("/accounts/logout/", page)
    client.post(button.url, button.values)
    assert client.get("/").status_code == 302
