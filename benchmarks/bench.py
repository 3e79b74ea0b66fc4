"""A fresh copy of the made-up data, the real server on it, and a stopwatch."""

import json
import re
import shutil
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from html import unescape
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.figures import Figure, ms
from tests.support.installation import Installation, Server
from tests.support.visitor import Visitor

BARE = "/baseline/bare/"
SETTLING_SECONDS = 5
HOST = "lab-pc.test"
ENVIRONMENT = {"DJANGO_SETTINGS_MODULE": "benchmarks.site.settings", "HEATLAB_HOSTS": HOST}


@dataclass
class Site:
    installation: Installation
    server: Server
    plan: dict[str, Any]  # see site/plan.py

    def visitor(self, login: dict[str, str]) -> Visitor:
        return Visitor(self.server.port, login)

    def settle(self) -> None:
        """Wait for every process to start, and for the workers to finish their imports."""
        self.server.family()
        time.sleep(SETTLING_SECONDS)


class Data:
    """Each size is built once, under `folder`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @contextmanager
    def site(self, size: int, *arguments: str, database: str = "") -> Iterator[Site]:
        """On SQLite, or in the empty PostgreSQL `database`."""
        with tempfile.TemporaryDirectory(prefix="heatlab-benchmark-") as scratch:
            installation = Installation(Path(scratch, "data"), **ENVIRONMENT, HEATLAB_DATABASE_URL=database)
            if database:
                _build(installation, size)
            else:
                shutil.copytree(self._built(size), installation.folder)
            plan = json.loads(installation.python("from benchmarks.site import plan; plan.show()"))
            with installation.serving(*arguments) as server:
                yield Site(installation, server, plan)

    def _built(self, size: int) -> Path:
        folder, draft = self.folder / str(size), self.folder / f"{size}.draft"
        if not folder.exists():
            shutil.rmtree(draft, ignore_errors=True)
            _build(Installation(draft, **ENVIRONMENT), size)
            draft.rename(folder)
        return folder


def _build(installation: Installation, size: int) -> None:
    sys.stderr.write(f"Building {size} students by 13 experiments\n")
    installation.python(f"data_folder.prepare(); from benchmarks.site import college; college.build({size})")


@dataclass
class Stopwatch:
    """Times by kind of work, and the bare page's between them, so that both meet the same machine."""

    times: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))

    @contextmanager
    def timing(self, kind: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.times[kind].append(time.perf_counter() - start)

    def bare(self, visitor: Visitor) -> None:
        with self.timing(BARE):
            expect(visitor.get(BARE))

    def median(self, kind: str) -> float:
        return median(self.times[kind])

    def against_bare(self, work: str, most: float | None) -> Figure:
        """The slowest kind's median, as a multiple of the bare page's."""
        medians = {kind: self.median(kind) for kind in self.times if kind != BARE}
        slowest, bare = max(medians, key=lambda kind: medians[kind]), self.median(BARE)
        detail = f"{ms(medians[slowest])} against {ms(bare)}"
        if len(medians) > 1:
            detail += f", on {slowest}; the middle of {len(medians)} is {median(medians.values()) / bare:.1f} ×"
        return Figure(work, medians[slowest] / bare, "×", detail, most=most)


def expect(answer: Any, status: int = 200) -> Any:
    if answer.status != status:
        raise RuntimeError(f"The server answered {answer.status}, not {status}: {answer.content[:2000]!r}")
    return answer


def hidden_fields(page: str) -> dict[str, str]:
    found = re.findall(r'<input type="hidden" name="([^"]+)" value="([^"]*)"', page)
    return {name: unescape(value) for name, value in found}
