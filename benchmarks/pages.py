"""One person at a time: autosave, the record's pages, handing in, signing and the batch report."""

import json
import re
from collections.abc import Iterator
from typing import Any

from benchmarks.bench import Data, Site, Stopwatch, expect, hidden_fields
from benchmarks.figures import Figure, ms
from tests.support.visitor import Visitor

REPEATS = 15


def autosave(data: Data) -> Iterator[Figure]:
    """Each save changes a reading on a full sheet, to a value that the server has not seen."""
    watch = Stopwatch()
    with data.site(60) as site:
        for sheet in site.plan["rigs"]:
            student = site.visitor(sheet["students"][0]["login"])
            numbers = [cell for cell, text in sheet["cells"].items() if re.fullmatch(r"[1-9][0-9]*\.?[0-9]*", text)]
            for n in range(REPEATS):
                cell = numbers[-1 - n * 7 % len(numbers)]
                was = sheet["cells"][cell]
                sheet["cells"][cell] = now = retyped(was)
                with watch.timing(sheet["rig"]):
                    answer = student.post(f"{sheet['page']}sync/", {"edits": json.dumps({cell: [was, now]})})
                assert expect(answer).json()["cells"][cell] == now
                watch.bare(student)
    yield watch.against_bare("Autosave with live checks", 8)


def retyped(number: str) -> str:
    """A slightly different number."""
    return f"{number}01" if "." in number else f"{number}.001"


def records(data: Data) -> Iterator[Figure]:
    watches = {name: Stopwatch() for name in ("signed", "draft", "handed in", "marking", "hand in", "sign", "new")}
    with data.site(60) as site:
        keeper, incharge = site.visitor(site.plan["keeper"]), site.visitor(site.plan["incharge"])
        for number, record in enumerate(site.plan["signed"], 1):
            _look(keeper, record["page"], watches["signed"], f"experiment {number}", REPEATS)
        for sheet in site.plan["marking"]:
            _hand_in(site, sheet, watches)
        for sheet in site.plan["marking"]:
            for student in sheet["students"]:
                with watches["new"].timing(sheet["rig"]):
                    expect(incharge.get(f"{student['record']}mark/"))
                watches["new"].bare(incharge)
            _look(incharge, f"{sheet['students'][0]['record']}mark/", watches["marking"], sheet["rig"], REPEATS // 3)
        for sheet in site.plan["marking"]:
            for student in sheet["students"]:
                _sign(incharge, f"{student['record']}mark/", watches["sign"], sheet["rig"])
    yield watches["draft"].against_bare("A draft record's page, with its plots", 6)
    yield watches["handed in"].against_bare("A handed-in record's page, with its plots", 6)
    yield watches["signed"].against_bare("A signed record's page, with its plots", 6)
    yield watches["marking"].against_bare("The marking screen, with its plots", 6)
    yield watches["new"].against_bare("The marking screen, not seen before, without its plots", None)
    yield watches["hand in"].against_bare("Handing in", 10)
    yield watches["sign"].against_bare("Signing", 10)


def _look(visitor: Visitor, page: str, watch: Stopwatch, kind: str, repeats: int) -> None:
    """As a browser that has been there: it asks again for every picture that it was not told to keep."""
    pictures = re.findall(r'<img src="(/[^"]+)"', expect(visitor.get(page)).text)
    unkept = [url for url in pictures if "immutable" not in expect(visitor.get(url)).headers.get("Cache-Control", "")]
    for _ in range(repeats):
        with watch.timing(kind):
            for url in (page, *unkept):
                expect(visitor.get(url))
        watch.bare(visitor)


def write_up(student: dict[str, Any], page: str) -> dict[str, str]:
    words = {"result": f"The made-up result at {student['record']}", "discussion": "A made-up discussion. " * 30}
    return hidden_fields(page) | words | dict(student["answers"])


def _hand_in(site: Site, sheet: dict[str, Any], watches: dict[str, Stopwatch]) -> None:
    """The first of a group to hand in submits the readings too, so is timed apart."""
    for seat, student in enumerate(sheet["students"]):
        visitor, page = site.visitor(student["login"]), student["record"]
        expect(visitor.post(page, write_up(student, expect(visitor.get(page)).text)), 302)
        if not seat:
            _look(visitor, page, watches["draft"], sheet["rig"], REPEATS // 3)
        fields = write_up(student, expect(visitor.get(page)).text) | {"hand_in": ""}
        with watches["hand in"].timing(sheet["rig"] + ("" if seat else " with its readings")):
            expect(visitor.post(page, fields), 302)
        watches["hand in"].bare(visitor)
        assert "waiting to be marked" in visitor.get(page).text
        if not seat:
            _look(visitor, page, watches["handed in"], sheet["rig"], REPEATS // 3)


def _sign(incharge: Visitor, page: str, watch: Stopwatch, kind: str) -> None:
    form = expect(incharge.get(page)).text
    fields = hidden_fields(form) | dict.fromkeys(re.findall(r'name="(mark_\w+)"', form), "1") | {"sign": ""}
    with watch.timing(kind):
        expect(incharge.post(page, fields), 302)
    watch.bare(incharge)


def report(data: Data) -> Iterator[Figure]:
    (small, few), (large, many) = _report(data, 60), _report(data, 600)
    yield small.against_bare("The batch report for 60", 25)
    seconds = large.median("report")
    yield Figure(
        "The batch report for 600, against that for 60", seconds / small.median("report"), "×", ms(seconds), 12
    )
    yield Figure("Further queries for 600", many - few, "", f"{few} for 60, {many} for 600", 0)


def _report(data: Data, size: int) -> tuple[Stopwatch, int]:
    watch = Stopwatch()
    with data.site(size) as site:
        hod = site.visitor(site.plan["hod"])
        _look(hod, site.plan["report"], watch, "report", 2 * REPEATS)
        return watch, int(expect(hod.get(f"/baseline/queries/?path={site.plan['report']}")).text)
