"""Typing readings at the rig, over plain HTTP, with all that goes wrong there."""

import re

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from experiments_app.rigs.sheet import Sheet
from experiments_app.services import readings
from grading_app.services import recomputing
from tests.support.browser import PLAIN_HOST, cell, fits_the_screen, log_in
from tests.support.lab import PASSWORD, sample_cells

OWNER, PARTNER = "21XX0301", "21XX0302"


class Bench:
    def __init__(self, browser, origin, lab):
        self.browser, self.origin, self.contexts, self.script_errors = browser, origin, [], []
        self.observations = readings.start_readings(student=lab.owner, experiment=lab.experiment, by=lab.owner.user)
        self.url = f"/readings/{self.observations.pk}/"

    def open(self, roll, width=360, **options):
        """The sheet, in a browser of this student's own."""
        context = self.browser.new_context(base_url=self.origin, viewport={"width": width, "height": 740}, **options)
        context.on("weberror", lambda report: self.script_errors.append(report.error))
        self.contexts.append(context)
        page = context.new_page()
        log_in(page, roll)
        page.goto(self.url)
        assert page.evaluate("!window.isSecureContext")
        return page

    def stored(self, name):
        self.observations.refresh_from_db()
        return Sheet.from_json(self.observations.sheet).get(name)


@pytest.fixture
def bench(browser, live_server, transactional_db, lab, settings):
    settings.ALLOWED_HOSTS = [PLAIN_HOST]
    bench = Bench(browser, f"http://{PLAIN_HOST}:{live_server.thread.port}", lab)
    yield bench
    for context in bench.contexts:
        context.close()
    assert not bench.script_errors


def state(page):
    return page.locator("#save-state")


def saved(page):
    expect(state(page)).to_have_text("Saved")


def type_unsent(page, name, text):
    page.route("**/sync/*", lambda route: route.abort())
    cell(page, name).fill(text)
    expect(state(page)).to_contain_text("kept in this browser")


def paste(page, name, text):
    """By way of the real clipboard, which a script cannot reach on this origin."""
    page.evaluate("document.body.appendChild(document.createElement('textarea')).id = 'copy'")
    page.locator("#copy").fill(text)
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.press("ControlOrMeta+c")
    page.locator("#copy").evaluate("box => box.remove()")
    cell(page, name).focus()
    page.keyboard.press("ControlOrMeta+v")


def test_keys_move_between_cells_add_rows_and_bring_live_checks(bench):
    page = bench.open(OWNER)
    cell(page, "runs.0.V").focus()
    page.keyboard.type("100\n0.62\n5")
    page.get_by_role("button", name="Minus sign").click()
    page.get_by_role("button", name="Next cell").click()
    page.keyboard.type("10")
    page.get_by_role("button", name="Colon").click()
    page.keyboard.type("30")
    saved(page)
    assert [bench.stored(f"runs.0.{key}") for key in ("V", "I", "T1", "T2")] == ["100", "0.62", "-5", "10:30"]
    expect(page.locator('[id="notes:runs.0"]')).to_contain_text("“10:30” is not a number")
    expect(cell(page, "runs.0.T2")).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_text("is missing")).to_have_count(0)
    for key in ["ArrowDown"] * 6 + ["ArrowLeft", "7"]:
        page.keyboard.press(key)
    saved(page)
    assert bench.stored("runs.6.T1") == "7"
    expect(cell(page, "runs.7.V")).to_have_attribute("aria-label", "V (heat input), V, row 8")
    assert fits_the_screen(page)


def test_readings_typed_offline_go_up_when_the_connection_returns(bench):
    page = bench.open(OWNER)
    page.context.set_offline(True)
    cell(page, "runs.0.V").fill("100")
    page.get_by_role("button", name="Save and see results").click()
    expect(state(page)).to_contain_text("No connection. What you typed is kept")
    assert bench.stored("runs.0.V") == ""
    page.context.set_offline(False)
    saved(page)
    assert bench.stored("runs.0.V") == "100"


def test_a_save_whose_answer_was_lost_does_not_clash_with_its_own_correction(bench, lab):
    page = bench.open(OWNER)
    type_unsent(page, "runs.0.V", "10")
    readings.save_cells(observations=bench.observations, edits={"runs.0.V": readings.Edit("", "10")})
    cell(page, "runs.0.V").fill("100")
    page.unroute("**/sync/*")
    saved(page)
    assert bench.stored("runs.0.V") == "100"


def test_an_expired_login_loses_nothing(bench):
    page = bench.open(OWNER)
    Session.objects.all().delete()
    page.context.clear_cookies()
    cell(page, "runs.0.V").fill("100")
    expect(state(page)).to_contain_text("Your login has expired")
    page.get_by_role("link", name="Log in again").click()
    page.get_by_label("Roll number or username").fill(OWNER)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Log in").click()
    saved(page)
    expect(cell(page, "runs.0.V")).to_have_value("100")
    assert bench.stored("runs.0.V") == "100"


def test_a_new_login_in_another_tab_leaves_the_sheet_able_to_submit_record(bench, lab):
    lab.fill()
    page = bench.open(OWNER)
    log_in(page.context.new_page(), OWNER)
    cell(page, "runs.0.V").fill("101")
    page.get_by_role("button", name="Submit readings").click()
    expect(page.get_by_text("Readings submitted")).to_be_visible()
    assert (bench.stored("runs.0.V"), bench.observations.state) == ("101", "submitted")


