"""Whether an installation holds anybody's work, which `demo` and `restore` must not write over."""

import shutil
import sqlite3
import tempfile
from collections.abc import Collection
from contextlib import closing
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import connection

from heatlab_site.installation import data_folder, disk, machines

# Migrating and merely running fill the tables whose names begin so. Their rows are nobody's work.
BOOKKEEPING_TABLES = ("auth_permission", "axes_", "django_", "heatlab_site_")


def holds_data(besides: Collection[Path] = ()) -> bool:
    """Whether the folder or the database holds more than a fresh, empty installation. Changes nothing."""
    with data_folder.explained():
        return _holds_files(besides) or holds_rows()


def holds_rows() -> bool:
    """Changes nothing, even beside the database."""
    return _sqlite_holds_rows(sqlite_file()) if connection.vendor == "sqlite" else tables_hold_rows()


def tables_hold_rows() -> bool:
    """Quicker than `holds_rows`, for a database that is open anyway."""
    with connection.cursor() as cursor:
        return _any_rows(cursor, connection.introspection.table_names(cursor))


def sqlite_file() -> Path:
    return Path(connection.settings_dict["NAME"]).absolute()


def _holds_files(besides: Collection[Path]) -> bool:
    if not settings.DATA_DIR.exists():
        return False
    own = {settings.DATA_DIR / data_folder.TURN_FILE, settings.SECRET_FILE, *besides}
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
