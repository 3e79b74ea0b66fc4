"""A record book: its front pages, then the stored records.

The template sets an empty, numbered page for each page of a record, and the record is laid onto it. So one layout
numbers the pages, the index and the bookmarks, and they cannot disagree.
"""

import io
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pikepdf
from django.contrib.staticfiles import finders

from grading_app.documents.letterhead import logo_attachment
from grading_app.documents.pdf import Attachment, render_pdf


def book_pdf(snapshot: Mapping[str, Any], records: Mapping[int, bytes]) -> bytes:
    """`records` are PDFs, by their document's key. The index says so of a signed record that is not among them."""
    with ExitStack() as stack:
        opened = {key: list(stack.enter_context(pikepdf.open(io.BytesIO(pdf))).pages) for key, pdf in records.items()}
        held = [opened.get(entry["document"], []) for entry in snapshot["entries"]]
        book = stack.enter_context(pikepdf.open(io.BytesIO(_frame(snapshot, [len(pages) for pages in held]))))
        pages = [page for record in held for page in record]
        for number, page in enumerate(pages, len(book.pages) - len(pages)):
            _lay(page, book, book.pages[number])
        book.Root.PageMode = pikepdf.Name.UseOutlines
        book.save(written := io.BytesIO())
    return written.getvalue()


def _frame(snapshot: Mapping[str, Any], lengths: list[int]) -> bytes:
    entries = [entry | {"pages": range(length)} for entry, length in zip(snapshot["entries"], lengths, strict=True)]
    style = Attachment(Path(str(finders.find("css/book.css"))).read_bytes(), "text/css")
    context = {"doc": snapshot, "entries": entries}
    return render_pdf("documents/book.html", context, {"book.css": style} | logo_attachment(snapshot))


def _lay(page: pikepdf.Page, book: pikepdf.Pdf, empty: pikepdf.Page) -> None:
    """WeasyPrint's pages share their resources. With its own, a page can be taken out without the whole book."""
    number, record = _as_form(empty), book.copy_foreign(_as_form(page))
    empty.obj.Resources = pikepdf.Dictionary(XObject=pikepdf.Dictionary(Record=record, Number=number))
    empty.obj.Contents = book.make_stream(b"/Record Do /Number Do")


def _as_form(page: pikepdf.Page) -> pikepdf.Object:
    """The page's own stream, relabelled. `as_form_xobject` would unpack it, and packing it again is slow."""
    page.contents_coalesce()
    form = page.obj.Contents
    form.Type, form.Subtype = pikepdf.Name.XObject, pikepdf.Name.Form
    form.BBox, form.Resources = page.mediabox, page.resources
    return form
