from typing import Any

from django.core.management.commands import migrate

from heatlab_site import data_folder, machines


class Command(migrate.Command):
    """Django's own command, made to work before the data folder exists, and on one machine at a time."""

    def execute(self, *args: Any, **options: Any) -> str | None:
        data_folder.create()
        with machines.database_turn(), data_folder.turn():
            return super().execute(*args, **options)
