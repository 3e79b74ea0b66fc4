"""First impressions: a sheet's first load on a phone, and the demo's start."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from playwright.sync_api import Page, sync_playwright

from benchmarks.bench import HOST, Data, expect
from benchmarks.figures import Figure
from tests.browser.conftest import FLAGS, system_chromium
from tests.support.installation import Installation
from tests.support.visitor import Visitor


def phone(data: Data) -> Iterator[Figure]:
    """Over plain HTTP to a named host, where a browser takes gzip but not Brotli."""
    with data.site(60) as site, sync_playwright() as playwright:
        sheet = max(site.plan["rigs"], key=lambda sheet: len(sheet["cells"]))
        origin, login = f"http://{HOST}:{site.server.port}", sheet["students"][0]["login"]
        browser = playwright.chromium.launch(executable_path=system_chromium(), args=FLAGS)
        context = browser.new_context(viewport={"width": 360, "height": 740}, is_mobile=True)
        context.add_cookies([{"name": name, "value": value, "url": origin} for name, value in login.items()])
        first, second = (_load(context.new_page(), origin + sheet["page"]) for _ in range(2))
        browser.close()
    detail = f"{len(first)} requests, on {sheet['rig']}"
    yield Figure("A sheet's first load on a phone", sum(first.values()) / 1000, "kB", detail, most=200)
    again = sum("/static/" in url for url in second)
    yield Figure(
        "Static files fetched on its second load", again, "", f"{sum(second.values()) / 1000:.0f} kB in all", 0
    )


def _load(page: Page, url: str) -> dict[str, int]:
    """The bytes that came over the wire, headers included, by URL."""
    urls: dict[str, str] = {}
    sizes: list[dict[str, Any]] = []
    devtools = page.context.new_cdp_session(page)
    devtools.on("Network.requestWillBeSent", lambda event: urls.update({event["requestId"]: event["request"]["url"]}))
    devtools.on("Network.loadingFinished", lambda event: sizes.extend([event]))  # it takes no built-in method
    devtools.send("Network.enable")
    page.goto(url, wait_until="networkidle")
    page.close()
    return {urls[size["requestId"]]: size["encodedDataLength"] for size in sizes if size["encodedDataLength"]}


def demo(data: Data) -> Iterator[Figure]:
    """What scripts/run does after its installs."""
    with tempfile.TemporaryDirectory(prefix="heatlab-benchmark-") as scratch:
        installation, start = Installation(Path(scratch, "data")), time.perf_counter()
        installation.run("demo").check_returncode()
        with installation.serving() as server:
            expect(Visitor(server.port).get("/accounts/login/"))
            seconds = time.perf_counter() - start
    yield Figure("From installed to a usable demo", seconds, "s", most=30)
