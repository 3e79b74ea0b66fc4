"""Idle logins: when they end, what is kept, and what asks for the password first."""

import time
from types import SimpleNamespace

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from experiments_app.logins import idle
from experiments_app.models import User
from heatlab_site import environment
from tests.support.lab import PASSWORD, client_for
from tests.support.reading import text_of

LOGIN, SCRIPT = "/accounts/login/", {"Accept": "*/*"}


@pytest.fixture
def wait(monkeypatch):
    clock = SimpleNamespace(ahead=0)
    monkeypatch.setattr(idle, "time", SimpleNamespace(time=lambda: time.time() + clock.ahead))

    def move_on(minutes):
        clock.ahead += minutes * 60

    return move_on


def logged_in(client):
    return client.get(reverse("data-book")).status_code == 200


def log_in(client, username):
    return client.post(LOGIN, {"username": username, "password": PASSWORD}, follow=True)


@pytest.mark.parametrize("who", ["owner", "incharge", "admin"])
def test_a_login_ends_after_two_idle_hours_and_the_page_says_why(lab, wait, who):
    client = client_for(getattr(lab, who))
    for _ in range(2):
        wait(119)
        assert logged_in(client)
    wait(121)
    page = client.get("/?a=1", follow=True)
    assert page.redirect_chain == [(f"{LOGIN}?next=/%3Fa%3D1", 302)]
    assert "logged out after 120 minutes" in text_of(page)
    log_in(client, "hod")
    assert logged_in(client)
    client.post(reverse("logout"))
    assert "logged out after" not in text_of(client.get(LOGIN))


@pytest.mark.parametrize(("kind", "stays"), [("poll", False), ("reload", False), ("autosave", True)])
def test_saving_is_activity_and_polling_is_not(lab, wait, kind, stays):
    client, sync = client_for(lab.owner), reverse("sheet-sync", args=[lab.fill().pk])
    ask = {
        "poll": lambda: client.get(sync, headers=SCRIPT),
        "reload": lambda: client.get("/?poll"),
        "autosave": lambda: client.post(sync, {"edits": "{}"}, headers=SCRIPT),
    }[kind]
    wait(100)
    assert ask().status_code == 200
    wait(100)
    assert (ask().status_code == 200) == stays
    assert ("logged out after" in text_of(client.get(LOGIN))) != stays


def test_the_session_is_written_once_a_minute_at_most(lab, wait):
    client = client_for(lab.owner)
    with CaptureQueriesContext(connection) as queries:
        for _ in range(10):
            wait(0.25)
            client.get("/")
    assert len([query for query in queries if query["sql"].startswith(("UPDATE", "INSERT", "DELETE"))]) == 2
    assert not [query for query in queries if "axes" in query["sql"]]


@pytest.fixture
def late(lab, wait):
    """An administrator's browser, which has sent a form too late."""
    client = client_for(lab.admin)
    wait(121)
    sent = {"name": "Civil", "password": "a secret"}
    response = client.post(reverse("departments"), sent, headers={"Referer": "http://testserver/staff/?page=2"})
    assert response.url == f"{LOGIN}?next=/staff/%3Fpage%3D2"
    return client


def test_a_late_form_waits_for_its_sender_less_its_passwords(late):
    assert "What you had typed is kept" in text_of(late.get(LOGIN))
    assert "secret" not in str(dict(late.session))
    assert b'name="name" value="Civil"' in log_in(late, "admin").content
    late.post(reverse("departments"), {"name": "Civil"})
    assert late.get(reverse("unsent")).url == "/"


def test_a_late_form_can_be_discarded(late):
    log_in(late, "admin")
    assert late.post(reverse("unsent"), {"discard": reverse("departments")}).url == "/staff/?page=2"
    assert late.get(reverse("unsent")).url == "/"


def test_a_late_form_is_not_shown_to_the_next_person(late):
    log_in(late, "hod")
    assert "Civil" not in str(dict(late.session))


@pytest.mark.parametrize(
    "referrer", ["", "http://elsewhere.test/page/", "http://testserver//elsewhere.test/", "http://["]
)
def test_a_post_from_no_page_of_ours_leads_home_and_stores_nothing(lab, referrer):
    client = Client()
    assert client.post(lab.url("start-readings"), headers={"Referer": referrer}).url == f"{LOGIN}?next=/"
    assert "sessionid" not in client.cookies


@pytest.mark.parametrize(("username", "kept"), [("21XX0301", True), ("21XX0302", False)])
def test_open_forms_stay_good_only_for_the_same_person(lab, wait, username, kept):
    client = client_for(lab.owner)
    client.get("/")
    before = client.cookies["csrftoken"].value, client.cookies["sessionid"].value
    wait(121)
    log_in(client, username)
    assert (client.cookies["csrftoken"].value == before[0]) == kept
    assert client.cookies["sessionid"].value != before[1]


@pytest.mark.parametrize("name", ["slip", "slips", "staff-password", "new-staff", "staff-member"])
def test_giving_someone_a_way_in_needs_the_password_after_an_idle_spell(lab, wait, name):
    User.objects.filter(pk=lab.partner.user_id).update(must_change_password=True)
    person = {"name": "New Person", "username": "new", "department": lab.department.pk, "is_active": "on"}
    who, args, data = {
        "slip": (lab.incharge, [lab.owner.pk], {}),
        "slips": (lab.incharge, [lab.batch.pk], {"who": "unused"}),
        "staff-password": (lab.admin, [lab.hod.pk], {}),
        "new-staff": (lab.hod, [], person),
        "staff-member": (lab.admin, [lab.hod.pk], person | {"is_admin": "on"}),
    }[name]
    client, url = client_for(who), reverse(name, args=args)

    def accounts():
        return set(User.objects.values_list("password", "is_admin"))

    before = accounts()
    wait(16)
    client.get("/")
    asked = client.post(url, data)
    assert "Confirm that it is you" in text_of(asked)
    assert asked.context["fields"] == [(key, str(value)) for key, value in data.items()]
    assert "That is not your password" in text_of(client.post(url, data | {"password": "a guess"}))
    assert accounts() == before
    client.post(url, data | {"password": PASSWORD})
    assert accounts() != before
    assert "Confirm that it is you" not in text_of(client.post(url, data))


@pytest.mark.parametrize("given", ["0", "-5", "1.5", "two", "²", "10081"])
def test_a_bad_limit_is_named(monkeypatch, given):
    monkeypatch.setenv("HEATLAB_IDLE_MINUTES", given)
    with pytest.raises(ImproperlyConfigured, match=r"HEATLAB_IDLE_MINUTES is .* whole number of minutes"):
        environment.minutes("HEATLAB_IDLE_MINUTES", 120)
