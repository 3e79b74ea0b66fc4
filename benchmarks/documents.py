"""Records, books, and a batch's export."""

import io
import time
import zipfile
from collections.abc import Iterator

from benchmarks import memory
from benchmarks.bench import Data, Site, Stopwatch, expect
from benchmarks.figures import Figure, ms


def downloads(data: Data) -> Iterator[Figure]:
    watch = Stopwatch()
    with data.site(60) as site:
        hod = site.visitor(site.plan["hod"])

        def fetch(kind: str, url: str) -> None:
            with watch.timing(kind):
                answer = hod.get(url)
            assert expect(answer).content.startswith(b"%PDF")

        for record in site.plan["signed"]:
            fetch("drawn record", f"/baseline/record/{record['document']}/")
            fetch("record", f"{record['page']}record.pdf")
        for book in site.plan["books"][:3]:
            fetch("drawn book", f"/baseline/book/{book['student']}/")
            fetch("new book", book["url"])
            fetch("book", book["url"])
    yield _faster(watch, "A signed record's PDF, against drawing it", "record", "drawn record", 50)
    yield _faster(watch, "A signed book's first download, against drawing it all", "new book", "drawn book", 8)
    yield _faster(watch, "Its later downloads", "book", "drawn book", 8)


def _faster(watch: Stopwatch, work: str, kind: str, baseline: str, least: float) -> Figure:
    seconds, slow = watch.median(kind), watch.median(baseline)
    return Figure(work, slow / seconds, "× as fast", f"{ms(seconds)} against {ms(slow)}", least=least)


def export(data: Data) -> Iterator[Figure]:
    (one, _), (two, _) = _export(data, 60, 1), _export(data, 60, 2)
    yield Figure(
        "Exporting 60 books, two workers against one", one / two, "×", f"{two:.0f} s against {one:.0f} s", least=1.7
    )


def export_memory(data: Data) -> Iterator[Figure]:
    (_, small), (_, large) = _export(data, 60, 2), _export(data, 600, 2)
    detail = f"{large:.0f} MB against {small:.0f} MB"
    yield Figure("The largest process's peak, exporting 600 against 60", large / small, "×", detail, most=1.1)


def _export(data: Data, size: int, workers: int) -> tuple[float, float]:
    """Its seconds, and the peak of the largest process."""
    with data.site(size, "--workers", str(workers)) as site:
        site.settle()
        start = time.perf_counter()
        start_export(site)
        while exporting(site):
            time.sleep(0.5)
        seconds = time.perf_counter() - start
        packed = expect(site.visitor(site.plan["hod"]).get(site.plan["zip"])).content
        assert len(zipfile.ZipFile(io.BytesIO(packed)).namelist()) == size
        return seconds, memory.largest_peak(site.server.process.pid)


def start_export(site: Site) -> None:
    expect(site.visitor(site.plan["hod"]).post(site.plan["export"], {}), 302)


def exporting(site: Site) -> bool:
    return bool(expect(site.visitor(site.plan["hod"]).get("/baseline/exporting/")).json()["running"])
