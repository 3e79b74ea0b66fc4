"""The files in storage that a backup holds."""

from collections.abc import Iterator

from django.core.files.storage import default_storage

from heatlab_site.installation import machines, probe

SCRATCH = ("exports", "manuals", "plots", "uploads")  # folders whose files are made again on demand, or soon expire


def is_plain(name: str) -> bool:
    """Whether it stays inside any folder that it is put in, and is not hidden, as a file still being written is."""
    parts = name.split("/")
    return name.isprintable() and "\\" not in name and all(part and not part.startswith(".") for part in parts)


def is_scratch(name: str) -> bool:
    return name.partition("/")[0] in SCRATCH or name == machines.MARK or name.startswith(probe.PREFIX)


def names(prefix: str = "") -> Iterator[str]:
    try:
        folders, files = default_storage.listdir(prefix)
    except FileNotFoundError:
        return
    yield from (prefix + name for name in sorted(files) if is_plain(name) and not is_scratch(prefix + name))
    for folder in sorted(folders):
        if is_plain(folder) and folder != "lost+found" and not is_scratch(prefix + folder):
            yield from names(f"{prefix}{folder}/")
