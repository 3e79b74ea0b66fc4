"""Five wrong passwords lock one name at one address for five minutes."""

from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.hashers import make_password
from django.db.models import F
from django.test import Client
from django.urls import reverse

from experiments_app.logins import idle
from experiments_app.models import User
from experiments_app.services import passwords
from tests.support.lab import PASSWORD, client_for
from tests.support.reading import text_of

OWNER, PARTNER = "21XX0301", "21XX0302"
IN, WRONG, LOCKED = 302, 200, 429


def attempt(username, password=PASSWORD, **meta):
    return Client(**meta).post(reverse("login"), {"username": username, "password": password})


def guess(username, times=5, **meta):
    return [attempt(username, "a guess", **meta).status_code for _ in range(times)]


def wait(minutes):
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))


def test_a_lock_touches_one_name_at_one_address(lab):
    at_work = client_for(lab.owner)
    assert guess(OWNER) == [WRONG] * 4 + [LOCKED]
    assert attempt(PARTNER).status_code == IN
    assert attempt(OWNER, REMOTE_ADDR="192.0.2.7").status_code == IN
    assert attempt(OWNER).status_code == LOCKED
    assert attempt(OWNER, HTTP_USER_AGENT="another browser").status_code == LOCKED
    assert at_work.get(reverse("home")).status_code == 200


def test_the_page_counts_down_and_trying_does_not_lengthen_the_wait(lab):
    guess(OWNER)
    assert "Wait 5 minutes" in text_of(attempt(OWNER))
    wait(4)
    page = text_of(attempt(OWNER, "a guess"))
    assert "Wait 1 minute," in page
    assert "ask their lab in-charge" in page
    wait(1)
    assert attempt(OWNER).status_code == IN


def test_logging_in_clears_the_count(lab):
    guess(OWNER, 4)
    assert attempt(OWNER.lower()).status_code == IN
    assert guess(OWNER, 4) == [WRONG] * 4


@pytest.mark.parametrize("name", [OWNER, "21XX9999"])
def test_spellings_count_as_one_name_whether_or_not_it_has_an_account(lab, name):
    spellings = [name, name.lower(), f" {name}\t", name.replace("XX", "xX"), name.replace("2", "\uff12")]
    assert [attempt(each, "a guess").status_code for each in spellings] == [WRONG] * 4 + [LOCKED]


@pytest.mark.parametrize(
    ("name", "password", "message"),
    [
        ("21XX\0", "a guess", "Null characters"),
        (OWNER, "a\0guess", "Null characters"),
        ("x" * 5000, "a guess", "do not match"),
        ("\ufdfa" * 100, "a guess", "do not match"),
        ("   ", "a guess", "required"),
        ("%_\\'İß🔥", "a guess", "do not match"),
    ],
    ids=["nul", "nul-password", "long", "grows", "blank", "odd"],
)
def test_an_odd_name_gets_a_message(lab, name, password, message):
    assert message in text_of(attempt(name, password))


def test_any_change_of_password_unlocks(lab):
    guess(OWNER)
    slip = passwords.give_one_time_password(user=lab.owner.user, by=lab.incharge)
    assert attempt(OWNER, slip).status_code == IN
    assert guess(OWNER)[-1] == LOCKED
    User.objects.filter(username=OWNER).update(password=make_password("set some other way"))
    assert attempt(OWNER, "set some other way").status_code == IN


def test_with_no_proxy_a_forwarded_address_is_not_believed(lab):
    guess(OWNER, HTTP_X_FORWARDED_FOR="192.0.2.1")
    assert attempt(OWNER, HTTP_X_FORWARDED_FOR="192.0.2.2").status_code == LOCKED


@pytest.mark.parametrize(
    ("first", "same"),
    [
        ("192.0.2.1", "192.0.2.2, 192.0.2.1"),
        ("192.0.2.1:5000", "192.0.2.1:5001"),
        ("[2001:db8::1]:5000", "2001:DB8:0::1"),
        ("unknown", ""),
    ],
)
def test_behind_a_proxy_the_last_forwarded_address_counts(lab, settings, first, same):
    settings.BEHIND_PROXY = True
    guess(OWNER, HTTP_X_FORWARDED_FOR=first)
    assert attempt(OWNER, HTTP_X_FORWARDED_FOR=same).status_code == LOCKED
    assert attempt(OWNER, HTTP_X_FORWARDED_FOR=f"{first}, 192.0.2.2").status_code == IN


def test_a_client_with_no_address_is_still_counted(lab):
    assert guess(OWNER, REMOTE_ADDR="")[-1] == LOCKED


def test_the_old_password_is_throttled_and_no_password_is_stored(lab):
    client, new = client_for(lab.owner), dict.fromkeys(["new_password1", "new_password2"], "a secret phrase")
    for _ in range(5):
        client.post(reverse("password"), new | {"old_password": "a secret guess"})
    assert "Wait 5 minutes" in text_of(client.post(reverse("password"), new | {"old_password": PASSWORD}))
    attempt("a secret in the wrong box", "a secret")
    assert "secret" not in str(list(AccessAttempt.objects.values()))
    wait(5)
    client.post(reverse("password"), new | {"old_password": PASSWORD})
    assert attempt(OWNER, "a secret phrase").status_code == IN


def test_the_password_at_signing_is_throttled_and_the_remark_stays(lab, monkeypatch):
    monkeypatch.setattr(idle, "IDLE_SECONDS", -1)
    client, data = client_for(lab.incharge), {"version": lab.hand_in().version, "remark": "A careful record."}
    for _ in range(5):
        client.post(lab.url("mark"), data | {"password": "a guess"})
    page = text_of(client.post(lab.url("mark"), data | {"password": PASSWORD}))
    assert "Wait 5 minutes" in page
    assert "A careful record." in page
    assert attempt("incharge").status_code == LOCKED
