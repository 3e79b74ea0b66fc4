"""For commands that use the database as a whole: reading it as of one moment, and saying why it cannot be used."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.db import Error, connection, transaction

from experiments_app.services import outages

_NO_TABLE_OR_COLUMN = {"42P01", "42703"}  # PostgreSQL's codes


@contextmanager
def one_moment() -> Iterator[None]:
    """A transaction that sees nothing committed after its first query, and holds up no writer."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")  # `atomic` would take the lock for writing
            try:
                yield
            finally:
                connection.rollback()
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield


def not_ready() -> str:
    sqlite = connection.vendor == "sqlite"
    place = f"in {settings.DATA_DIR}" if sqlite else "at HEATLAB_DATABASE_URL"
    return (
        f"There is no up-to-date database {place}. Start `heatlab serve` once, "
        f"or set {'HEATLAB_DATA' if sqlite else 'HEATLAB_DATABASE_URL'} as it is set for the server."
    )


def no_sqlite_file() -> bool:
    try:
        return connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).stat()
    except OSError as error:
        return isinstance(error, FileNotFoundError)


def explain(error: Error) -> str:
    cause = outages.cause(error)
    unmigrated = cause.startswith(("no such table", "no such column"))
    if unmigrated or no_sqlite_file() or getattr(error.__cause__, "sqlstate", None) in _NO_TABLE_OR_COLUMN:
        return not_ready()
    if connection.vendor == "sqlite":
        remedy = f"Check that you may write to {connection.settings_dict['NAME']}, and that its disk has room"
    else:
        remedy = "Check HEATLAB_DATABASE_URL, and that PostgreSQL is running"
    return f"Cannot use the database ({cause}). {remedy}."
