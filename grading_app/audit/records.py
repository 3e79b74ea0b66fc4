"""Each record's status and marks, and the student's work while it is locked."""

from decimal import Decimal
from typing import Any

from experiments_app.models import LogEntry
from grading_app.audit.comparing import differences
from grading_app.audit.findings import Place
from grading_app.audit.walking import Part, Problems, lines_about, with_rows
from grading_app.models import Record
from grading_app.reports.totals import plain

State = Record.State
LABELS = {
    "student_id": "The record’s student",
    "experiment_id": "The record’s experiment",
    "state": "The record’s status",
    "kind": "The kind of record",
    "marks": "The mark",
    "total": "The total",
    "maximum": "The record’s maximum",
    "penalty": "The penalty for lateness",
    "remark": "The in-charge’s remark",
    "submitted_at": "The time of handing in",
    "observations_id": "The number of the record’s readings",
    "result": "The result",
    "discussion": "The discussion",
    "answers": "The student’s working",
    "judgements": "The judgement of the working",
}
_UNSIGNED = {"kind": Record.Kind.ONLINE, "total": None, "maximum": None, "penalty": "0"}
_FREE_WHILE_OPEN = ("observations_id", "result", "discussion", "answers", "judgements")
_SET_ONCE = ("student_id", "experiment_id", "submitted_at")


def replayed(lines: list[LogEntry]) -> dict[str, Any]:
    expected: dict[str, Any] = _UNSIGNED | {"state": State.DRAFT, "marks": {}, "remark": "", "submitted_at": None}
    for line in lines:
        settled = {name: expected[name] for name in _SET_ONCE if expected.get(name)}
        _apply(line, expected)
        expected |= line.detail.get("stored", {}) | settled
        if expected.get("state") in (State.DRAFT, State.RETURNED):
            _forget(expected, *_FREE_WHILE_OPEN)
    return expected


def _apply(line: LogEntry, expected: dict[str, Any]) -> None:
    """What the action itself tells. What it leaves unknown, the line's `stored` gives."""
    match line.action:
        case "handed the record in":
            expected["state"] = State.SUBMITTED
            _forget(expected, "submitted_at")
        case "returned the record":
            expected |= {"state": State.RETURNED, "remark": line.detail["remark"]}
        case "noted marks":
            expected["marks"] = line.detail["marks"]
        case "signed the record":
            expected |= {"state": State.SIGNED} | {name: line.detail[name] for name in ("kind", "marks", "total")}
            expected["total"] = expected["total"] and plain(Decimal(expected["total"]))
            _forget(expected, "maximum", "penalty", "remark")
        case "reopened the record":
            expected |= _UNSIGNED
            _forget(expected, "state", "remark")


def _forget(expected: dict[str, Any], *names: str) -> None:
    for name in names:
        expected.pop(name, None)


def check(keys: list[int]) -> Problems:
    lines = lines_about("record", keys)
    for key, record in with_rows(Record.objects.all(), keys):
        expected = replayed(lines[key])
        place = Place(*(expected.get(name, getattr(record, name, None)) for name in ("student_id", "experiment_id")))
        if record is None:
            total = f", with a total of {expected['total']}" if expected["total"] else ""
            yield place, f"Record {key} has been deleted. It was {expected.get('state', 'reopened')}{total}."
        else:
            yield from ((place, words) for words in differences(record, expected, LABELS))


PART = Part("record", "record", Record, check)
