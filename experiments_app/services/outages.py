"""Telling a fault of the machine, which passes, from a fault in what was asked for, which does not."""

import errno
import sqlite3
from enum import StrEnum

from django.db import InterfaceError, OperationalError


class Outage(StrEnum):
    """The values are states of the autosaving sheet too: see static/js/sheet-notes.js."""

    DISK = "disk-full"
    DATABASE = "no-database"


_DISK_ERRNOS = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS, errno.EIO}
_SQLITE_CODES = {
    sqlite3.SQLITE_FULL: Outage.DISK,
    sqlite3.SQLITE_IOERR: Outage.DISK,
    sqlite3.SQLITE_READONLY: Outage.DISK,
    sqlite3.SQLITE_BUSY: Outage.DATABASE,
    sqlite3.SQLITE_CANTOPEN: Outage.DATABASE,
}
_POSTGRES_DISK_STATES = {"53100", "58030"}  # disk_full and io_error


def behind(error: BaseException | None) -> Outage | None:
    """The outage that led to this error, if one did."""
    while error is not None:
        if outage := _shown_by(error):
            return outage
        error = error.__cause__ or error.__context__
    return None


def _shown_by(error: BaseException) -> Outage | None:
    if isinstance(error, OSError):
        return Outage.DISK if error.errno in _DISK_ERRNOS else None
    if not isinstance(error, OperationalError | InterfaceError):
        return None
    if code := getattr(error.__cause__, "sqlite_errorcode", None):
        return _SQLITE_CODES.get(code & 0xFF)  # The higher bits only give detail.
    return Outage.DISK if getattr(error.__cause__, "sqlstate", None) in _POSTGRES_DISK_STATES else Outage.DATABASE


def cause(error: Exception) -> str:
    """The error in one line, to go inside a message."""
    return str(getattr(error, "strerror", None) or error).strip().partition("\n")[0] or type(error).__name__
