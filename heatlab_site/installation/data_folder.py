"""Preparing the folder that holds all of an installation's state."""

import fcntl
import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import DatabaseError

from experiments_app.services import database
from heatlab_site.installation import disk

TURN_FILE = "starting.lock"


def prepare() -> None:
    """Make the folder ready to use: private, with its secret in force and its database up to date."""
    create()
    try:
        call_command("migrate", interactive=False, verbosity=0)
    except DatabaseError as error:
        raise CommandError(database.explain(error)) from error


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


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise _unusable_folder(error) from error
    except DatabaseError as error:
        raise CommandError(database.explain(error)) from error


def _secret(path: Path) -> str:
    if not path.exists() or not path.read_text().strip():
        disk.write(path, settings.GIVEN_SECRET or secrets.token_urlsafe(50))
    return path.read_text().strip()


def _unusable_folder(error: OSError) -> CommandError:
    return CommandError(
        f"Cannot keep data in {settings.DATA_DIR} ({error.strerror}). Set HEATLAB_DATA to a folder you can write to."
    )
