"""The Tab key reaches every control in the order of the page, and the one with the focus can always be seen."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.support.browser import log_in

CONTROLS = "[...document.querySelectorAll('a[href], button, input, select, textarea, summary, [tabindex]')]"
REACHABLE = f"{CONTROLS}.filter((one) => one.checkVisibility() && !one.disabled && one.tabIndex >= 0)"
FOCUSED = """() => {
  const one = document.activeElement, style = getComputedStyle(one);
  one.getAnimations().forEach((animation) => animation.finish());
  const uncovered = [...one.getClientRects()].some((box) => {
    const [top, bottom] = [Math.max(box.top, 0), Math.min(box.bottom, innerHeight)];
    return one.contains(document.elementFromPoint(box.left + box.width / 2, (top + bottom) / 2));
  });
  const ringed = style.outlineStyle !== "none" && parseFloat(style.outlineWidth) >= 2;
  return { place: window.stops.indexOf(one), uncovered, ringed, html: one.outerHTML.slice(0, 120) };
}"""


def walk(page):
    """Down the page and back up, since a bar that sticks to the top covers things only on the way back."""
    count = page.evaluate(f"(window.stops = {REACHABLE}).length")
    page.locator(".skip").focus()
    steps = [("Tab", place) for place in range(1, count)] + [("Shift+Tab", n) for n in reversed(range(count - 1))]
    for key, place in steps:
        page.keyboard.press(key)
        focused = page.evaluate(FOCUSED)
        if (focused["place"], focused["uncovered"], focused["ringed"]) != (place, True, True):
            yield key, place, focused


@pytest.mark.parametrize("width", [360, 1280])
def test_the_sheet_the_marking_screen_and_a_batchs_tabs(page, lab, width):
    page.set_viewport_size({"width": width, "height": 740})
    page.emulate_media(reduced_motion="reduce")
    lab.hand_in(lab.stranger)
    log_in(page, "incharge")
    urls = reverse("sheet", args=[lab.fill().pk]), lab.url("mark", lab.stranger), reverse("batch", args=[lab.batch.pk])
    faults = []
    for url in urls:
        page.goto(url)
        faults += [f"{url} {fault}" for fault in walk(page)]
    assert not faults, "\n".join(faults)


def test_a_batchs_tabs_take_one_line_and_show_the_current_one(page, lab):
    page.set_viewport_size({"width": 360, "height": 740})
    log_in(page, "incharge")
    page.goto(reverse("batch-settings", args=[lab.batch.pk]))
    assert page.locator(".tabs").bounding_box()["height"] < 64
    current = page.locator(".tabs [aria-current]").bounding_box()
    assert 0 <= current["x"] <= 360 - current["width"]


def test_the_accounts_menu_opens_by_keyboard_and_never_covers_the_focus(page, lab):
    log_in(page, "incharge")
    summary, log_out = page.locator(".account summary"), page.get_by_role("button", name="Log out")
    for leaving in ("Escape", "Tab"):
        summary.focus()
        for key in ("Enter", "Tab", "Tab"):
            page.keyboard.press(key)
        expect(log_out).to_be_focused()
        page.keyboard.press(leaving)
        expect(log_out).to_be_hidden()
