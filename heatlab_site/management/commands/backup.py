from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandParser
from django.template.defaultfilters import filesizeformat

from heatlab_site.backups import history, writing
from heatlab_site.installation import data_folder
from heatlab_site.models import Backup


class Command(BaseCommand):
    help = "Write the database, files and keys into one archive. The server may be running."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="the ZIP to write; an earlier backup is replaced")

    def handle(self, *, file: Path, **options: Any) -> None:
        data_folder.require_installation()
        manifest = writing.save(file)
        history.note_saved(Backup.Kind.COMMAND, manifest, file)
        size = filesizeformat(file.stat().st_size)
        self.stdout.write(f"Backed up {manifest.summary} from {settings.DATA_DIR} to {file} ({size}).")
        if warning := history.shortfall(manifest):
            self.stderr.write(warning)
