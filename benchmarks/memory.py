"""The memory of a server's processes, in megabytes, from /proc."""

import re
from contextlib import suppress
from pathlib import Path

from tests.support.installation import children


def largest_peak(server: int) -> float:
    return max(_each(server, "status", "VmHWM"))


def total(server: int) -> float:
    """A page that several processes share counts once."""
    return sum(_each(server, "smaps_rollup", "Pss"))


def total_resident(server: int) -> float:
    """A shared page counts once for each process."""
    return sum(_each(server, "smaps_rollup", "Rss"))


def _each(pid: int, file: str, name: str) -> list[float]:
    own = []
    with suppress(OSError):
        own = re.findall(rf"^{name}:\s+(\d+) kB", Path("/proc", str(pid), file).read_text(), re.MULTILINE)
    below = [size for child in children(pid) for size in _each(child, file, name)]
    return [int(kilobytes) * 1024 / 1e6 for kilobytes in own] + below
