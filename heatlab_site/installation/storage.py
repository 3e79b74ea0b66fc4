"""File storage in which a file is either whole and on the disk, or absent."""

import os
import time
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from django.core.files.base import File
from django.core.files.storage import FileSystemStorage
from django.utils.encoding import force_bytes

from heatlab_site.installation import disk

ABANDONED_AFTER_SECONDS = 3600


class DurableStorage(FileSystemStorage):
    """It writes beside the real name, flushes to the disk, and only then gives the file its name."""

    def _save(self, name: str, content: "File[Any]") -> str:
        folder = Path(self.path(name)).parent
        self._make_folder(folder)
        _clear_abandoned(folder)
        with disk.draft(folder) as (file, aside):
            self._write(content, file)
            while not _give_name(aside, Path(self.path(name))):
                name = self.get_available_name(name)
        disk.flush_folder(folder)
        return name

    def listdir(self, path: Any) -> tuple[list[str], list[str]]:
        folders, files = super().listdir(path)
        return folders, [name for name in files if not name.startswith(disk.UNFINISHED)]

    def _make_folder(self, folder: Path) -> None:
        if not folder.is_dir():
            self._make_folder(folder.parent)
            folder.mkdir(mode=self.directory_permissions_mode or 0o777, exist_ok=True)
            disk.flush_folder(folder.parent)

    def _write(self, content: "File[Any]", file: IO[bytes]) -> None:
        for chunk in content.chunks():
            file.write(force_bytes(chunk))
        if self.file_permissions_mode is not None:
            os.fchmod(file.fileno(), self.file_permissions_mode)
        disk.finish(file)


def _give_name(aside: Path, target: Path) -> bool:
    """False if the name is taken. Linking finds that out in the same step, where renaming would overwrite."""
    try:
        target.hardlink_to(aside)
    except FileExistsError:
        return False
    except OSError:  # Some network and removable file systems have no links.
        if target.exists():
            return False
        aside.rename(target)
    return True


def _clear_abandoned(folder: Path) -> None:
    for path in folder.glob(f"{disk.UNFINISHED}*"):
        with suppress(FileNotFoundError):
            if time.time() - path.stat().st_mtime > ABANDONED_AFTER_SECONDS:
                path.unlink()
