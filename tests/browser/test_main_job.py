"""From readings to a signed PDF, as each person meets it."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import cell, fits_the_screen, log_in
from tests.support.reading import pdf_text

# The bench-units manual, experiment 6: heater setting, then hot in, hot out, cold in and cold out.
PRINTED = {
    "parallel": [(60, 57.8, 54.9, 31.3, 33.2), (55, 54.1, 52.2, 31.3, 32.9), (50, 48.8, 47.6, 31.3, 32.4)],
    "counter": [(60, 58.7, 55.9, 31.3, 33.9), (55, 54.3, 53.8, 31.3, 33.2), (50, 49.8, 47.7, 31.3, 33.0)],
}
FLOWS = {"hot_parallel": "2.86", "cold_parallel": "1.43", "hot_counter": "2.87", "cold_counter": "1.43"}
TITLE = "Heat exchanger: the effect of temperature"


def enter_readings(page):
    page.get_by_role("link", name=TITLE).first.click()
    page.get_by_role("button", name="Enter readings").click()
    for name, flow in FLOWS.items():
        cell(page, name).fill(flow)
    for table, rows in PRINTED.items():
        for row, values in enumerate(rows):
            for column, value in zip(("T_set", "T_H1", "T_H2", "T_C1", "T_C2"), values, strict=True):
                cell(page, f"{table}.{row}.{column}").fill(str(value))
    assert fits_the_screen(page)
    page.get_by_role("button", name="Save and see results").click()


def hand_in(page, discussion):
    page.get_by_role("textbox", name="Result").fill("U is about 1190 W/m²K in parallel flow at 60 °C.")
    page.get_by_role("textbox", name="Discussion").fill(discussion)
    page.get_by_role("button", name="Hand in").click()
    expect(page.get_by_text("waiting to be marked")).to_be_visible()


def open_from_the_queue(page):
    log_in(page, "incharge")
    page.get_by_role("link", name="See the queue").click()
    page.get_by_role("link", name="21XX0301 Student Owner").click()


@pytest.mark.parametrize("width", [360, 1280])
def test_printed_readings_become_a_signed_pdf(page, lab, width):
    lab.add("bench-units/heat-exchanger-temperature")
    page.set_viewport_size({"width": width, "height": 800})

    log_in(page, "21xx0301")
    enter_readings(page)
    expect(page.get_by_role("heading", name="Specimen calculation")).to_be_visible()
    page.wait_for_function(
        "() => [...document.querySelectorAll('.plots img')].filter(img => img.naturalWidth).length > 1"
    )
    assert fits_the_screen(page)
    hand_in(page, "The balance is poor.")

    open_from_the_queue(page)
    page.get_by_role("textbox", name="Remark").fill("Say why it is poor.")
    page.get_by_role("button", name="Return").click()
    expect(page.get_by_text("Nothing is waiting")).to_be_visible()

    log_in(page, "21XX0301")
    expect(page.get_by_text("Say why it is poor.").first).to_be_visible()
    page.get_by_role("link", name=TITLE).first.click()
    hand_in(page, "The changes of temperature are too small for these thermocouples.")

    open_from_the_queue(page)
    for label, mark in {"Record / 10": "8.5", "Observation / 10": "9", "Attendance / 5": "5", "Viva / 5": "4"}.items():
        page.get_by_label(label).fill(mark)
    assert fits_the_screen(page)
    page.get_by_role("button", name="Sign").click()
    expect(page.get_by_text("Signed: 21XX0301")).to_be_visible()

    log_in(page, "21XX0301")
    page.get_by_role("link", name=TITLE).first.click()
    expect(page.get_by_role("textbox", name="Discussion")).to_have_count(0)
    text = pdf_text(page.request.get(page.get_by_role("link", name="Download PDF").get_attribute("href")).body())
    for heading in ("Made-up College", "Aim", "Apparatus", "Observations", "Specimen calculation", "Result table"):
        assert heading in text
    assert "60 57.8 54.9 — 31.3 33.2" in text
    # By hand: LMTD = (26.5 − 21.7)/ln(26.5/21.7) = 24.02 K, and U = 569.6 W/(0.02 m² × 24.02 K) = 1186 W/(m²·K).
    assert "= 24.02 K" in text
    assert "= 1186 W/(m²·K)" in text
    assert "Warning. The heat balance does not close" in text
    assert "too small for these thermocouples" in text
    assert "8.5/10 9/10 5/5 4/5 26.5/30" in text.replace(" / ", "/")
    assert "Signed by Test incharge" in text

    log_in(page, "hod")
    page.get_by_role("link", name="Section A, 2026–27").first.click()
    row = page.get_by_role("row", name="21XX0301")
    expect(row.get_by_role("link", name="26.5")).to_be_visible()
    expect(row).to_contain_text("26.5*")
    expect(page.get_by_role("row", name="21XX0302")).to_contain_text("Begun")
    assert fits_the_screen(page)
