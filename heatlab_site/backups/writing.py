"""Writing an archive of the installation, while it runs."""

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import Error as DatabaseError

from experiments_app.services import clock, database
from experiments_app.services.outages import cause
from heatlab_site.backups import reading, rows, schema, stored
from heatlab_site.backups.errors import BackupError
from heatlab_site.backups.manifest import (
    FILES,
    MANIFEST,
    SECRET,
    Manifest,
    Member,
    TableEntry,
    rows_member,
)
from heatlab_site.installation import disk
from heatlab_site.version import version


def save(path: Path) -> Manifest:
    """The file is private, and appears whole or not at all."""
    with explained(path):
        _check_place(path)
        with disk.replacing(path) as file:
            return write(file)


@contextmanager
def explained(place: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        where = Path(error.filename or place)
        where = place if where.name.startswith(disk.UNFINISHED) else where
        raise BackupError(f"The backup failed at {where} ({cause(error)}).") from error
    except DatabaseError as error:
        raise BackupError(f"The backup could not read the database ({cause(error)}).") from error


def write(file: IO[bytes]) -> Manifest:
    """Rows go first. A file is stored before any row names it, so every one that they name is there to be copied."""
    with ZipFile(file, "w") as packed:
        manifest, named = _pack_rows(packed)
        manifest.members[SECRET] = _pack(packed, SECRET, [settings.SECRET_KEY.encode()])
        for name in stored.names():
            with suppress(FileNotFoundError), default_storage.open(name) as content:  # A spare copy may be cleared up.
                manifest.members[FILES + name] = _pack(packed, FILES + name, content.chunks())
        manifest.missing = sorted(name for name in named - {*manifest.files} if not stored.is_scratch(name))
        _pack(packed, MANIFEST, [manifest.model_dump_json(indent=1).encode()])
    file.flush()
    reading.read(file, "The new backup").verify()
    file.seek(0)
    return manifest


def _pack_rows(packed: ZipFile) -> tuple[Manifest, set[str]]:
    """Also gives the files that the rows name."""
    tables, members, named = {}, {}, set[str]()
    with database.one_moment():
        migrations, now = schema.applied(), clock.now()
        if not migrations:
            raise BackupError("The database holds no Heatlab to back up. Check HEATLAB_DATA and HEATLAB_DATABASE_URL.")
        if schema.unknown(migrations):
            raise BackupError("A newer Heatlab has upgraded this database. Back it up with that version.")
        for name, table in schema.tables(migrations).items():
            members[rows_member(name)] = _pack(packed, rows_member(name), rows.lines(table))
            count = table._base_manager.count()
            tables[name] = TableEntry(columns=rows.columns(table), rows=count, last_key=rows.last_key(table))
            named.update(rows.files_named(table))
    manifest = Manifest(
        format=1,
        heatlab=version(),
        made_at=now,
        migrations=migrations,
        tables=tables,
        members=members,
        missing=[],
    )
    return manifest, named


def _pack(packed: ZipFile, name: str, pieces: Iterable[bytes]) -> Member:
    entry, digest = ZipInfo(name, max(clock.now().timetuple()[:6], (1980, 1, 1, 0, 0, 0))), hashlib.sha256()
    entry.compress_type, entry.external_attr = ZIP_DEFLATED, 0o600 << 16
    with packed.open(entry, "w", force_zip64=True) as member:
        for piece in pieces:
            digest.update(piece)
            member.write(piece)
    return Member(size=entry.file_size, sha256=digest.hexdigest())


def _check_place(path: Path) -> None:
    if path.is_dir():
        raise BackupError(f"{path} is a folder. Name the file to write, such as {path / 'heatlab.zip'}.")
    if path.resolve().is_relative_to(Path(settings.MEDIA_ROOT).resolve()):
        raise BackupError(f"{path} is among the files that are backed up. Choose a place outside them.")
    if path.exists() and not _may_be_replaced(path):
        raise BackupError(f"{path} exists and is not a backup, so it was left alone. Choose another name.")


def _may_be_replaced(path: Path) -> bool:
    if not path.is_file():
        return False
    with suppress(BadZipFile), ZipFile(path) as packed:
        return {MANIFEST, SECRET} <= {*packed.namelist()}
    return path.stat().st_size == 0
