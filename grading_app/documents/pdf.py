"""A template as a PDF. Rendering fetches nothing: it is handed its style sheets and every picture that it may use."""

import threading
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

BASE = "heatlab://document/"
STYLE_SHEETS = ("css/record.css", "css/print.css")
_rendering = threading.Lock()  # Pango's font map is not safe to share between threads


@dataclass(frozen=True)
class Attachment:
    content: bytes
    content_type: str


@cache
def preload() -> Any:
    """WeasyPrint is slow to import, so only what makes a PDF does."""
    import weasyprint
    from PIL import ImageFile

    ImageFile.LOAD_TRUNCATED_IMAGES = False  # WeasyPrint turns it on for all, which lets half-sent photos through
    return weasyprint


@cache
def _styles() -> list[Any]:
    return [preload().CSS(string=Path(str(finders.find(name))).read_text(encoding="utf-8")) for name in STYLE_SHEETS]


@cache
def _fonts() -> Any:
    """One for the process. Each new one loads the fonts again, and never gives all the memory back."""
    return preload().text.fonts.FontConfiguration()


def _fetcher(attachments: Mapping[str, Attachment]) -> Any:
    urls = preload().urls

    class OnlyAttachments(urls.URLFetcher):  # type: ignore[misc, name-defined]
        def fetch(self, url: str, headers: object = None) -> Any:
            if url.startswith("data:"):  # it carries its own content
                return super().fetch(url)
            if (found := attachments.get(url.removeprefix(BASE))) is None:
                raise ValueError(f"{url[:80]} is not part of this document")
            return urls.URLFetcherResponse(url, found.content, {"Content-Type": found.content_type})

    return OnlyAttachments(allowed_protocols={"data"})


def render_pdf(template: str, context: Mapping[str, Any], attachments: Mapping[str, Attachment]) -> bytes:
    """The template reaches an attachment at `{{ base }}` and its name."""
    html = render_to_string(template, {**context, "base": BASE})
    with _rendering:
        document = preload().HTML(string=html, url_fetcher=_fetcher(attachments))
        pdf: bytes = document.write_pdf(stylesheets=_styles(), font_config=_fonts())
    return pdf
