"""Keeping a restore and a running server out of each other's way.

The lock is on the data folder itself, so taking it writes nothing, and it goes when its holders die.
"""

import fcntl
import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from django.conf import settings
from django.db import connection

from heatlab_site.backups.errors import BackupError
from heatlab_site.installation import contents, data_folder

LOOKS = 10  # a tenth of a second apart, since PostgreSQL takes a moment to forget a program that has just ended


@contextmanager
def shared() -> Iterator[None]:
    """For a server, and for the processes that it forks."""
    data_folder.make()
    with _locked(fcntl.LOCK_SH, f"A backup is being restored into {settings.DATA_DIR}. Wait until it has finished."):
        yield


@contextmanager
def alone() -> Iterator[None]:
    with _locked(fcntl.LOCK_EX, f"{settings.DATA_DIR} is in use by a running Heatlab. Stop that, then restore."):
        with data_folder.explained():
            if _others_connected():
                raise BackupError("The database is in use. Stop every Heatlab server and worker on it, then restore.")
        yield


@contextmanager
def _locked(mode: int, refusal: str) -> Iterator[None]:
    with ExitStack() as stack:
        with suppress(OSError):  # The folder is not there yet, or is on a file system that has no such locks.
            stack.callback(os.close, descriptor := os.open(settings.DATA_DIR, os.O_RDONLY))
            try:
                fcntl.flock(descriptor, mode | fcntl.LOCK_NB)
            except BlockingIOError:
                raise BackupError(refusal) from None
        yield


def _others_connected() -> bool:
    if connection.vendor != "postgresql":
        return False
    with connection.cursor() as cursor:
        for _ in range(LOOKS):
            cursor.execute(
                "SELECT 1 FROM pg_stat_activity "
                "WHERE datname = current_database() AND pid <> pg_backend_pid() AND usename IS NOT NULL"
            )
            if not cursor.fetchone():
                return False
            time.sleep(0.1)
    return True


def require_no_unfinished_restore() -> None:
    """The rows go in last and all at once, so if there are any, only the note was left behind."""
    if data_folder.restore_note().exists():
        if not contents.tables_hold_rows():
            raise BackupError(f"A restore into {settings.DATA_DIR} did not finish. Run `heatlab restore FILE` again.")
        data_folder.restore_note().unlink()
