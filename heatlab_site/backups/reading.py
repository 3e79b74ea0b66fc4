"""Opening an archive, and checking all of it before any of it is used."""

import hashlib
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from django.core.exceptions import ValidationError

from experiments_app.services.outages import cause
from heatlab_site.backups import rows, schema, stored
from heatlab_site.backups.errors import BackupError
from heatlab_site.backups.manifest import FILES, FORMAT, MANIFEST, SECRET, Heading, Manifest, rows_member

MB = 1_000_000
MOST_MEMBERS = 1_000_000
LARGEST_MANIFEST = 250 * MB
LARGEST_ROW = 100 * MB
LARGEST_SECRET = 10_000
MOST_SWELLING = 200  # times the archive's own size, when unpacked
SMALL = 100 * MB  # Below this, any swelling is harmless.

# What zipfile, json, pydantic and Django's fields raise on bytes that are not as they were written.
_UNREADABLE = (BadZipFile, zlib.error, EOFError, OSError, RuntimeError, TypeError, ValueError, ValidationError)


@dataclass
class Archive:
    name: str
    packed: ZipFile
    manifest: Manifest

    @cached_property
    def tables(self) -> dict[str, schema.Table]:
        return schema.tables(self.manifest.migrations)

    def rows_of(self, table: str) -> Iterator[list[Any]]:
        with self.packed.open(rows_member(table)) as member:
            lines = iter(partial(member.readline, LARGEST_ROW), b"")
            yield from rows.parsed(self.tables[table], self.manifest.tables[table].columns, lines)

    def secret(self) -> str:
        with self.packed.open(SECRET) as member:
            return member.read(LARGEST_SECRET).decode()

    def verify(self) -> None:
        """Read every byte, and every row."""
        for name, member in self.manifest.members.items():
            with _reading(self.name, name), self.packed.open(name) as content:
                digest = hashlib.sha256()
                while piece := content.read(MB):
                    digest.update(piece)
            if digest.hexdigest() != member.sha256:
                raise _damaged(self.name, f"{name} has changed since it was written")
        for table, entry in self.manifest.tables.items():
            with _reading(self.name, rows_member(table)):
                if sum(1 for _ in self.rows_of(table)) != entry.rows:
                    raise _damaged(self.name, f"{table} has the wrong number of rows")
        with _reading(self.name, SECRET):
            self.secret()


@contextmanager
def opened(path: Path) -> Iterator[Archive]:
    """With its list of contents checked, which is quick. `verify` checks the contents themselves."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise BackupError(f"Cannot read {path} ({cause(error)}).") from error
    with file:
        yield read(file, str(path))


def read(file: IO[bytes], name: str) -> Archive:
    try:
        size, packed = file.seek(0, 2), ZipFile(file)
    except _UNREADABLE as error:
        raise BackupError(f"{name} is damaged or cut short, or is not a Heatlab backup. Try another copy.") from error
    if MANIFEST not in packed.NameToInfo:
        raise BackupError(f"{name} is not a Heatlab backup: it has no {MANIFEST}.")
    _check_limits(packed, size, name)
    archive = Archive(name, packed, _manifest(packed, name))
    _check_members(archive)
    _check_tables(archive)
    return archive


def _damaged(name: str, how: str) -> BackupError:
    how = "".join(filter(str.isprintable, how))[:300]
    return BackupError(f"{name} is damaged: {how}. Try another copy, or an earlier backup.")


@contextmanager
def _reading(name: str, member: str) -> Iterator[None]:
    try:
        yield
    except _UNREADABLE as error:
        raise _damaged(name, f"{member} cannot be read") from error


def _check_limits(packed: ZipFile, size: int, name: str) -> None:
    """The stated sizes can be trusted, because zipfile unpacks no more of a member than is stated."""
    members = packed.infolist()
    if len(members) > MOST_MEMBERS:
        raise BackupError(f"{name} holds more than {MOST_MEMBERS:,} files, which is the most that a backup may.")
    if sum(member.file_size for member in members) > max(SMALL, size * MOST_SWELLING):
        raise BackupError(f"{name} would unpack to over {MOST_SWELLING} times its size, which no backup may.")
    largest = {MANIFEST: LARGEST_MANIFEST, SECRET: LARGEST_SECRET}
    for member in members:
        if member.file_size > largest.get(member.filename, member.file_size):
            raise _damaged(name, f"{member.filename} is over {largest[member.filename]:,} bytes")
        if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise _damaged(name, f"{member.filename} is packed in a way that Heatlab does not use")


def _manifest(packed: ZipFile, name: str) -> Manifest:
    with _reading(name, MANIFEST), packed.open(MANIFEST) as member:
        text = member.read(packed.getinfo(MANIFEST).file_size + 1)
        heading = Heading.model_validate_json(text)
        manifest = Manifest.model_validate_json(text) if heading.format <= FORMAT else None
    if manifest is None or schema.unknown(manifest.migrations):
        raise BackupError(f"{name} was made by a newer Heatlab ({heading.heatlab}). Upgrade this one, then restore it.")
    return manifest


def _check_members(archive: Archive) -> None:
    listed, seen = archive.manifest.members, {MANIFEST}
    needed = {SECRET, *map(rows_member, archive.manifest.tables)}
    for member in archive.packed.infolist():
        if (name := member.filename) == MANIFEST:
            continue
        if not stored.is_plain(name) or not (name in needed or name.startswith(FILES)):
            raise _damaged(archive.name, f"“{name}” is not a name that a backup may hold")
        if name in seen or name not in listed or listed[name].size != member.file_size:
            raise _damaged(archive.name, f"{name} is not as the manifest lists it")
        seen.add(name)
    if absent := {*listed, *needed} - seen:
        raise _damaged(archive.name, f"{min(absent)} is missing")


def _check_tables(archive: Archive) -> None:
    expected = {name: sorted(rows.columns(table)) for name, table in archive.tables.items()}
    found = {name: sorted(entry.columns) for name, entry in archive.manifest.tables.items()}
    if not found or found != expected:
        raise _damaged(archive.name, "its tables are not those that its migrations make")
