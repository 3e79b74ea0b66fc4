"""From an empty database to a student's first signed record."""

from django.urls import reverse
from playwright.sync_api import expect

from experiments_app.services import institution
from tests.browser.test_main_job import TITLE, enter_readings, hand_in
from tests.support.browser import fits_the_screen, log_in
from tests.support.lab import PASSWORD
from tests.support.pictures import picture
from tests.support.reading import pdf_text


def fill(page, answers):
    for label, text in answers.items():
        page.get_by_label(label, exact=True).fill(text)


def press(page, name, role="button"):
    assert fits_the_screen(page)
    page.get_by_role(role, name=name).first.click()
    page.wait_for_load_state()


def set_up(page):
    page.goto("/")
    expect(page.get_by_text("Heatlab is not set up yet")).to_be_visible()
    page.goto(reverse("setup", args=[institution.setup_token()]))  # the link that `serve` prints
    fill(page, {"Institution*": "Made-up College", "Department*": "Mechanical Engineering"})
    page.get_by_label("Logo").set_input_files(
        {"name": "logo.jpg", "mimeType": "image/jpeg", "buffer": picture().read()}
    )
    page.get_by_label("Time zone").select_option("Asia/Kolkata")
    fill(
        page, {"Your name*": "Test Founder", "Username*": "founder", "Password*": PASSWORD, "Password again*": PASSWORD}
    )
    expect(page.get_by_label("I also run a lab")).to_be_checked()
    press(page, "Set up and log in")


def add_a_colleague(page):
    press(page, "Add staff", "link")
    fill(page, {"Name*": "Test Colleague", "Username*": "colleague"})
    press(page, "Add, and show their password")
    expect(page.get_by_role("heading", name="Give this to Test Colleague")).to_be_visible()
    press(page, "Done", "link")


def make_course_and_batch(page):
    press(page, "Start: Make a course", "link")
    page.get_by_label("For bench-top teaching units").check()
    press(page, "Make the course")
    fill(page, {"Name*": "Section A"})
    press(page, "Make the batch")
    expect(page.get_by_text("Now load its roster")).to_be_visible()


def load_the_roster(page):
    """Returns the password on the first student's slip."""
    page.locator("textarea").fill("Roll No\tName\n21XX0301\tStudent One\n21XX0302\tStudent Two")
    press(page, "Preview")
    press(page, "Load the roster")
    press(page, "Make slips to print")
    return page.get_by_role("article").filter(has_text="21XX0301").locator(".password").inner_text()


def plan_the_rotation(page):
    press(page, "Home", "link")
    press(page, "Start: Make groups and the rotation", "link")
    press(page, "Make the groups")
    press(page, "Plan the rotation", "link")
    page.get_by_label("Tue", exact=True).check()
    press(page, "Preview")
    press(page, "Use this plan")
    press(page, "Home", "link")
    expect(page.get_by_role("heading", name="Nothing to mark")).to_be_visible()
    expect(page.get_by_text("Get ready for the first lab day")).to_have_count(0)


def test_from_an_empty_database_to_a_signed_record(page):
    page.set_viewport_size({"width": 360, "height": 800})
    set_up(page)
    add_a_colleague(page)
    make_course_and_batch(page)
    slip = load_the_roster(page)
    plan_the_rotation(page)

    log_in(page, "21XX0301", slip)
    fill(page, {"New password*": PASSWORD, "New password confirmation*": PASSWORD})
    press(page, "Set my password")
    enter_readings(page)
    hand_in(page, "The balance is poor.")

    log_in(page, "founder")
    press(page, "Start marking", "link")
    for label, mark in {"Record / 10": "8.5", "Observation / 10": "9", "Attendance / 5": "5", "Viva / 5": "4"}.items():
        page.get_by_label(label).fill(mark)
    press(page, "Sign")
    expect(page.get_by_text("Signed: 21XX0301")).to_be_visible()

    log_in(page, "21XX0301")
    press(page, TITLE, "link")
    text = pdf_text(page.request.get(page.get_by_role("link", name="Download PDF").get_attribute("href")).body())
    for words in ("Made-up College", "Mechanical Engineering", "= 1186 W/(m²·K)", "Signed by Test Founder"):
        assert words in text
    assert "26.5/30" in text.replace(" / ", "/")
