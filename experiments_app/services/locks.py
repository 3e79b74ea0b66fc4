"""Named locks, between threads, processes and machines. A lock is freed when its holder dies, however it dies.

Take one before `log.change()`, not inside it, and never take a lock that you already hold.
"""

import fcntl
import hashlib
import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

from django.db import Error, connection


def held(name: str, *, wait: bool = True) -> AbstractContextManager[bool]:
    """Yields whether the lock was taken, which it always is with `wait`."""
    key = hashlib.sha256(name.encode()).digest()[:8]
    if connection.vendor == "postgresql":
        return _advisory(int.from_bytes(key, signed=True), wait=wait)
    return _flocked(Path(connection.settings_dict["NAME"]).with_name(f".lock-{key.hex()}"), wait=wait)


@contextmanager
def _advisory(key: int, *, wait: bool) -> Iterator[bool]:
    """It belongs to the connection, and each thread has its own."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT true FROM pg_advisory_lock(%s)" if wait else "SELECT pg_try_advisory_lock(%s)", [key])
        (taken,) = cursor.fetchone()
    try:
        yield taken
    finally:
        if taken:
            _release(key)


def _release(key: int) -> None:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [key])
    except Error:
        connection.close()  # which frees it too


@contextmanager
def _flocked(path: Path, *, wait: bool) -> Iterator[bool]:
    """It belongs to the open file, so threads exclude each other. Its holder removes the file."""
    while True:
        with path.open("ab") as file:
            if not _flock(file.fileno(), wait=wait):
                break
            if _is_at(path, file.fileno()):  # or else the last holder removed it while this one waited
                try:
                    yield True
                finally:
                    path.unlink(missing_ok=True)
                return
    yield False


def _flock(descriptor: int, *, wait: bool) -> bool:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def _is_at(path: Path, descriptor: int) -> bool:
    with suppress(FileNotFoundError):
        return os.path.samestat(path.stat(), os.fstat(descriptor))
    return False
