from playwright.sync_api import expect

from tests.support.browser import fits_the_screen, log_in


def test_a_student_checks_their_working_on_a_phone(page, lab):
    lab.experiment.mode = "check"
    lab.experiment.save()
    lab.fill()
    page.set_viewport_size({"width": 360, "height": 740})
    log_in(page, lab.owner.roll)
    page.goto(lab.url("record"))
    page.get_by_label("Heat through each side").fill("62")  # the heater's power, not halved
    page.get_by_label("Area of a slab").fill("7.07 x 10⁻²")
    page.get_by_label("Heat flux").fill("877")
    page.locator("#answer-1").press("Enter")
    expect(page.locator("#answer-2")).to_be_focused()
    page.locator(".ask input").last.press("Enter")
    expect(page.get_by_text("Draft saved.")).to_be_visible()
    expect(page.get_by_text("3 tries left")).to_be_visible()

    page.get_by_role("button", name="Check my working").click()
    expect(page.locator(".verdict")).to_have_text(["Wrong", "Right", "Right, given the earlier answers"])
    expect(page.locator("#write-up .notice.warning")).to_contain_text("Look again at: Heat through each side")
    page.locator("#write-up .notice.warning a").click()
    expect(page.get_by_label("Heat through each side")).to_be_focused()
    assert fits_the_screen(page)


def test_a_write_up_outlasts_an_expired_login(page, lab):
    lab.fill()
    log_in(page, lab.owner.roll)
    page.goto(lab.url("record"))
    page.get_by_role("textbox", name="Discussion").fill("An hour's thought.")
    log_in(page, lab.partner.roll)
    page.goto(lab.url("record", lab.partner))
    expect(page.get_by_role("textbox", name="Discussion")).to_have_value("")
    log_in(page, lab.owner.roll)
    page.goto(lab.url("record"))
    expect(page.get_by_role("textbox", name="Discussion")).to_have_value("An hour's thought.")
