"""All that is slow the first time, done before any request, and before forking so that the processes share it."""

import ctypes
import gc
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from django.conf import settings
from django.contrib.auth.password_validation import get_default_password_validators
from django.template.loader import get_template
from django.urls import reverse
from PIL import Image

from experiments_app import calculators, properties
from experiments_app.working import units
from grading_app.documents import pdf, seal

# Each is imported where it is used, so that commands which have no need of it start quickly.
LATE_IMPORTS = ("charset_normalizer", "openpyxl", "numpy.ma")
M_ARENA_MAX = -8


def for_documents() -> None:
    """Fonts are left alone: Pango starts a thread to load them, and a thread does not survive a fork."""
    pdf.preload()
    seal.preload()
    import_module("experiments_app.plots.draw").preload()


def for_pages() -> None:
    properties.preload()
    units.preload()
    for key in calculators.keys():
        calculators.get(key)
    for_documents()
    for name in LATE_IMPORTS:
        import_module(name)
    Image.init()
    get_default_password_validators()
    reverse("home")  # It imports the views, and indexes their URLs.
    folder = Path(settings.BASE_DIR, "templates")
    for path in folder.rglob("*.html"):
        get_template(path.relative_to(folder).as_posix())
    tidy_memory()


def tidy_memory() -> None:
    """For a process that is about to fork."""
    gc.collect()
    gc.freeze()  # Otherwise each child's collector touches, and so copies, the shared pages.
    with suppress(AttributeError):  # Only glibc has these.
        libc = ctypes.CDLL(None)
        libc.malloc_trim(0)  # CoolProp alone frees 30 MB as it loads, which every process would inherit.
        libc.mallopt(M_ARENA_MAX, 1)  # Otherwise each thread keeps the memory of its largest request.
