import pytest
from playwright.sync_api import expect

from tests.support.browser import log_in

pytestmark = pytest.mark.usefixtures("blank_pdfs")


def test_a_record_is_marked_with_one_key_beyond_the_viva_mark(page, lab):
    for student in (lab.owner, lab.partner, lab.stranger):
        lab.hand_in(student)
    log_in(page, "incharge")
    page.get_by_role("link", name="Start marking").click()
    expect(page.get_by_label("Viva / 5")).to_be_focused()
    page.keyboard.type("4")
    expect(page.get_by_label("Total")).to_have_text("29")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Student Partner")
    assert lab.record().total == 29

    expect(page.get_by_label("Viva / 5")).to_be_focused()
    page.keyboard.press("Alt+n")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Student Stranger")
    expect(page.get_by_label("Viva / 5")).to_be_focused()
    page.keyboard.press("Alt+m")
    page.keyboard.type("Give units.")
    page.keyboard.press("Alt+r")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Student Partner")
    assert (lab.record(lab.stranger).state, lab.record(lab.stranger).remark) == ("returned", "Give units.")
