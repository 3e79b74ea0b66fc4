"""Playwright's `browser` and `page`, for use with pytest-django's `live_server`."""

import os
import shutil
from functools import partial
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Error, expect, sync_playwright

OFFLINE_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-domain-reliability",
    "--disable-sync",
    "--no-pings",
]
FLAGS = [*OFFLINE_FLAGS, "--host-resolver-rules=MAP lab-pc.test 127.0.0.1"]  # support.browser.PLAIN_HOST
PATIENCE_MS = 30_000


def system_chromium():
    """The installed browser, or None for Playwright's own. A snap cannot see the tests' temporary files."""
    found = (shutil.which(name) for name in ("chromium", "google-chrome", "google-chrome-stable"))
    usable = (path for path in found if path and not path.startswith("/snap/"))
    return os.environ.get("HEATLAB_CHROMIUM") or next(usable, None)


def watched_context(new_context, faults, **options):
    """Notes uncaught script errors, breaches of the content security policy, and requests to any other origin."""
    context = new_context(**options)
    origins = [urlsplit(options["base_url"])[:2]] if "base_url" in options else []

    def requested(request):
        if (origin := urlsplit(request.url)[:2])[0] in ("http", "https"):
            origins.append(origin)
            if origin != origins[0]:
                faults.append(f"A request left the site: {request.url}")

    def logged(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    context.on("weberror", lambda report: faults.append(report.error))
    context.on("request", requested)
    context.on("console", logged)
    return context


@pytest.fixture(scope="module")
def noted_faults():
    return []


@pytest.fixture(autouse=True)
def faults(noted_faults):
    """Any that is left in this list, from any of the browser's contexts, fails the test."""
    noted_faults.clear()
    yield noted_faults
    assert not noted_faults


@pytest.fixture(scope="module")
def browser(noted_faults):
    """Lasts one module, because Playwright runs an event loop in this thread, which other tests should not meet."""
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        expect.set_options(timeout=PATIENCE_MS)
        try:
            chromium = playwright.chromium.launch(executable_path=system_chromium(), args=FLAGS)
        except Error as error:
            pytest.fail(f"Chromium did not start. Run scripts/test, or set HEATLAB_CHROMIUM.\n{error}", pytrace=False)
        chromium.new_context = partial(watched_context, chromium.new_context, noted_faults)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser, live_server, transactional_db):
    """A page on which `goto("/")` reaches the live server."""
    context = browser.new_context(base_url=live_server.url, locale="en-GB")
    context.set_default_timeout(PATIENCE_MS)
    yield context.new_page()
    context.close()
