"""Lets several servers and workers share one installation: they start in turn, and must agree on secret and files.

Each names its PostgreSQL connections after its secret and its storage, and a newcomer reads the others' names.
Nothing of this is kept in the database, so either can be changed once every machine has been stopped.
"""

import secrets
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.utils.crypto import salted_hmac

from heatlab_site.installation import probe

MARK = "storage-id"  # A file of random text, which tells one storage from another.
_PREFIX = "heatlab-machine"
_STARTING_LOCK = int.from_bytes(b"hl-start")


@contextmanager
def database_turn() -> Iterator[None]:
    """Wait until no other machine is starting on this database."""
    if connection.vendor != "postgresql":
        yield
        return
    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as own:
        own.ensure_connection()
        own.connection.execute("SELECT pg_advisory_lock(%s)", [_STARTING_LOCK])
        yield


@contextmanager
def joined() -> Iterator[None]:
    """Count as one of the running machines, or say how this one differs from them."""
    probe.try_storage()
    if connection.vendor != "postgresql":
        yield
        return
    # A connection of its own, since an idle web server has no other.
    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as own:
        with database_turn():
            own.ensure_connection()
            secret = salted_hmac("heatlab.machines", "", algorithm="sha256").hexdigest()[:16]
            name = f"{_PREFIX} {secret} {_agreed_mark(secret, _running(own.connection))}"
            own.connection.execute("SELECT set_config('application_name', %s, false)", [name])
        # Later connections carry the name too, so it outlasts a restart of PostgreSQL.
        connection.settings_dict["OPTIONS"]["application_name"] = name
        yield


def _running(database: Any) -> list[list[str]]:
    rows = database.execute(
        "SELECT application_name FROM pg_stat_activity WHERE datname = current_database() AND application_name ~ %s",
        [f"^{_PREFIX} [0-9a-f]+ [0-9a-f]+$"],
    )
    return [name.split()[1:] for (name,) in rows]


def _agreed_mark(secret: str, running: list[list[str]]) -> str:
    if any(theirs != secret for theirs, _ in running):
        raise CommandError(
            "Another Heatlab is running on this database with a different secret. "
            "Set HEATLAB_SECRET_KEY on every machine to the text of the first one's secret.key."
        )
    mark = _mark()
    if any(theirs != mark for _, theirs in running):
        raise CommandError(
            "Another Heatlab is running on this database with different files. "
            "Point HEATLAB_FILES at the same shared folder, or HEATLAB_STORAGE at the same store, on every machine."
        )
    if not mark:
        default_storage.delete(MARK)
        default_storage.save(MARK, ContentFile((mark := secrets.token_hex(8)).encode()))
    return mark


def _mark() -> str:
    if not default_storage.exists(MARK):
        return ""
    with default_storage.open(MARK) as file:
        return bytes(file.read()).decode(errors="replace").strip()


def has_its_files() -> bool:
    """False if the storage is no longer the one that this machine joined with, as when a share is unmounted."""
    name: str = connection.settings_dict["OPTIONS"].get("application_name", "")
    return not name.startswith(_PREFIX) or name.split()[-1] == _mark()
