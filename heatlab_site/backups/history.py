"""Noting each backup, and saying how things stand."""

import logging
import socket
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from django.db import DatabaseError, connection, transaction

from experiments_app.services import clock
from experiments_app.services.outages import cause
from heatlab_site.backups.manifest import Manifest
from heatlab_site.models import Backup

logger = logging.getLogger(__name__)

OLD = timedelta(days=3)


@dataclass(frozen=True)
class Status:
    made: list[Backup]  # the newest first
    failure: Backup | None

    @property
    def latest(self) -> Backup | None:
        return self.made[0] if self.made else None

    @property
    def is_old(self) -> bool:
        return self.latest is not None and clock.now() - self.latest.at > OLD


def status() -> Status:
    noted = {backup.kind: backup for backup in Backup.objects.all()}
    failure = noted.pop(Backup.Kind.FAILED, None)
    return Status(list(noted.values()), failure)


def shortfall(manifest: Manifest) -> str:
    if not manifest.missing:
        return ""
    return (
        f"Storage had lost {len(manifest.missing):,} of its files, such as {manifest.missing[0]}, so this backup lacks "
        "them. Keep the earlier backups, and run check_records."
    )


def note_saved(kind: Backup.Kind, manifest: Manifest, path: Path) -> None:
    note_made(kind, manifest, f"{path.absolute()} on {socket.gethostname()}", path.stat().st_size)


def note_made(kind: Backup.Kind, manifest: Manifest, place: str, size: int) -> None:
    _note(Backup(kind, manifest.made_at, place, size, shortfall(manifest)))


def note_failure(problem: str) -> None:
    _note(Backup(Backup.Kind.FAILED, clock.now(), socket.gethostname(), 0, problem))


def _note(backup: Backup) -> None:
    """A backup is no worse for going unnoted, as it must if the database is full or not yet upgraded."""
    try:
        if Backup._meta.db_table in connection.introspection.table_names():
            with transaction.atomic():
                backup.save()
                if backup.kind == Backup.Kind.DAILY:
                    Backup.objects.filter(kind=Backup.Kind.FAILED).delete()
    except DatabaseError as error:
        logger.warning("The backup could not be noted in the database (%s).", cause(error))
