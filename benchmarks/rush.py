"""A whole class saving and handing in within one minute, during an export. It stops by itself."""

import json
import os
import random
import re
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import quantiles
from typing import Any

from benchmarks import documents, memory
from benchmarks.bench import BARE, Data, Site, Stopwatch, expect
from benchmarks.figures import Figure, ms
from benchmarks.pages import retyped, write_up

TYPING_SECONDS, WRITING_SECONDS = 40, 18
SAVES = 10  # by each student


def on_sqlite(data: Data) -> Iterator[Figure]:
    with data.site(60) as site:
        yield from _rush(site, "SQLite")
        server = site.server.process.pid
        yield Figure("The largest process's peak, after the rush", memory.largest_peak(server), "MB", most=400)
        detail = f"{memory.total_resident(server):,.0f} MB if shared pages count once for each process"
        yield Figure("All of `serve`, after the rush", memory.total(server), "MB", detail, most=1200)


def on_postgres(data: Data) -> Iterator[Figure]:
    with data.site(60, database=os.environ["HEATLAB_TEST_POSTGRES"]) as site:
        yield from _rush(site, "PostgreSQL")


def _rush(site: Site, database: str) -> Iterator[Figure]:
    watch, sheets = Stopwatch(), site.plan["rush"]
    seats = [(sheet, seat) for sheet in sheets for seat in range(len(sheet["students"]))]
    typed = {sheet["page"]: threading.Barrier(len(sheet["students"])) for sheet in sheets}
    site.settle()
    documents.start_export(site)
    start = time.perf_counter()
    with ThreadPoolExecutor(len(seats)) as pool:
        work = [
            pool.submit(Student(site, sheet, seat, watch, start).work, typed[sheet["page"]]) for sheet, seat in seats
        ]
        while not all(future.done() for future in work):
            time.sleep(0.5)
            if not documents.exporting(site):
                documents.start_export(site)
    seconds, errors = time.perf_counter() - start, [error for future in work if (error := future.exception())]
    own = [taken for kind in ("save", "hand in") for taken in watch.times[kind]]
    slow, bare = _percentile_95(own), _percentile_95(watch.times[BARE])
    detail = f"{ms(slow)} against {ms(bare)}; handing in alone, {ms(_percentile_95(watch.times['hand in']))}"
    yield Figure(f"The rush on {database}: 95th percentile", slow / bare, "×", detail, most=8)
    detail = f"{len(own):,} writes by {len(seats)} students in {seconds:.0f} s" + "".join(
        f"; {e!r}" for e in errors[:1]
    )
    yield Figure(f"The rush on {database}: errors and lost writes", len(errors) + _lost(site), "", detail, most=0)


def _percentile_95(times: list[float]) -> float:
    return quantiles(times, n=20)[-1]


def _lost(site: Site) -> int:
    stored = json.loads(site.installation.python("from benchmarks.site import plan; plan.show_rush()"))
    lost = 0
    for sheet in site.plan["rush"]:
        lost += len(sheet["cells"].items() - stored["cells"][sheet["page"]].items())
        lost += sum(stored["results"].get(s["record"]) != write_up(s, "")["result"] for s in sheet["students"])
    return lost


class Student:
    """Retypes their share of the group's sheet, waits for the others, then writes up and hands in.

    For each write they ask once for the bare page, at some other moment in the same part of the minute.
    """

    def __init__(self, site: Site, sheet: dict[str, Any], seat: int, watch: Stopwatch, start: float) -> None:
        self.sheet, self.own, self.watch, self.start = sheet, sheet["students"][seat], watch, start
        self.visitor = site.visitor(self.own["login"])
        self.chance = random.Random(self.own["record"])  # noqa: S311
        numbers = [cell for cell, text in sheet["cells"].items() if re.fullmatch(r"[1-9][0-9]*\.?[0-9]*", text)]
        self.cells = numbers[seat :: len(sheet["students"])]

    def work(self, typed: threading.Barrier) -> None:
        try:
            saves = [(self._save, at) for at in self._moments(SAVES, 0, TYPING_SECONDS)]
            looks = [(self._bare, at) for at in self._moments(SAVES, 0, TYPING_SECONDS)]
            for act, at in sorted(saves + looks, key=lambda pair: pair[1]):
                self._wait_until(at)
                act()
        finally:
            typed.wait()
        self._write_up()

    def _moments(self, count: int, start: float, seconds: float) -> list[float]:
        return sorted(start + self.chance.random() * seconds for _ in range(count))

    def _wait_until(self, moment: float) -> None:
        time.sleep(max(0, self.start + moment - time.perf_counter()))

    def _bare(self) -> None:
        self.watch.bare(self.visitor)

    def _save(self) -> None:
        cell = self.chance.choice(self.cells)
        was = self.sheet["cells"][cell]
        self.sheet["cells"][cell] = now = retyped(was)
        with self.watch.timing("save"):
            answer = self.visitor.post(f"{self.sheet['page']}sync/", {"edits": json.dumps({cell: [was, now]})})
        assert not expect(answer).json()["clashes"]

    def _write_up(self) -> None:
        opening, *later = self._moments(3, TYPING_SECONDS, WRITING_SECONDS)
        self._wait_until(opening)
        page = expect(self.visitor.get(self.own["record"])).text
        for picture in re.findall(r'<img src="(/readings/[^"]+)"', page):
            expect(self.visitor.get(picture))
        acts: list[Callable[[], None]] = [self._bare, partial(self._hand_in, page)]
        for act, at in zip(self.chance.sample(acts, 2), later, strict=True):
            self._wait_until(at)
            act()

    def _hand_in(self, page: str) -> None:
        with self.watch.timing("hand in"):
            expect(self.visitor.post(self.own["record"], write_up(self.own, page) | {"hand_in": ""}), 302)
