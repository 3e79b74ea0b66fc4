"""Uploading on a phone's screen."""

import math

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from experiments_app.models import Institution
from experiments_app.services import reports
from tests.support.browser import fits_the_screen, log_in
from tests.support.loggers import PREAMBLE

PHONE = {"width": 360, "height": 740}


def test_a_long_log_goes_to_a_record_with_no_script(browser, live_server, transactional_db, lab, tmp_path):
    experiment = lab.add("wctm/stefan-boltzmann")
    observations = lab.fill(experiment=experiment)
    rows = [f"{n / 400}\t{90 + math.sin(n):.2f}\t{28 + n / 16_000:.4f}" for n in range(80_000)]
    (file := tmp_path / "disc.log").write_text("\n".join(PREAMBLE + rows))
    with browser.new_context(base_url=live_server.url, viewport=PHONE, java_script_enabled=False) as context:
        page = context.new_page()
        log_in(page, lab.owner.user.username)
        page.goto(reverse("sheet", args=[observations.pk]))
        page.get_by_role("link", name="Paste or upload readings").click()
        page.get_by_label("Or choose a file").set_input_files(file)
        page.get_by_role("button", name="Preview").click()
        expect(page.get_by_text("no headings, and 3 columns")).to_be_visible()
        page.get_by_label("Column B").select_option("T1")
        page.get_by_role("button", name="Update the preview").click()
        expect(page.get_by_text("the mean of its 80,000 readings is used: 90 °C")).to_be_visible()
        assert fits_the_screen(page)
        page.get_by_role("button", name="Put these on the sheet").click()
        page.get_by_role("button", name="Save and see results").click()
        expect(page.get_by_text("40 of 80,000 rows are shown. The results use them all.").first).to_be_visible()
    observations.refresh_from_db()
    assert observations.sheet["tables"]["warming"]["time"][-1] == "199.9975"
    warming = reports.evaluation_of(observations).outcome.runs[0].work.results["slope"]
    assert warming.value == pytest.approx(400 / 16_000, rel=1e-3)


def test_an_oversized_file_is_refused_before_it_is_sent(page, lab, tmp_path):
    with (file := tmp_path / "large.csv").open("wb") as out:
        out.truncate(51 * 2**20)
    log_in(page, lab.owner.user.username)
    page.goto(reverse("import-readings", args=[lab.fill().pk]))
    page.get_by_label("Or choose a file").set_input_files(file)
    expect(page.get_by_text("This file is larger than 50 MB")).to_be_visible()
    expect(page.get_by_label("Or choose a file")).to_have_value("")


def test_a_refused_logo_leaves_what_was_typed(page, lab, tmp_path):
    with (file := tmp_path / "large.png").open("wb") as out:
        out.truncate(26 * 2**20)
    log_in(page, lab.admin.username)
    page.goto(reverse("institution"))
    page.get_by_label("Institution").fill("Renamed College")
    page.get_by_label("Logo").set_input_files(file)
    expect(page.get_by_role("alert")).to_contain_text("larger than 25 MB")
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".notice.success")).to_be_visible()
    assert Institution.current().name == "Renamed College"
