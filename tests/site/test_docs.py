"""The manual's links lead somewhere."""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from lxml import html
from markdown_it import MarkdownIt

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def rendered(page):
    return html.fromstring(MarkdownIt().enable("table").render(page.read_text(encoding="utf-8")))


def anchors(page):
    """As GitHub names headings: in lower case, less punctuation, with hyphens for spaces, and repeats numbered."""
    headings = rendered(page).xpath("//h1|//h2|//h3|//h4|//h5|//h6")
    names = [re.sub(r"[^\w -]", "", heading.text_content().lower()).replace(" ", "-") for heading in headings]
    return {f"{name}-{names[:at].count(name)}" if name in names[:at] else name for at, name in enumerate(names)}


def broken_links(page):
    for link in rendered(page).xpath("//a/@href|//img/@src"):
        parts = urlsplit(link)
        target = page.parent / unquote(parts.path) if parts.path else page
        if parts.scheme or parts.netloc:
            continue
        if not target.exists() or (parts.fragment and unquote(parts.fragment) not in anchors(target)):
            yield link


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_relative_link_and_anchor_resolves(page):
    assert list(broken_links(page)) == []


def test_a_broken_link_would_be_noticed(tmp_path):
    (tmp_path / "b.md").write_text("# B\n## The `a_b` rig, again\n## B\n```\n# Comment\n```")
    sound = "[x](b.md#the-a_b-rig-again) [x](b.md#b-1) [x](#a) [x](https://example.org/#y)"
    (page := tmp_path / "a.md").write_text(f"# A\n{sound} [x](c.md) ![x](c.png) [x](b.md#comment) [x](#b)")
    assert list(broken_links(page)) == ["c.md", "c.png", "b.md#comment", "#b"]
