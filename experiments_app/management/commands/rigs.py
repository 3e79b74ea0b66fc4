import json
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from experiments_app import library
from experiments_app.management.commands._library import UnknownRigError, find_rig
from experiments_app.management.commands._output import print_in_utf8
from experiments_app.rigs.sheet import sample_sheet
from experiments_app.tables.write import as_csv


class Command(BaseCommand):
    help = "List the rigs of the course templates, or print one's sample sheet. It needs no database."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        either = parser.add_mutually_exclusive_group()
        either.add_argument("--json", action="store_true", dest="as_json", help="print the list as JSON")
        either.add_argument("--sample", metavar="KEY", help="print this rig's sheet as CSV, with made-up readings")

    def handle(self, *args: Any, as_json: bool, sample: str | None, **options: Any) -> None:
        print_in_utf8()
        if sample is None:
            self._list(as_json=as_json)
            return
        try:
            rig = find_rig(sample)
        except UnknownRigError as error:
            raise CommandError(str(error)) from error
        self.stdout.write(as_csv(rig, sample_sheet(rig)))

    def _list(self, *, as_json: bool) -> None:
        rigs = {key: find_rig(key) for key in library.keys()}
        if as_json:
            listed = [{"key": key, "calculator": rig.calculator, "title": rig.title} for key, rig in rigs.items()]
            self.stdout.write(json.dumps(listed))
            return
        width = max(map(len, rigs))
        for key, rig in rigs.items():
            self.stdout.write(f"{key:<{width}}  {rig.title}")
