import json
import re
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.template.defaultfilters import pluralize

from experiments_app.management.commands._output import print_in_utf8
from experiments_app.services import database
from experiments_app.services.errors import RefusedError
from experiments_app.services.outages import cause
from grading_app.audit.report import Report, audit

_COUNTED = {
    "log_lines": ("log line", "log lines"),
    "records": ("record", "records"),
    "readings": ("set of readings", "sets of readings"),
    "documents": ("document", "documents"),
    "pdfs": ("PDF", "PDFs"),
    "photos": ("photo", "photos"),
}


class Command(BaseCommand):
    help = "Name any mark, reading, document, file or log line that was changed other than through Heatlab."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        words = "a digest that an earlier check printed, which must still be in the log; may be repeated"
        parser.add_argument("--digest", action="append", default=[], help=words)
        parser.add_argument("--json", action="store_true", help="print the result as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        print_in_utf8()
        try:
            report = _audited([_digest(typed) for typed in options["digest"]])
        except RefusedError as error:
            if options["json"]:
                self.stdout.write(json.dumps({"ok": False, "error": str(error)}, ensure_ascii=False))
            raise CommandError(str(error)) from error
        if options["json"]:
            self.stdout.write(json.dumps({"ok": not report.findings} | asdict(report), ensure_ascii=False))
        else:
            self.stdout.write("\n".join(_in_words(report, noted=bool(options["digest"]))))
        if count := len(report.findings):
            raise CommandError(f"Found {count} sign{pluralize(count)} of a change made outside Heatlab.")


def _digest(typed: str) -> str:
    if not re.fullmatch("[0-9a-f]{64}", digest := typed.strip().lower()):
        raise RefusedError(
            "--digest takes a whole digest, as this command prints it: 64 of the characters 0–9 and a–f."
        )
    return digest


def _audited(noted: list[str]) -> Report:
    try:
        _require_an_installation()
        return audit(noted)
    except DatabaseError as error:
        raise RefusedError(f"Cannot read the database ({cause(error)}).") from error


def _require_an_installation() -> None:
    """Connecting to an SQLite file that is not there would make one."""
    on_file = connection.vendor == "sqlite"
    if database.no_sqlite_file() or not connection.introspection.table_names():
        where, setting = (settings.DATA_DIR, "HEATLAB_DATA") if on_file else ("the database", "HEATLAB_DATABASE_URL")
        raise RefusedError(f"There is nothing to check: {where} holds no Heatlab data. Is {setting} right?")
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise RefusedError("The database is of an earlier version. Run `heatlab migrate` or `heatlab serve` first.")


def _in_words(report: Report, *, noted: bool) -> Iterator[str]:
    yield from map(str, report.findings)
    if not (report.findings or any(report.checked.values())):
        yield "There is nothing to check yet: this installation has no records, and its log is empty."
        return
    yield f"Checked {', '.join(f'{n} {_COUNTED[name][n != 1]}' for name, n in report.checked.items())}."
    if not report.findings:
        yield "All agree with the log." + " It still holds each digest that you gave." * noted
    if report.latest_digest:
        yield f"Latest log digest: {report.latest_digest}"
