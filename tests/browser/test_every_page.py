"""Every page in every state, at 360 px: axe-core, one heading, a title of its own, a way onward, no sideways scroll.

tests/support/urls.py lists the pages, so a new one is covered by itself. `-s` lists the states that were inspected.
"""

import errno
import re
import time
from datetime import timedelta
from pathlib import Path
from unittest.mock import patch

import pytest
from django.conf import settings
from django.core.exceptions import BadRequest, PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from lxml import html
from playwright.sync_api import expect

from experiments_app import limits
from experiments_app.logins import idle
from experiments_app.services import readings
from experiments_app.services.institution import setup_token
from grading_app.models import Document
from grading_app.services import files
from tests.support.browser import cell, log_in
from tests.support.inspector import Inspector
from tests.support.lab import PASSWORD, build_lab, client_for
from tests.support.tour import DOWNLOADS, STAGES, Tour
from tests.support.urls import TABLE

pytestmark = pytest.mark.skipif(connection.vendor != "sqlite", reason="pages look the same on every database")

FAILURES = {
    400: BadRequest(),
    403: PermissionDenied(),
    500: ZeroDivisionError(),
    503: OperationalError(),
    507: OSError(errno.ENOSPC, "No space left on device"),
}


def page_templates():
    """All but those of PDFs, and those that only serve to be extended."""
    folder = Path(settings.BASE_DIR, "templates")
    texts = {path.relative_to(folder).as_posix(): path.read_text() for path in folder.rglob("*.html")}
    return {name for name, text in texts.items() if re.search(r'{% extends "(?!documents/)', text)}


def before_setting_up(inspector):
    url = reverse("setup", args=[setup_token()])
    inspector.show(Client().get(reverse("login")), "no accounts")
    inspector.show(Client().get(url), "no accounts")
    inspector.show(Client().post(url), "sent blank")
    inspector.show(Client().get(reverse("setup", args=["wrong"])), "wrong link")


def uploads(lab, inspector):
    blank = readings.start_readings(student=lab.stranger, experiment=lab.add("vemu/lagged-pipe"), by=lab.incharge)
    texts = {
        ("load-roster", lab.batch.pk): "Roll No,Name,Group\n21XX0301,New Name,1\n21XX0310,New Student,3\n",
        ("import-end-marks", lab.batch.pk): "Roll No,End examination\n21XX0302,41.5\n21XX0303,AB\n",
        ("import-readings", blank.pk): "V,I,T1,Other\n100,0.62,dead,1\n",
    }
    for (name, pk), text in texts.items():
        for state, content in {"preview": text, "a bad row": text + "?,,,\n", "unreadable": "\0\1"}.items():
            file = SimpleUploadedFile("any.csv", content.encode())
            inspector.show(client_for(lab.incharge).post(reverse(name, args=[pk]), {"file": file}), state)


def a_proposed_rotation(lab, inspector):
    client, url = client_for(lab.incharge), reverse("plan-rotation", args=[lab.batch.pk])
    weekday = html.fromstring(client.get(url).text).xpath("//input[@type='checkbox']")[0]
    first_date = timezone.localdate() + timedelta(days=60)
    response = client.post(url, {"first_date": first_date, weekday.name: weekday.get("value")})
    assert response.context["proposal"]
    inspector.show(response, "preview")


def a_lost_pdf(lab, inspector):
    document = files.built(Document.objects.filter(record=lab.record()).get())
    document.file.storage.delete(document.file.name)
    inspector.show(client_for(lab.incharge).get(reverse("document", args=[document.pk])), "lost")


