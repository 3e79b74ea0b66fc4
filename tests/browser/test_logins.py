"""What a shared PC's browser keeps, loses and refuses."""

import pytest
from django.contrib.sessions.backends.db import SessionStore
from playwright.sync_api import expect

from tests.support.browser import PLAIN_HOST, cell, log_in
from tests.support.lab import PASSWORD

pytestmark = pytest.mark.usefixtures("blank_pdfs")


def leave_for_a_day(page):
    session = SessionStore(next(each["value"] for each in page.context.cookies() if each["name"] == "sessionid"))
    session["seen_at"] -= 24 * 3600
    session.save()


def log_in_again(page, username):
    expect(page.get_by_text("You were logged out after 120 minutes")).to_be_visible()
    page.get_by_label("Roll number or username").fill(username)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Log in").click()
    page.wait_for_url(lambda url: "/login/" not in url)


def test_back_after_logging_out_shows_nothing(page, lab):
    lab.sign()
    log_in(page, lab.owner.roll)
    page.goto(lab.url("record"))
    expect(page.get_by_text("Discussion of 21XX0301.")).to_be_visible()
    page.locator("form[action$='/logout/']").evaluate("form => form.submit()")
    page.wait_for_url("**/login/")
    page.go_back()
    expect(page.get_by_role("heading", name="Log in")).to_be_visible()
    assert "21XX0301" not in page.content()


def test_typing_in_three_tabs_outlasts_an_idle_login(page, lab):
    lab.hand_in()
    observations = lab.fill(lab.stranger)
    log_in(page, "incharge")
    sheet, settings = page.context.new_page(), page.context.new_page()
    sheet.goto(f"/readings/{observations.pk}/")
    settings.goto(f"/batches/{lab.batch.pk}/settings/")
    settings.locator("[name=name]").fill("Section Z")
    page.goto(lab.url("mark"))
    page.locator("[name=remark]").fill('Redo the "plot".\nAnd <units>.')
    leave_for_a_day(page)
    cell(sheet, "runs.0.V").fill("101")
    page.get_by_role("button", name="Return").click()

    log_in_again(page, "incharge")
    assert lab.record().state == "submitted"
    page.get_by_role("button", name="Send it now").click()
    page.wait_for_url(lambda url: "/unsent/" not in url)
    assert (lab.record().state, lab.record().remark.splitlines()) == ("returned", ['Redo the "plot".', "And <units>."])
    with settings.expect_navigation():
        settings.locator("[name=name]").press("Enter")
    lab.batch.refresh_from_db()
    assert lab.batch.name == "Section Z"
    sheet.reload()
    expect(cell(sheet, "runs.0.V")).to_have_value("101")


@pytest.mark.parametrize(
    "markup",
    ["<p style='color: red'>", "<img src='data:,' onerror='window.ran = true'>", "<img src='{other}/health/'>"],
)
def test_the_policy_stops_injected_markup_and_these_tests_notice(page, live_server, faults, markup):
    page.goto("/accounts/login/")
    markup = markup.format(other=f"http://{PLAIN_HOST}:{live_server.thread.port}")
    with page.expect_console_message(lambda message: "Content Security Policy" in message.text):
        page.evaluate("markup => document.body.insertAdjacentHTML('beforeend', markup)", markup)
    assert not page.evaluate("window.ran")
    assert faults
    page.close()
    faults.clear()
