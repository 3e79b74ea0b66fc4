"""Stand-ins for the two slow steps of making a PDF, for tests that never look inside one."""

import hashlib
import io
import json

import pikepdf

from experiments_app.plots import draw
from grading_app.documents import pdf

_drawn = {}


def install(monkeypatch):
    """Templates, queries, storing and sealing all still run. Gives the list to which each document's HTML is added."""
    laid_out, real_svg = [], draw.svg

    class BlankPage:
        def __init__(self, *, string, **_):
            laid_out.append(string)
            self.digest = hashlib.sha256(string.encode()).hexdigest()

        def write_pdf(self, **_):
            with pikepdf.new() as document:
                document.add_blank_page()
                document.docinfo.Title = self.digest  # so that different documents are different files
                document.save(written := io.BytesIO(), deterministic_id=True)
            return written.getvalue()

    def svg_once(exhibit):
        if (key := json.dumps(exhibit, sort_keys=True)) not in _drawn:
            _drawn[key] = real_svg(exhibit)
        return _drawn[key]

    monkeypatch.setattr(pdf.preload(), "HTML", BlankPage)
    monkeypatch.setattr(draw, "svg", svg_once)
    return laid_out