def logins(lab, inspector):
    client = Client()
    for _ in range(30):
        if (response := client.post(reverse("login"), {"username": "nobody", "password": "x"})).status_code == 429:
            break
    assert response.status_code == 429
    inspector.show(response, "locked out", always=True)

    def later(client, minutes, url, data):
        with patch.object(idle.time, "time", return_value=time.time() + 60 * minutes):
            return client.post(url, data, follow=True)

    inspector.show(later(client_for(lab.admin), 16, reverse("new-staff"), {"name": "New"}), "after an idle spell")
    client = client_for(lab.partner)
    inspector.show(later(client, settings.IDLE_MINUTES + 1, lab.url("record", lab.partner), {"result": "k"}), "expired")
    again = {"username": lab.partner.user.username, "password": PASSWORD}
    inspector.show(client.post(reverse("login"), again, follow=True), "logged in again")

    lab.partner.user.must_change_password = True
    lab.partner.user.save()
    inspector.show(client_for(lab.partner).get(reverse("password")), "first login")
    inspector.show(client_for(lab.partner).post(reverse("password"), {"new_password1": "x"}), "first login, refused")


def errors(lab, inspector):
    client, url = client_for(lab.owner), lab.url("record")
    client.raise_request_exception = False
    answers = [
        (403, Client(enforce_csrf_checks=True).post(reverse("login"))),
        (404, client.get("/nowhere/")),
        (404, Client().get(reverse("setup", args=[setup_token()]))),
        (405, client.post(reverse("home"))),
        (413, client.post(url, {"result": "x" * (limits.FORM.most_bytes + 1)})),
    ]
    for status, error in FAILURES.items():
        with patch("experiments_app.access.user_of", side_effect=error):
            answers.append((status, client.post(reverse("password"), {"next": "/"} if status == 507 else {})))
    for status, response in answers:
        assert response.status_code == status
        inspector.show(response, f"error {status}", always=True)


def at_the_rig(lab, inspector):
    """The states of the sheet that only its scripts bring about."""
    page, sheet = inspector.page, lab.fill(experiment=lab.add("vemu/composite-wall"))
    log_in(page, lab.owner.roll)
    page.goto(reverse("sheet", args=[sheet.pk]))
    state = page.locator("#save-state")
    cell(page, "runs.0.T1").fill("3")
    cell(page, "runs.0.T2").fill("dead")
    cell(page, "runs.0.T2").blur()
    expect(page.get_by_text("“dead” is not a number")).to_be_visible()
    expect(state).to_have_text("Saved")
    inspector.inspect("the sheet, with warnings")
    page.context.set_offline(True)
    cell(page, "runs.0.T2").fill("33.4")
    expect(state).to_contain_text("No connection")
    inspector.inspect("the sheet, offline")
    readings.save_cells(observations=sheet, edits={"runs.0.T2": readings.Edit("dead", "34.3")})
    page.context.set_offline(False)
    expect(state).to_contain_text("choose between")
    page.locator(".account summary").click()
    inspector.inspect("the sheet, with a clash and the account's menu open")


def test_every_page_in_every_state(page):
    inspector = Inspector(page)
    before_setting_up(inspector)
    tour = Tour(lab := build_lab(), inspector)
    for stage in STAGES:
        tour.go_round(stage)
    for states in (uploads, a_proposed_rotation, errors, a_lost_pdf, logins, at_the_rig):
        states(lab, inspector)
    print(*inspector.states, f"{len(inspector.states)} states", sep="\n")  # noqa: T201
    assert not (report := inspector.report()), report
    assert tour.reached == set(TABLE) - DOWNLOADS
    assert page_templates() - inspector.templates == set()


def test_each_kind_of_fault_is_noticed(page):
    """Both on a page that is loaded, and on one that takes its place."""
    inspector, response = Inspector(page), Client().get(reverse("login"))
    faulty = f'<main id="main"><input><p class="text-white">Faint</p><p>{"wide" * 40}</p></main>'
    response.content = re.sub(r"(?s)<main.*</main>", faulty, response.text).replace("<title>Log in", "<title>")
    for state in ("loaded", "swapped"):
        inspector.show(response, state, always=True)
    expected = {
        "label (critical)",
        "color-contrast (serious)",
        "a dead end",
        "not exactly one h1",
        "sideways scrolling",
    }
    assert {fault for fault, places in inspector.findings.items() if len(places) == 2} >= expected
    assert "the title “” is missing" in inspector.report()
