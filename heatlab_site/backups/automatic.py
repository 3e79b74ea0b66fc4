"""The backups that nobody has to ask for: one each day, and one before an upgrade."""

import logging
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.db import connections
from django.utils import timezone
from django.utils.crypto import salted_hmac

from experiments_app.services import clock
from experiments_app.services.outages import cause
from heatlab_site.backups import history, schema, writing
from heatlab_site.backups.errors import BackupError
from heatlab_site.backups.manifest import Manifest
from heatlab_site.installation import contents, disk
from heatlab_site.models import Backup

logger = logging.getLogger(__name__)

LOOK_EVERY = 5 * 60  # seconds
RETRY_AFTER = 20 * 60
ABANDONED_AFTER = 6 * 3600  # An unfinished file that is untouched for so long has lost its writer.
DAILY = "daily"
_ADVICE = "Check that HEATLAB_BACKUPS names a folder that can be written to, on a disk with room."
_DAY = "[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]"


def _prefix() -> str:
    """It differs between installations, so those that share a folder leave each other's files alone."""
    return f"heatlab-{salted_hmac('heatlab.backups', '', algorithm='sha256').hexdigest()[:8]}"


def todays(label: str) -> Path:
    day = timezone.localdate(clock.now(), timezone.get_default_timezone())
    return Path(settings.BACKUPS_DIR, f"{_prefix()}-{day}-{label}.zip")


def _take(label: str, kept: int) -> tuple[Path, Manifest]:
    """Older ones go only once the new one is safe, and never for one that lacks files."""
    path = todays(label)
    with writing.explained(path.parent):
        path.parent.mkdir(mode=0o700, exist_ok=True)  # not its parents, which may be a disk that is not mounted
        for draft in path.parent.glob(f"{disk.UNFINISHED}{_prefix()}-*"):
            with suppress(FileNotFoundError):
                if time.time() - draft.stat().st_mtime > ABANDONED_AFTER:
                    draft.unlink()
        manifest = writing.save(path)
        others = sorted({*path.parent.glob(f"{_prefix()}-{_DAY}-{label}.zip")} - {path}, reverse=True)
        for surplus in [] if manifest.missing else others[kept - 1 :]:
            surplus.unlink(missing_ok=True)
    return path, manifest


def before_upgrade() -> tuple[Path, Manifest]:
    """One is kept for each state of the tables, so an upgrade that fails over and over pushes none out."""
    try:
        return _take(f"before-upgrade-{len(schema.applied())}", kept=1)
    except BackupError as error:
        raise BackupError(
            f"{error} The database was not upgraded. Put that right, or run `heatlab migrate --no-backup`."
        ) from error


def daily() -> bool:
    """Take today's if it is still to be taken, and say whether all is well.

    An empty installation takes none, lest it push out the backups that it is waiting to be restored from.
    """
    try:
        if not todays(DAILY).exists() and contents.tables_hold_rows():
            path, manifest = _take(DAILY, settings.BACKUPS_KEPT)
            history.note_saved(Backup.Kind.DAILY, manifest, path)
    except Exception as error:
        problem = f"{error} {_ADVICE}" if isinstance(error, BackupError) else f"The backup failed ({cause(error)})."
        logger.error("%s", problem, exc_info=not isinstance(error, BackupError))
        history.note_failure(problem)
        return False
    return True


def take_turn() -> None:
    """The whole life of a process, which `serve` starts at once, so a PC that is on for an hour a day misses none."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # so that an unfinished file is cleared up
    try:
        sys.exit(0 if daily() else 1)
    finally:
        connections.close_all()
