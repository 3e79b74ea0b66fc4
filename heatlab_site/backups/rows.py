"""A table's rows as lines of JSON, which read the same from SQLite and from PostgreSQL."""

import base64
import json
from collections.abc import Iterable, Iterator
from datetime import date, time
from decimal import Decimal
from itertools import islice
from typing import Any
from uuid import UUID

from django.db import connection
from django.db.models import AutoField, BinaryField, Field, FileField, JSONField

from heatlab_site.backups.schema import Table

ROWS_AT_ONCE = 50


def _fields(table: Table) -> "list[Field[Any, Any]]":
    return [field for field in table._meta.local_fields if field.column and not getattr(field, "generated", False)]


def columns(table: Table) -> list[str]:
    return [str(field.column) for field in _fields(table)]


def _at_once(table: Table) -> int:
    return 1 if any(isinstance(field, BinaryField) for field in _fields(table)) else ROWS_AT_ONCE


def _as_text(value: object) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, Decimal | UUID):
        return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")


def lines(table: Table) -> Iterator[bytes]:
    rows = table._base_manager.order_by("pk").values_list(*(field.attname for field in _fields(table)))
    for row in rows.iterator(_at_once(table)):
        yield json.dumps(row, default=_as_text, separators=(",", ":")).encode() + b"\n"


def files_named(table: Table) -> Iterator[str]:
    for field in _fields(table):
        if isinstance(field, FileField):
            yield from filter(None, table._base_manager.values_list(field.attname, flat=True))


def parsed(table: Table, order: list[str], written: Iterable[bytes]) -> Iterator[list[Any]]:
    """The rows that `lines` wrote. `order` names their columns."""
    fields = _in_order(table, order)
    for line in written:
        yield [field.to_python(value) for field, value in zip(fields, json.loads(line), strict=True)]


def _in_order(table: Table, order: list[str]) -> "list[Field[Any, Any]]":
    by_column = {field.column: field for field in _fields(table)}
    return [by_column[column] for column in order]


def _for_database(field: "Field[Any, Any]", value: Any) -> Any:
    if isinstance(field, JSONField) and not field.null:  # where None can only be JSON's own null
        return field.get_db_prep_value(value, connection)
    return field.get_db_prep_save(value, connection)


def insert(table: Table, order: list[str], rows: Iterator[list[Any]]) -> None:
    """In plain SQL, so that no default or automatic date alters a value."""
    fields, quote = _in_order(table, order), connection.ops.quote_name
    names, places = ", ".join(map(quote, order)), ", ".join(["%s"] * len(order))
    sql = f"INSERT INTO {quote(table._meta.db_table)} ({names}) VALUES ({places})"  # noqa: S608
    with connection.cursor() as cursor:
        while batch := list(islice(rows, _at_once(table))):
            cursor.executemany(sql, [list(map(_for_database, fields, row)) for row in batch])


def last_key(table: Table) -> int:
    """The highest ever given out. The log names deleted rows by their keys, so none may be used again."""
    if not isinstance(table._meta.pk, AutoField):
        return 0
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [table._meta.db_table])
        else:
            cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", _sequence(table))
        counted = (cursor.fetchone() or [0])[0]
    return int(max(counted or 0, table._base_manager.order_by("pk").values_list("pk", flat=True).last() or 0))


def set_last_key(table: Table, key: int) -> None:
    if not key:
        return
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table._meta.db_table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table._meta.db_table, key])
        else:
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [*_sequence(table), key])


def _sequence(table: Table) -> list[str]:
    return [connection.ops.quote_name(table._meta.db_table), str(table._meta.pk.column)]
