"""A data logger's file, from sending it to seeing the results."""

from collections.abc import Iterator
from typing import Any

from benchmarks import memory
from benchmarks.bench import Data, Site, Stopwatch, expect, hidden_fields
from benchmarks.figures import Figure, ms
from experiments_app import library
from tests.support.loggers import logger_file, logs_of

RIG = "bench-units/transient"
SIZES = (8_000, 80_000)


def logger(data: Data) -> Iterator[Figure]:
    watch = Stopwatch()
    with data.site(60) as site:
        sheet = next(sheet for sheet in site.plan["rigs"] if sheet["rig"] == RIG)
        rig = library.entry(sheet["rig"]).rig
        for extra in range(3):  # a new file each time, so that nothing is remembered
            for rows in SIZES:
                content = logger_file(rig, logs_of(rig)[0], rows - extra)
                with watch.timing(str(rows)):
                    _upload(site, sheet, content, rows - extra)
        peak = memory.largest_peak(site.server.process.pid)
    short, long = (watch.median(str(rows)) for rows in SIZES)
    yield Figure(
        "A logger file of 80,000 rows, against 8,000", long / short, "×", f"{ms(long)} against {ms(short)}", 12
    )
    yield Figure("The largest process's peak, after those files", peak, "MB", most=400)


def _upload(site: Site, sheet: dict[str, Any], content: bytes, rows: int) -> None:
    student, url = site.visitor(sheet["students"][0]["login"]), f"{sheet['page']}import/"
    head = b'--cut\r\nContent-Disposition: form-data; name="file"; filename="log.txt"\r\n\r\n'
    kind = {"Content-Type": "multipart/form-data; boundary=cut"}
    preview = expect(student.ask("POST", url, head + content + b"\r\n--cut--\r\n", kind)).text
    expect(student.post(url, hidden_fields(preview) | {"confirm": ""}), 302)
    assert f"of {rows:,} rows" in expect(student.get(f"{sheet['page']}results/")).text
