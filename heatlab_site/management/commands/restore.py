from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandParser
from django.utils import timezone

from heatlab_site.backups import history, restoring
from heatlab_site.models import Backup


class Command(BaseCommand):
    help = "Bring a backup back into an empty installation, on SQLite or PostgreSQL."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="the ZIP that `backup` wrote")

    def handle(self, *, file: Path, **options: Any) -> None:
        manifest = restoring.restore(file)
        history.note_saved(Backup.Kind.RESTORED, manifest, file)
        made = f"{timezone.localtime(manifest.made_at):%d %B %Y, %H:%M %Z}"
        self.stdout.write(f"Restored {manifest.summary} into {settings.DATA_DIR}, as they stood on {made}.")
        if warning := history.shortfall(manifest):
            self.stderr.write(warning)
