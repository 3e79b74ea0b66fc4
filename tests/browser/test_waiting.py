"""What a page shows while a graph or a file is on its way, and when one does not come."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import log_in


def test_a_graph_and_a_file_say_that_they_are_coming(page, lab):
    lab.fill()
    log_in(page, lab.owner.roll)
    held = []

    def hold(route):
        held.append(route)

    page.route("**/plots/*", hold)
    page.goto(lab.url("record"), wait_until="domcontentloaded")
    figure = page.locator(".plots figure").first
    expect(figure).to_contain_text("Drawing the graph…")
    height = figure.bounding_box()["height"]
    for route in held:
        route.abort()
    expect(figure).to_contain_text("The graph did not load.")
    page.unroute("**/plots/*")
    figure.get_by_role("button", name="Try again").click()
    expect(figure.get_by_role("img")).to_be_visible()
    assert figure.bounding_box()["height"] == pytest.approx(height, rel=0.1)  # a legend adds a little

    # As on a phone, which saves the file and leaves the page in place.
    click = "link => { link.download = ''; link.click(); return document.querySelector('.file-status').textContent }"
    with page.expect_download():
        assert "Preparing the file" in page.get_by_role("link", name="Draft PDF").evaluate(click)
    expect(page.locator(".file-status")).to_be_empty()
