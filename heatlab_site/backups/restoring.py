"""Bringing an archive back into an empty installation.

Files go in first, and then all the rows in one transaction. A note in the data folder lists the files until the rows
are in, so that whatever a power cut leaves can be told from somebody's data, and cleared.
"""

import json
import shutil
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.core.files.base import File
from django.core.files.storage import FileSystemStorage, default_storage
from django.core.management import call_command
from django.db import DataError, connection, transaction

from experiments_app.services.outages import cause
from heatlab_site.backups import occupancy, reading, rows, schema, stored
from heatlab_site.backups.errors import BackupError
from heatlab_site.backups.manifest import FILES, Manifest
from heatlab_site.backups.reading import MB, Archive
from heatlab_site.installation import contents, data_folder, disk, machines

SQLITE_SWELLING = 2.5  # Rows are written to the write-ahead log and then to the database, with their indexes.
SPARE = 20 * MB


def restore(path: Path) -> Manifest:
    with reading.opened(path) as archive:
        with occupancy.alone():
            _require_empty(path)
        _require_room(archive.manifest)
        archive.verify()
        data_folder.make()
        with occupancy.alone():
            _require_empty(path)  # again, since verifying takes a while
            _bring_back(archive)
        return archive.manifest


def _require_empty(archive: Path) -> None:
    with data_folder.explained():
        if data_folder.restore_note().exists():
            occupied = contents.holds_rows()
        else:
            occupied = contents.holds_data(besides=[settings.BACKUPS_DIR, archive.absolute()]) or any(stored.names())
    if occupied:
        raise BackupError(
            f"{settings.DATA_DIR}, its database or its file storage already holds data, so nothing was changed. "
            "Restore into an empty folder and an empty database."
        )


def _require_room(manifest: Manifest) -> None:
    files = sum(manifest.members[FILES + name].size for name in manifest.files)
    wanted: list[tuple[Path, float]] = [(settings.DATA_DIR, SPARE)]
    if isinstance(default_storage, FileSystemStorage):
        wanted.append((Path(default_storage.location), files))
    if connection.vendor == "sqlite":
        others = sum(member.size for member in manifest.members.values()) - files
        wanted.append((contents.sqlite_file(), others * SQLITE_SWELLING))
    places = [(next(filter(Path.exists, (path, *path.parents))), size) for path, size in wanted]
    for place, _ in places:
        needed = sum(size for other, size in places if other.stat().st_dev == place.stat().st_dev)
        if needed > (free := shutil.disk_usage(place).free):
            raise BackupError(
                f"Restoring needs {needed / MB:,.0f} MB on the disk of {place}, which has {free / MB:,.0f} MB free."
            )


def _bring_back(archive: Archive) -> None:
    try:
        with machines.database_turn():
            _clear()
            _note(archive.manifest)
            disk.write(settings.SECRET_FILE, archive.secret())
            _put_files(archive)
            schema.build(archive.manifest.migrations)
            _put_rows(archive)
        data_folder.restore_note().unlink()
        call_command("migrate", interactive=False, backup=False, verbosity=0)
    except BaseException as error:
        with suppress(Exception):  # What is left is cleared by the next restore.
            _clear(archive.manifest)
        if isinstance(error, Exception):
            raise BackupError(f"The restore failed ({cause(error)}). Put that right, then restore again.") from error
        raise


def _note(manifest: Manifest) -> None:
    disk.write(data_folder.restore_note(), json.dumps(manifest.files))


def _clear(manifest: Manifest | None = None) -> None:
    """Take away the empty tables of a new installation, or what a restore left unfinished."""
    note = data_folder.restore_note()
    if manifest and not note.exists():
        with suppress(OSError):  # The disk may be full until the files have gone.
            _note(manifest)
    for name in manifest.files if manifest else json.loads(note.read_text()) if note.exists() else []:
        default_storage.delete(name)
    schema.drop()
    note.unlink(missing_ok=True)


def _put_files(archive: Archive) -> None:
    for name in archive.manifest.files:
        with archive.packed.open(FILES + name) as member:
            content = File(member)
            content.size = archive.manifest.members[FILES + name].size
            if (saved := default_storage.save(name, content)) != name:
                default_storage.delete(saved)
                raise BackupError(f"storage would not take the name {name}")


@transaction.atomic
def _put_rows(archive: Archive) -> None:
    """References between rows are checked at the commit, so the tables may come in any order."""
    with connection.cursor() as cursor:
        for name in archive.tables:  # A migration may have put rows there.
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(name)}")  # noqa: S608
    for name, table in archive.tables.items():
        entry = archive.manifest.tables[name]
        try:
            rows.insert(table, entry.columns, archive.rows_of(name))
        except DataError as error:
            raise BackupError(f"this database cannot hold a row of {name}: {cause(error)}") from error
        rows.set_last_key(table, entry.last_key)
