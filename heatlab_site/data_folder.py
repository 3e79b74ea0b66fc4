"""The folder that holds all of an installation's state."""

import fcntl
import os
import secrets
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection

from experiments_app.management.commands import _database
from heatlab_site import machines

TURN_FILE = "starting.lock"
# Migrating fills these, so their rows are nobody's work.
BOOKKEEPING_TABLES = {"auth_permission", "django_content_type", "django_migrations"}


def prepare() -> None:
    """Make the folder ready to use: private, with its secret in force and its database up to date."""
    create()
    try:
        call_command("migrate", interactive=False, verbosity=0)
    except DatabaseError as error:
        raise _unusable_database(error) from error


def create() -> None:
    """Make the folder and its secret if they are missing, and put the secret in force in this process."""
    try:
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=settings.DATA_DIR).close()
        if settings.DATA_DIR.stat().st_uid == os.getuid():
            settings.DATA_DIR.chmod(0o700)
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


def holds_data() -> bool:
    """Whether the folder or the database holds more than a fresh, empty installation. Changes nothing."""
    try:
        return _holds_files() or _holds_rows()
    except OSError as error:
        raise _unusable_folder(error) from error
    except DatabaseError as error:
        raise _unusable_database(error) from error


def _secret(path: Path) -> str:
    if not path.exists() or not path.read_text().strip():
        # Written aside and then renamed, so that a power cut cannot leave half a key.
        with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as draft:
            draft.write(settings.GIVEN_SECRET or secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
        Path(draft.name).replace(path)
    return path.read_text().strip()


def _holds_files() -> bool:
    if not settings.DATA_DIR.exists():
        return False
    own = {settings.DATA_DIR / TURN_FILE, settings.SECRET_FILE}
    if connection.vendor == "sqlite":
        own |= {Path(f"{_sqlite_file()}{suffix}") for suffix in ("", "-wal", "-shm")}
    if (settings.STATIC_ROOT / "staticfiles.json").exists():
        own.add(settings.STATIC_ROOT)
    if settings.MEDIA_ROOT.is_dir() and all(entry.name == machines.MARK for entry in settings.MEDIA_ROOT.iterdir()):
        own.add(settings.MEDIA_ROOT)
    return any(entry not in own for entry in settings.DATA_DIR.iterdir())


def _holds_rows() -> bool:
    if connection.vendor == "sqlite":
        return _sqlite_holds_rows(_sqlite_file())
    with connection.cursor() as cursor:
        return _any_rows(cursor, connection.introspection.table_names(cursor))


def _sqlite_file() -> Path:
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
    for table in set(tables) - BOOKKEEPING_TABLES:
        cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")  # noqa: S608
        if cursor.fetchone():
            return True
    return False


def _unusable_folder(error: OSError) -> CommandError:
    return CommandError(
        f"Cannot keep data in {settings.DATA_DIR} ({error.strerror}). Set HEATLAB_DATA to a folder you can write to."
    )


def _unusable_database(error: DatabaseError) -> CommandError:
    return CommandError(_database.explain(error))
