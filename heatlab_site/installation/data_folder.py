"""The folder that holds all of an installation's state."""

import fcntl
import os
import secrets
import shutil
import sqlite3
import tempfile
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection

from experiments_app.services import database
from heatlab_site.installation import disk, machines

TURN_FILE = "starting.lock"
# Migrating and merely running fill the tables whose names begin so. Their rows are nobody's work.
BOOKKEEPING_TABLES = ("auth_permission", "axes_", "django_", "heatlab_site_")


def prepare() -> None:
    """Make the folder ready to use: private, with its secret in force and its database up to date."""
    create()
    try:
        call_command("migrate", interactive=False, verbosity=0)
    except DatabaseError as error:
        raise _unusable_database(error) from error


def make() -> None:
    try:
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=settings.DATA_DIR).close()
        if settings.DATA_DIR.stat().st_uid == os.getuid():
            settings.DATA_DIR.chmod(0o700)
    except OSError as error:
        raise _unusable_folder(error) from error


def create() -> None:
    """Make the folder and its secret if they are missing, and put the secret in force in this process."""
    make()
    try:
        with turn():
            kept = _secret(settings.SECRET_FILE)
        settings.SECRET_KEY = settings.GIVEN_SECRET or kept
    except OSError as error:
        raise _unusable_folder(error) from error
    except UnicodeError as error:
        raise CommandError(f"{settings.SECRET_FILE} is damaged. Delete it; everyone must then log in again.") from error


@contextmanager
def turn() -> Iterator[None]:
    """Wait until no other process is setting up the folder. It must not be nested."""
    with (settings.DATA_DIR / TURN_FILE).open("a") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield


def restore_note() -> Path:
    """It exists only while a restore is unfinished."""
    return Path(settings.DATA_DIR, "restoring.json")


def require_installation() -> None:
    """For a command that must not make an empty database where it expected to find one."""
    if database.no_sqlite_file():
        raise CommandError(database.not_ready())


def holds_data(besides: Collection[Path] = ()) -> bool:
    """Whether the folder or the database holds more than a fresh, empty installation. Changes nothing."""
    with explained():
        return _holds_files(besides) or holds_rows()


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise _unusable_folder(error) from error
    except DatabaseError as error:
        raise _unusable_database(error) from error


def _secret(path: Path) -> str:
    if not path.exists() or not path.read_text().strip():
        disk.write(path, settings.GIVEN_SECRET or secrets.token_urlsafe(50))
    return path.read_text().strip()


def _holds_files(besides: Collection[Path]) -> bool:
    if not settings.DATA_DIR.exists():
        return False
    own = {settings.DATA_DIR / TURN_FILE, settings.SECRET_FILE, *besides}
    own |= {*settings.DATA_DIR.glob(".lock-*"), *settings.DATA_DIR.glob(f"{disk.UNFINISHED}*")}
    if connection.vendor == "sqlite":
        own |= {Path(f"{sqlite_file()}{suffix}") for suffix in ("", "-wal", "-shm")}
    if (settings.STATIC_ROOT / "staticfiles.json").exists():
        own.add(settings.STATIC_ROOT)
    if settings.MEDIA_ROOT.is_dir() and all(map(_is_no_work, settings.MEDIA_ROOT.rglob("*"))):
        own.add(settings.MEDIA_ROOT)
    return any(entry not in own for entry in settings.DATA_DIR.iterdir())


def _is_no_work(entry: Path) -> bool:
    return entry.is_dir() or entry.name == machines.MARK or entry.name.startswith(disk.UNFINISHED)


def holds_rows() -> bool:
    """Changes nothing, even beside the database."""
    return _sqlite_holds_rows(sqlite_file()) if connection.vendor == "sqlite" else tables_hold_rows()


def tables_hold_rows() -> bool:
    """Quicker than `holds_rows`, for a database that is open anyway."""
    with connection.cursor() as cursor:
        return _any_rows(cursor, connection.introspection.table_names(cursor))


def sqlite_file() -> Path:
    return Path(connection.settings_dict["NAME"]).absolute()


def _sqlite_holds_rows(path: Path) -> bool:
    """Look in a copy, because even a read-only connection writes files beside a database in WAL mode."""
    if not path.exists():
        return False
    with tempfile.TemporaryDirectory() as scratch:
        for part in (path, Path(f"{path}-wal")):
            if part.exists():
                shutil.copyfile(part, Path(scratch, part.name))
        try:
            with closing(sqlite3.connect(Path(scratch, path.name))) as copy:
                tables = copy.execute(
                    "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB 'sqlite_*'"
                )
                return _any_rows(copy.cursor(), [name for (name,) in tables])
        except sqlite3.DatabaseError:
            return True  # Whatever the file is, it is not an empty installation.


def _any_rows(cursor: Any, tables: list[str]) -> bool:
    for table in (name for name in tables if not name.startswith(BOOKKEEPING_TABLES)):
        cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")  # noqa: S608
        if cursor.fetchone():
            return True
    return False


def _unusable_folder(error: OSError) -> CommandError:
    return CommandError(
        f"Cannot keep data in {settings.DATA_DIR} ({error.strerror}). Set HEATLAB_DATA to a folder you can write to."
    )


def _unusable_database(error: DatabaseError) -> CommandError:
    return CommandError(database.explain(error))
