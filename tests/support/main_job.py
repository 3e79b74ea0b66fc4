"""The main job, done over HTTP on a served demo. It needs only the standard library, so any install can be tried.

python -m tests.support.main_job PORT LOGINS.json
"""

import json
import re
import sys
from html.parser import HTMLParser
from pathlib import Path

from tests.support.visitor import Visitor


class _Inputs(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.values = {}
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        if tag == "input" and "name" in (found := dict(attrs)):
            self.values[found["name"]] = found.get("value") or ""


def fetch(visitor, path):
    answer = visitor.get(path)
    for _ in range(3):
        if answer.status == 302 and "login" not in answer.headers["Location"]:
            answer = visitor.get(answer.headers["Location"])
    assert answer.status == 200, f"{path} gave {answer.status}"
    return answer


def link(page, pattern):
    found = re.search(f'(?:href|src)="({pattern})"', page)
    assert found, f"No link like {pattern}"
    return found[1]


def page_with_its_files(visitor, path):
    """Everything that it loads must come from the same server."""
    page = fetch(visitor, path).text
    loaded = re.findall(r'<(?:link|script|img)\b[^>]*\b(?:href|src)="(?!data:)([^"]+)"', page)
    assert any(address.endswith(".css") for address in loaded), path
    for address in loaded:
        assert re.match("/[^/]", address), f"{path} loads {address}"
        assert fetch(visitor, address).content, address
    return page


def sign(incharge, marking):
    inputs = _Inputs(page_with_its_files(incharge, marking)).values
    marks = {name: "1" for name in inputs if name.startswith("mark_")}
    answer = incharge.post(marking, marks | {"version": inputs["version"], "remark": "Neatly done.", "sign": ""})
    assert answer.status == 302, answer.text


def do_the_main_job(port, demo):
    """Returns the PDF of the record that it signed."""
    logins = {account["role"]: (account["username"], account["password"]) for account in demo["accounts"]}
    assert fetch(Visitor(port), "/health/").json()["status"] == "ok"
    page_with_its_files(Visitor(port), "/accounts/login/")
    student = Visitor(port).log_in(*logins["student"])
    own_record = link(page_with_its_files(student, "/"), r"/students/\d+/experiments/\d+/")
    sheet = link(page_with_its_files(student, own_record), r"/readings/\d+/")
    assert "<table" in page_with_its_files(student, sheet)

    incharge = Visitor(port).log_in(*logins["incharge"])
    assert re.search(r"Its [1-9]\d* experiments", fetch(incharge, "/courses/new/").text), (
        "The course library is missing."
    )
    marking = link(fetch(incharge, "/queue/").text, r"/students/\d+/experiments/\d+/mark/")
    record = marking.removesuffix("mark/")
    experiment = re.search(r"/experiments/\d+/", record)[0]
    assert b"<svg" in fetch(incharge, f"{experiment}schematic.svg").content

    sign(incharge, marking)
    assert "Neatly done." in page_with_its_files(incharge, record)
    assert marking not in fetch(incharge, "/queue/").text
    pdf = fetch(incharge, f"{record}record.pdf").content
    assert pdf.startswith(b"%PDF-")
    assert pdf.rstrip().endswith(b"%%EOF")
    return pdf


if __name__ == "__main__":
    signed = do_the_main_job(int(sys.argv[1]), json.loads(Path(sys.argv[2]).read_text()))
    sys.stdout.write(f"Logged in, opened a sheet, signed a record and fetched its PDF of {len(signed):,} bytes.\n")
