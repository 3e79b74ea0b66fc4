"""Writing so that a power cut leaves a file whole or absent: beside its name first, and named once on the disk."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

UNFINISHED = ".unfinished-"


@contextmanager
def draft(folder: Path, label: str = "") -> Iterator[tuple[IO[bytes], Path]]:
    """A private file and its path. That name is gone afterwards, so what is to be kept must be given another."""
    descriptor, name = tempfile.mkstemp(prefix=UNFINISHED + label, dir=folder)
    try:
        with os.fdopen(descriptor, "w+b") as file:
            yield file, Path(name)
    finally:
        Path(name).unlink(missing_ok=True)


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A private file, which takes the place of `path` if nothing is raised."""
    with draft(path.parent, f"{path.name}.") as (file, aside):
        yield file
        finish(file)
        aside.replace(path)
    with suppress(OSError):  # Some network and removable file systems cannot flush a folder.
        flush_folder(path.parent)


def write(path: Path, text: str) -> None:
    with replacing(path) as file:
        file.write(text.encode())


def finish(file: IO[bytes]) -> None:
    """Put it on the disk, and close it."""
    file.flush()
    os.fsync(file.fileno())
    file.close()


def flush_folder(folder: Path) -> None:
    """Put its list of names on the disk."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
