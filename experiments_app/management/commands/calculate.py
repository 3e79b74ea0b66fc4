import json
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from experiments_app.calculators.base import Outcome, message_json
from experiments_app.calculators.cases import CaseError, read_case, work_case
from experiments_app.management.commands._library import UnknownRigError, find_rig
from experiments_app.management.commands._output import print_in_utf8
from experiments_app.management.commands._working import messages, working
from experiments_app.rigs.evaluate import evaluate
from experiments_app.rigs.spec import Rig
from experiments_app.tables.grid import read_bytes
from experiments_app.tables.imported import Imported
from experiments_app.tables.rows import MOST_BYTES, TableError, check_size
from experiments_app.tables.sheets import read_sheet
from experiments_app.working.messages import Message


@dataclass
class Unread:
    """A file from which no run could be taken."""

    errors: list[Message]
    key: str | None = None
    warnings: list[Message] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        warnings, errors = (list(map(message_json, found)) for found in (self.warnings, self.errors))
        return {"calculator": self.key, "runs": [], "warnings": warnings, "errors": errors}


class Command(BaseCommand):
    help = "Work out case files, or a rig's sheets. It needs no database and writes nothing."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="a case file, or with --rig a sheet")
        parser.add_argument("--rig", metavar="KEY", help="read each file as this rig's sheet (CSV or a workbook)")
        parser.add_argument("--json", action="store_true", dest="as_json", help="print one JSON line for each file")

    def handle(self, *args: Any, files: list[Path], rig: str | None, as_json: bool, **options: Any) -> None:
        print_in_utf8()
        failed = False
        for number, path in enumerate(map(Path, files)):
            answer = _answer(path, rig)
            failed |= bool(answer.errors)
            if as_json:
                self.stdout.write(json.dumps(answer.as_json()))
            else:
                self.stdout.write(("\n" if number else "") + "\n".join(_text(path, answer)))
        if failed:
            sys.exit(1)


def _text(path: Path, answer: Outcome | Unread) -> list[str]:
    if isinstance(answer, Unread):
        return [str(path), *messages("Warning", answer.warnings), *messages("Error", answer.errors)]
    return [f"{path}: {answer.calculator.title}", *working(answer)]


def _answer(path: Path, key: str | None) -> Outcome | Unread:
    rig = None
    try:
        rig = None if key is None else find_rig(key)
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
        check_size(len(data))
        return _work_sheet(rig, read_sheet(rig, read_bytes(data))) if rig else work_case(read_case(data))
    except OSError as error:
        message = Message(f"{path} cannot be read: {(error.strerror or str(error)).lower()}.")
    except UnknownRigError as error:
        message = Message(str(error), "rig")
    except TableError as error:
        message = Message(str(error))
    except CaseError as error:
        message = error.message
    return Unread([message], rig.calculator if rig else None)


def _work_sheet(rig: Rig, imported: Imported) -> Outcome | Unread:
    errors, warnings = ([Message(str(n), n.key) for n in found] for found in (imported.errors, imported.warnings))
    if errors:
        return Unread(errors, rig.calculator, warnings)
    outcome = evaluate(rig, imported.sheet).outcome
    # That a column is not in the file is the cause of its missing readings, so it is said first and in their place.
    absent = {notice.key for notice in imported.warnings if notice.key and not notice.where}
    causes = [warning for warning in warnings if warning.field in absent & {error.field for error in outcome.errors}]
    outcome.errors = causes + [_placed(error, imported) for error in outcome.errors if error.field not in absent]
    outcome.warnings = [w for w in warnings if w not in causes] + [w for w in outcome.warnings if w.field not in absent]
    return outcome


def _placed(error: Message, imported: Imported) -> Message:
    where = imported.where(error.cells[0]) if len(error.cells) == 1 else ""
    return replace(error, detail=f"{error.detail} In the file, see {where}.".strip()) if where else error
