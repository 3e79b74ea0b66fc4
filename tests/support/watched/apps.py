"""Notes each passing of a few points in WATCH_FOLDER, and waits at one for as long as a file says so."""

import os
import time
from functools import wraps
from pathlib import Path

from django.apps import AppConfig


def reach(point, what=""):
    folder = Path(os.environ["WATCH_FOLDER"])
    with (folder / point).open("a") as notes:
        notes.write(f"{os.getpid()} {what}\n")
    while (folder / f"hold-{point}").exists():
        time.sleep(0.02)


def after(function, point, describe=lambda *args, **kwargs: ""):
    @wraps(function)
    def watched(*args, **kwargs):
        result = function(*args, **kwargs)
        reach(point, describe(*args, **kwargs))
        return result

    return watched


def roll(snapshot, *_):
    return snapshot["student"]["roll"]


class Watched(AppConfig):
    name = "tests.support.watched"

    def ready(self):
        from experiments_app.models import ObservationSet
        from grading_app.services import books, exports, files, signing
        from heatlab_site.installation import storage
        from heatlab_site.serving import worker

        # These two are inside their transactions, after rows have been written.
        ObservationSet.save = after(ObservationSet.save, "saving")
        signing._freeze = after(signing._freeze, "signing")

        signing.sign_record = before(signing.sign_record, "about-to-sign")
        storage._give_name = before(storage._give_name, "storing")
        files.DRAW["record"] = after(files.DRAW["record"], "record", roll)
        files.DRAW["certificate"] = after(files.DRAW["certificate"], "certificate", roll)
        files.book_pdf = after(files.book_pdf, "book", roll)
        books.book_pdf = after(books.book_pdf, "book", roll)
        exports._pack = after(exports._pack, "zip")
        worker.backlog.recover = after(worker.backlog.recover, "recovered")


def before(function, point):
    @wraps(function)
    def watched(*args, **kwargs):
        reach(point)
        return function(*args, **kwargs)

    return watched
