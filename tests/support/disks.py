from contextlib import contextmanager

from django.db import connection
from django.db.backends.signals import connection_created


def _refuse_writes(connection, **_):
    connection.connection.execute("PRAGMA query_only = ON")


@contextmanager
def read_only_database():
    """SQLite refuses every write, on this connection and on each that a live server opens."""
    connection.close()
    connection_created.connect(_refuse_writes)
    try:
        yield
    finally:
        connection_created.disconnect(_refuse_writes)
        connection.close()
