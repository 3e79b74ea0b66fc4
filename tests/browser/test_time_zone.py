"""The set-up page offers the browser's time zone when the server has none of its own."""

import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from experiments_app.services import institution


@pytest.mark.parametrize(("server", "offered"), [("UTC", "Asia/(Kolkata|Calcutta)"), ("Africa/Lagos", "Africa/Lagos")])
def test_the_zone_that_is_offered(browser, live_server, transactional_db, settings, server, offered):
    settings.TIME_ZONE = server
    with browser.new_context(base_url=live_server.url, timezone_id="Asia/Kolkata") as context:
        page = context.new_page()
        page.goto(reverse("setup", args=[institution.setup_token()]))
        expect(page.get_by_label("Time zone")).to_have_value(re.compile(offered))
