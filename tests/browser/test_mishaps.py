"""Double clicks, and a server that cannot write, as a student meets them."""

import pytest
from django.db import connection
from django.urls import reverse
from playwright.sync_api import expect

from experiments_app.rigs.sheet import Sheet
from tests.support.browser import cell, fits_the_screen, log_in
from tests.support.disks import read_only_database


def write_up(page, lab):
    lab.fill()
    log_in(page, "21XX0301")
    page.goto(lab.url("record"))
    page.locator("[name=result]").fill("k is 0.2 W/m K.")
    page.locator("[name=discussion]").fill("Heat leaks\nat the edges.")


def test_a_double_click_sends_the_form_once_with_its_buttons_name(page, lab):
    write_up(page, lab)
    sent = []

    def stay_on_the_page(route):
        sent.append(route.request.post_data)
        route.fulfill(status=204)

    page.route(f"**{lab.url('record')}", stay_on_the_page)
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 600"))
    page.locator("[name=hand_in]").dblclick(delay=100)
    expect(page.locator("#write-up")).to_have_attribute("aria-busy", "true")
    assert ["hand_in=" in fields for fields in sent] == [True]

    page.unroute_all()
    page.clock.run_for(5000)  # As after a download, the form can be sent again.
    page.locator("[name=hand_in]").click()
    expect(page.get_by_text("Handed in. The lab in-charge will mark it.")).to_be_visible()


def test_nothing_typed_is_lost_while_the_server_cannot_write(page, lab):
    if connection.vendor != "sqlite":
        pytest.skip("needs SQLite")
    page.set_viewport_size({"width": 360, "height": 740})
    write_up(page, lab)
    readings, sheet = lab.fill(), page.context.new_page()
    sheet.goto(reverse("sheet", args=[readings.pk]))
    with read_only_database():
        page.get_by_role("button", name="Save draft").click()
        expect(page.get_by_role("heading", name="The server’s disk is full")).to_be_visible()
        assert fits_the_screen(page)
        cell(sheet, "runs.0.V").fill("101")
        expect(sheet.locator("#save-state")).to_contain_text("Not saved: the server’s disk is full.")
        expect(sheet.locator("#save-state")).to_contain_text("kept in this browser")
    expect(sheet.locator("#save-state")).to_have_text("Saved")
    readings.refresh_from_db()
    assert Sheet.from_json(readings.sheet).get("runs.0.V") == "101"
    page.get_by_role("button", name="Send it again").click()
    expect(page.get_by_text("Draft saved.")).to_be_visible()
    assert lab.record().discussion.splitlines() == ["Heat leaks", "at the edges."]
