"""What a command says when it cannot use the database."""

from pathlib import Path

from django.conf import settings
from django.db import Error, connection

from experiments_app.services import outages

_NO_TABLE_OR_COLUMN = {"42P01", "42703"}  # PostgreSQL's codes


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
