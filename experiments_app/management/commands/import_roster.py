import json
import sys
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser
from django.db import DatabaseError

from experiments_app.management.commands._batches import batch_with
from experiments_app.management.commands._output import print_in_utf8
from experiments_app.models import Batch
from experiments_app.services import roster
from experiments_app.services.database import explain, no_sqlite_file, not_ready
from experiments_app.services.errors import RefusedError
from experiments_app.tables import grid
from experiments_app.tables.roster import Roster, read_roster, refused
from experiments_app.tables.rows import TableError


class Command(BaseCommand):
    help = "Load a class list into a batch, all or nothing. Loading it again updates, and removes no one."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", metavar="BATCH", help="the batch's code")
        parser.add_argument("file", metavar="FILE", help="a CSV file or workbook")
        parser.add_argument("--dry-run", action="store_true", help="say what would change, and change nothing")
        parser.add_argument("--json", action="store_true", dest="as_json", help="print the students and errors as JSON")
        parser.add_argument(
            "--link",
            action="store_true",
            help="let a student keep their account from another of the department's batches, if roll and name agree",
        )

    def handle(
        self, *args: Any, code: str, file: str, dry_run: bool, as_json: bool, link: bool, **options: Any
    ) -> None:
        print_in_utf8()
        try:
            if no_sqlite_file():
                raise RefusedError(not_ready())
            read = _load(batch_with(code), Path(file), dry_run=dry_run, link=link)
        except (TableError, RefusedError) as error:
            read = refused(str(error))
        except OSError as error:
            read = refused(f"Cannot read {file} ({error.strerror}).")
        except DatabaseError as error:
            read = refused(explain(error))
        (self._print_json if as_json else self._print)(read)
        if read.errors:
            sys.exit(1)

    def _print_json(self, read: Roster) -> None:
        students = [{"roll": entry.roll, "name": entry.name} for entry in read.entries]
        self.stdout.write(json.dumps({"students": students, "errors": [error._asdict() for error in read.errors]}))
        for note in read.notes:
            self.stderr.write(note, style_func=str)

    def _print(self, read: Roster) -> None:
        for note in read.notes:
            self.stdout.write(note)
        if read.errors:
            self.stderr.write("\n".join([*map(str, read.errors), "Nothing was loaded."]))


def _load(batch: Batch, path: Path, *, dry_run: bool, link: bool) -> Roster:
    """The list as it was read, with what became of it among its notes."""
    with path.open("rb") as file:
        read = read_roster(grid.read_file(file))
    plan = roster.plan(batch, read.entries)
    read.errors += plan.errors
    if read.errors:
        return read
    linked = [line.entry.roll for line in plan.offers if link and line.namesake]
    if not dry_run:
        roster.load(batch=batch, entries=read.entries, version=plan.version, link=linked, by=None)
    read.notes += [_change(line, linked=line.entry.roll in linked) for line in plan.lines if line.kind != "unchanged"]
    read.notes += [f"{student} is in the batch but not in the file, and stays." for student in plan.missing]
    read.notes.append(f"{batch.code}: {plan.summary}. {'A dry run: nothing was changed.' if dry_run else 'Loaded.'}")
    return read


def _change(line: roster.Line, *, linked: bool) -> str:
    words = f"{line.kind.capitalize()}: {line.entry.roll} {line.entry.name}" + (f", {line.group}" if line.group else "")
    if not line.other:
        return words
    account = f"the account {line.other.user.username} of {line.other.name} in {line.other.batch.code}"
    if linked:
        return f"{words}; linked to {account}"
    return f"{words}; not linked to {account} ({'--link would do so' if line.namesake else 'the names differ'})"
