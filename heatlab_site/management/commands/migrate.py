from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.management.base import CommandParser
from django.core.management.commands import migrate
from django.db.models.signals import pre_migrate

from heatlab_site.backups import automatic, history, occupancy, schema
from heatlab_site.backups.manifest import Manifest
from heatlab_site.installation import contents, data_folder, machines
from heatlab_site.models import Backup


class Command(migrate.Command):
    """Django's own command, made to work before the data folder exists, on one machine at a time, after a backup."""

    _taken: tuple[Path, Manifest] | None = None

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--no-backup", action="store_false", dest="backup", help="Takes no backup beforehand.")

    def execute(self, *args: Any, **options: Any) -> str | None:
        data_folder.create()
        with machines.database_turn(), data_folder.turn():
            return super().execute(*args, **options)

    def handle(self, *args: Any, **options: Any) -> None:
        occupancy.require_no_unfinished_restore()
        site = apps.get_app_config("heatlab_site")
        if options["backup"]:
            pre_migrate.connect(self._back_up, sender=site)
        try:
            super().handle(*args, **options)
        finally:
            pre_migrate.disconnect(self._back_up, sender=site)
        if self._taken:  # Only now is there sure to be a table to note it in.
            history.note_saved(Backup.Kind.UPGRADE, self._taken[1], self._taken[0])

    def _back_up(self, plan: list[Any], **_: Any) -> None:
        if plan and schema.applied() and contents.tables_hold_rows():
            self._taken = automatic.before_upgrade()
            self.stdout.write(f"Before changing the database, Heatlab backed it up to {self._taken[0]}")