def test_a_closed_tab_is_sent_from_any_page_but_never_for_another_user(bench):
    first = bench.open(OWNER)
    context = first.context
    type_unsent(first, "runs.1.V", "123")
    Session.objects.all().delete()  # or the tab's last try, as it closes, would get through
    first.close()

    page = context.new_page()
    log_in(page, PARTNER)
    page.goto(bench.url)
    cell(page, "runs.0.I").fill("0.62")
    saved(page)
    assert "123" not in page.locator("#sheet input").evaluate_all("inputs => inputs.map(input => input.value)")
    assert bench.stored("runs.1.V") == ""

    log_in(page, OWNER)
    expect(page.get_by_text("are now saved")).to_be_visible()
    assert bench.stored("runs.1.V") == "123"
    assert page.evaluate("localStorage.length") == 0


def test_a_sheet_left_open_is_hidden_when_someone_else_logs_in(bench):
    page = bench.open(OWNER)
    type_unsent(page, "runs.0.V", "123")
    log_in(page.context.new_page(), PARTNER)
    page.unroute("**/sync/*")
    expect(page.get_by_text("Someone else has logged in")).to_be_visible()
    expect(cell(page, "runs.0.V")).to_be_hidden()
    assert bench.stored("runs.0.V") == ""


def test_two_people_merge_and_choose_between_clashing_values(bench):
    owner, partner = bench.open(OWNER), bench.open(PARTNER, width=1280)
    type_unsent(owner, "runs.0.T1", "33.4")
    cell(owner, "runs.0.T2").fill("33.5")
    cell(owner, "runs.0.V").fill("100")
    for key, text in {"I": "0.62", "T1": "34.3", "T2": "35.3"}.items():
        cell(partner, f"runs.0.{key}").fill(text)
    partner.get_by_text("Mark a channel faulty").click()
    partner.get_by_role("checkbox", name="T8").check()
    saved(partner)
    owner.unroute("**/sync/*")
    expect(state(owner)).to_contain_text("choose between")
    expect(cell(owner, "runs.0.I")).to_have_value("0.62")
    expect(cell(owner, "runs.0.T8")).to_contain_class("faulty")
    assert fits_the_screen(owner)
    owner.get_by_role("button", name="Keep mine: “33.4”").click()
    owner.get_by_role("button", name="Use theirs: “35.3”").click()
    saved(owner)
    for key, text in {"V": "100", "I": "0.62", "T1": "33.4", "T2": "35.3"}.items():
        assert bench.stored(f"runs.0.{key}") == text
        for page in (owner, partner):
            expect(cell(page, f"runs.0.{key}")).to_have_value(text)


def test_a_sheet_locked_meanwhile_says_so_and_keeps_the_text(bench, lab):
    page = bench.open(PARTNER)
    type_unsent(page, "runs.0.V", "55")
    lab.hand_in()
    page.unroute("**/sync/*")
    expect(state(page)).to_contain_text("they are locked")
    expect(cell(page, "runs.0.V")).to_have_value("55")
    page.get_by_role("link", name="See the results").click()
    expect(page.get_by_text("row 1: 55")).to_be_visible()
    page.get_by_role("button", name="Discard it").click()
    assert page.evaluate("localStorage.length") == 0
    assert bench.stored("runs.0.V") == "100"


def test_a_pasted_block_fills_cells_and_one_with_headings_opens_the_preview(bench):
    page = bench.open(OWNER, width=1280)
    paste(page, "runs.1.I", "".join(f"{600 + n} mA\t\t4{n},5\n" for n in range(5)))
    saved(page)
    assert [bench.stored(f"runs.5.{key}") for key in ("V", "I", "T1", "T2")] == ["", "604 mA", "", "44,5"]
    paste(page, "runs.0.V", "I\tV\n0.777\t100\n")
    page.wait_for_url(lambda url: not url.endswith(bench.url))
    expect(page.get_by_text("0.777").first).to_be_attached()
    assert bench.stored("runs.0.V") == ""


def test_the_sheet_works_without_javascript(bench, lab):
    page = bench.open(OWNER, java_script_enabled=False)
    for name, text in sample_cells(lab.experiment).items():
        cell(page, name).fill("dead" if name.endswith("T2") else text)
    page.get_by_role("button", name="More rows").click()
    expect(cell(page, "runs.6.V")).to_be_visible()
    expect(page.get_by_text("T2, row 1: “dead” is not a number")).to_be_visible()
    page.get_by_text("Mark a channel faulty").click()
    page.get_by_role("checkbox", name="T2").check()
    page.get_by_label("Remark for the in-charge").fill("T2 is loose.")
    page.get_by_role("button", name="Submit readings").click()
    expect(page.get_by_text("Readings submitted")).to_be_visible()
    expect(page.get_by_text("T2 is loose.")).to_be_visible()
    expect(page.get_by_role("heading", name="Main results")).to_be_visible()


def test_an_open_sheet_takes_a_new_layout_and_keeps_what_was_typed(bench, lab):
    page = bench.open(OWNER)
    type_unsent(page, "runs.0.V", "100")
    cell(page, "runs.0.I").fill("0.62")
    current = next(column for column in lab.experiment.rig["tables"][0]["columns"] if column["key"] == "I")
    current["unit"] = "mA"
    lab.experiment.save()
    versions = {bench.observations.pk: bench.observations.version}
    edition = recomputing.edition(lab.experiment)
    assert recomputing.recompute(experiment=lab.experiment, previewed=edition, versions=versions, by=lab.incharge) == 1
    page.unroute("**/sync/*")
    expect(page.locator("#sheet")).to_contain_text("Read its headings and units")
    saved(page)
    assert (bench.stored("runs.0.V"), bench.stored("runs.0.I")) == ("100", "")
    page.reload()
    expect(page.locator("#strays li")).to_have_text([re.compile(r", A, row 1: 0\.62$")])
    page.get_by_role("button", name="Discard this list").click()
    assert page.evaluate("localStorage.length") == 0
