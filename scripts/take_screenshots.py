"""The pictures in docs/images. Run scripts/screenshots."""

import io
import json
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

from tests.browser.conftest import OFFLINE_FLAGS, system_chromium
from tests.support.installation import Installation

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
PATIENCE_MS = 120_000
# One run of the demo's experiment for today, with the decimal point of T4 slipped.
RUN = {"V": "120", "I": "0.8", "h1": "182", "h2": "117", "T1": "33.6", "T7": "42.8"}
RUN |= {"T2": "79.1", "T3": "84.5", "T4": "8.74", "T5": "89.5", "T6": "88.2"}


def log_in(page: Page, username: str, password: str) -> None:
    page.goto("/accounts/login/")
    page.get_by_label("Roll number or username").fill(username)
    page.locator("[name=password]").fill(password)
    page.get_by_role("button", name="Log in").click()
    page.wait_for_url("/")


def cell(page: Page, column: str) -> Locator:
    return page.locator(f'[name="cell:runs.0.{column}"]')


def save(page: Page, name: str) -> None:
    page.wait_for_function("[...document.querySelectorAll('.plots img')].every((image) => image.complete)")
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE).save(
        IMAGES / name, optimize=True
    )


def scroll_to(page: Page, selector: str, gap: int) -> None:
    scroll = "(part, gap) => scrollBy({top: part.getBoundingClientRect().top - gap, behavior: 'instant'})"
    page.locator(selector).first.evaluate(scroll, gap)


def record(page: Page) -> None:
    """The first signed record in which a wrong step is carried forward."""
    for link in [link.get_attribute("href") for link in page.locator("li:has(.state.signed) a").all()]:
        page.goto(str(link))
        if page.locator(".step.wrong").count() and page.locator(".step.carried").count():
            scroll_to(page, "h2:text-is('Observations')", 16)
            return save(page, "record.png")
    raise SystemExit("The demo's first student has no signed record with a slip carried forward.")


def sheet(page: Page) -> None:
    page.get_by_role("button", name="Enter readings").click()
    for column, text in RUN.items():
        cell(page, column).fill(text)
    expect(page.locator("#save-state")).to_have_text("Saved")
    cell(page, "T4").focus()
    expect(page.locator(".sheet .notice").first).to_contain_text("decimal point")
    scroll_to(page, "#sheet h2", 100)
    save(page, "sheet.png")


def marking(page: Page) -> None:
    page.goto("/queue/")
    page.locator("li", has_text="Natural convection").get_by_role("link").first.click()  # one in check mode
    page.wait_for_url("**/mark/*")
    save(page, "marking.png")


def department(page: Page) -> None:
    page.goto("/reports/")
    save(page, "department.png")


def batch_report(page: Page) -> None:
    page.goto("/reports/")
    page.locator("main a[href^='/batches/'][href$='/reports/']").first.click()
    page.wait_for_url("**/batches/*/reports/")
    save(page, "batch-report.png")


def take_all(browser: Browser, origin: str, accounts: list[dict[str, str]]) -> None:
    pictures = [
        (record, "student", 1000, 1010, 1),
        (sheet, "student", 360, 720, 2),
        (marking, "incharge", 1200, 800, 1),
        (department, "hod", 1100, 650, 1),
        (batch_report, "hod", 1200, 900, 1),
    ]
    for take, role, width, height, scale in pictures:
        account = next(account for account in accounts if account["role"] == role)
        page = browser.new_page(
            base_url=origin, locale="en-GB", viewport={"width": width, "height": height}, device_scale_factor=scale
        )
        page.set_default_timeout(PATIENCE_MS)
        log_in(page, account["username"], account["password"])
        take(page)
        page.close()


def main() -> None:
    expect.set_options(timeout=PATIENCE_MS)
    with tempfile.TemporaryDirectory() as folder:
        installation = Installation(Path(folder) / "data")
        demo = installation.run("demo", "--json")
        if demo.returncode:
            raise SystemExit(demo.stderr)
        with installation.serving("--processes", "1", "--workers", "0") as server, sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=system_chromium(), args=OFFLINE_FLAGS)
            take_all(browser, f"http://127.0.0.1:{server.port}", json.loads(demo.stdout)["accounts"])


if __name__ == "__main__":
    main()
