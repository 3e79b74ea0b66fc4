"""A storage that behaves as an object store does: no local paths, no folders, and a save overwrites."""

import sqlite3
from contextlib import closing
from pathlib import PurePosixPath

from django.core.files.base import ContentFile
from django.core.files.storage import Storage


class RemoteStorage(Storage):
    def __init__(self, bucket):
        self.bucket = bucket
        self._ask("CREATE TABLE IF NOT EXISTS objects (name TEXT PRIMARY KEY, content BLOB)")

    def _ask(self, query, *values):
        with closing(sqlite3.connect(self.bucket, timeout=60)) as database, database:
            return [value for (value,) in database.execute(query, values)]

    def names(self):
        return self._ask("SELECT name FROM objects")

    def _open(self, name, mode="rb"):
        if not (found := self._ask("SELECT content FROM objects WHERE name = ?", name)):
            raise FileNotFoundError(name)
        return ContentFile(found[0], name)

    def _save(self, name, content):
        self._ask("REPLACE INTO objects VALUES (?, ?)", name, b"".join(content.chunks()))
        return name

    def get_available_name(self, name, max_length=None):
        return name

    def delete(self, name):
        self._ask("DELETE FROM objects WHERE name = ?", name)

    def exists(self, name):
        return name in self.names()

    def size(self, name):
        return self._open(name).size

    def listdir(self, path):
        inside = [p.relative_to(path).parts for p in map(PurePosixPath, self.names()) if p.is_relative_to(path)]
        return sorted({parts[0] for parts in inside if parts[1:]}), [parts[0] for parts in inside if not parts[1:]]
