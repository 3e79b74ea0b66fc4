"""An installation that holds the fixed cast, and whose processes can be watched, held and killed."""

import json
import os
import signal
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress

import psycopg

from tests.support.installation import Installation, eventually, living
from tests.support.lab import MARKS, PASSWORD
from tests.support.visitor import Visitor

BUILD = """
import json
from django.urls import reverse
from tests.support.lab import build_lab, sample_cells
data_folder.prepare()
lab = build_lab()
{steps}
record, readings = lab.hand_in(), lab.fill(lab.stranger)
print(json.dumps({{
    "mark": lab.url("mark"),
    "version": record.version,
    "pdf": lab.url("record-pdf"),
    "record": lab.url("record", lab.stranger),
    "sync": reverse("sheet-sync", args=[readings.pk]),
    "photos": reverse("photos", args=[readings.pk]),
    "books": reverse("books", args=[lab.batch.pk]),
    "zip": reverse("books-zip", args=[lab.batch.pk]),
    "student": lab.stranger.user.username,
}}))
"""


class WatchedSite(Installation):
    """The owner's record is handed in, and the stranger's sheet is open. `steps` are run before those."""

    def __init__(self, folder, database=None, steps=""):
        self.database, self.notes = database, folder / "notes"
        self.notes.mkdir()
        watching = {"DJANGO_SETTINGS_MODULE": "tests.support.watched.settings", "WATCH_FOLDER": str(self.notes)}
        super().__init__(folder / "data", **watching, **({"HEATLAB_DATABASE_URL": database} if database else {}))
        self.at = json.loads(self.python(BUILD.format(steps=steps)).splitlines()[-1])
        for notes in self.notes.iterdir():
            notes.unlink()

    @contextmanager
    def serving(self, *arguments):
        """Its log is read as it comes, so that tracebacks cannot fill the pipe."""
        with ThreadPoolExecutor(1) as reader, super().serving(*arguments) as server:
            server.said = []

            def read():
                for line in server.process.stdout:
                    server.said.append(line)
                return "".join(server.said)

            server.log = reader.submit(read)
            try:
                yield server
            finally:
                self.release_all()
                server.process.terminate()
                print(server.log.result())  # noqa: T201 - shown if the test fails

    def visitor(self, server, username):
        return Visitor(server.port).log_in(username, PASSWORD)

    def save(self, visitor, was, now):
        edits = json.dumps({"sheet:remark": [was, now]})
        return visitor.post(self.at["sync"], {"edits": edits}, {"Accept": "*/*"})

    def sign(self, visitor, **changes):
        marks = {f"mark_{key}": mark for key, mark in MARKS.items()}
        return visitor.post(self.at["mark"], {"version": self.at["version"], "sign": "", **marks, **changes})

    def hold(self, point):
        (self.notes / point).unlink(missing_ok=True)
        (self.notes / f"hold-{point}").touch()

    def release_all(self):
        for hold in self.notes.glob("hold-*"):
            hold.unlink()

    def passes(self, point):
        """The process's id, and what it had in hand, for each time that the point was reached."""
        lines = (self.notes / point).read_text().splitlines() if (self.notes / point).exists() else []
        return [(int(pid), what) for pid, _, what in (line.partition(" ") for line in lines)]

    def reached(self, point, times=1):
        eventually(lambda: len(self.passes(point)) >= times)
        return self.passes(point)

    def rows(self, query):
        """Read from outside the product."""
        opened = psycopg.connect(self.database) if self.database else sqlite3.connect(self.folder / "heatlab.sqlite3")
        with closing(opened) as database:
            return database.execute(query).fetchall()

    def wait_for(self, query):
        eventually(lambda: self.rows(query))

    def stored(self, folder):
        return sorted(path for path in (self.folder / "files" / folder).rglob("*") if path.is_file())

    def check_records(self):
        result = self.run("check_records")
        assert result.returncode == 0, result.stdout + result.stderr


def processes_of(server):
    """The server and all its descendants."""
    parents, found = living(), [server.process.pid]
    for pid in found:
        found += [child for child, parent in parents.items() if parent == pid]
    return found


def kill_outright(server):
    doomed = processes_of(server)
    for number in (signal.SIGSTOP, signal.SIGKILL):  # All are stopped first, so that none can tidy up after another.
        for pid in doomed:
            with suppress(ProcessLookupError):
                os.kill(pid, number)
    eventually(lambda: not living().keys() & doomed)
