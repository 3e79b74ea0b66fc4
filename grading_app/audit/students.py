"""Who each student is, their end-examination mark, their extensions, and a signature that awaits the HOD's."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import chain
from typing import Any

from experiments_app.models import Experiment, LogEntry, Student
from grading_app.audit.comparing import differences, should_be
from grading_app.audit.findings import Place
from grading_app.audit.walking import Part, Problems, lines_about, with_rows
from grading_app.models import EndExam, Endorsement, Extension
from grading_app.reports.totals import End
from grading_app.services.deleting import STUDENT_DELETED

LABELS = {
    "roll": "The roll number",
    "name": "The student’s name",
    "joined_on": "The joining date",
    "left_on": "The leaving date",
}
_CORRECTIONS = {"changed the roll number": "roll", "changed the name": "name", "changed the joining date": "joined_on"}
_SIGNING = (
    "signed the certificate",
    "countersigned the certificate",
    "cancelled the in-charge's signature on the certificate",
)
_OF_A_SIGNATURE = {"facts": "What the in-charge certified", "signed_by_id": "The first signer of the certificate"}


def _particulars(lines: list[LogEntry]) -> dict[str, Any]:
    expected: dict[str, Any] = {"left_on": None}
    for line in lines:
        if line.action.startswith("added the student"):
            expected |= {name: line.detail[name] or None for name in _CORRECTIONS.values()}
        elif line.action in _CORRECTIONS:
            expected[_CORRECTIONS[line.action]] = line.detail["now"] or None
        elif line.action in ("recorded that the student left", "brought the student back"):
            expected["left_on"] = line.detail.get("on")
    return expected


def _end_mark(exam: EndExam | None, lines: list[LogEntry]) -> Iterator[str]:
    entered = [line.detail["new"] for line in lines if line.action == "changed the end-examination mark"]
    found, expected = End(exam.mark, exam.absent).text if exam else "", entered[-1] if entered else ""
    if exam and exam.absent and exam.mark is not None:
        found = f"{found} and {End(exam.mark).text}"
    if found != expected:
        yield should_be("The end-examination mark", found, expected)


def _endorsement(endorsement: Endorsement | None, lines: list[LogEntry]) -> Iterator[str]:
    last = next((line for line in reversed(lines) if line.action in _SIGNING), None)
    signed = last if last and last.action == "signed the certificate" else None
    if signed and endorsement:
        expected = {"facts": signed.detail["facts"], "signed_by_id": signed.actor_id}
        yield from differences(endorsement, expected, _OF_A_SIGNATURE)
    elif signed or endorsement:
        yield f"The in-charge’s signature on the certificate has been {'deleted' if signed else 'inserted'}."


def _extensions(student: int, found: dict[int, date], lines: list[LogEntry]) -> Problems:
    """They go with their experiment, if that is removed."""
    expected = {
        line.detail["experiment"]: line.detail["until"] if line.action == "extended the due date" else None
        for line in lines
        if line.action in ("extended the due date", "withdrew the extension")
    }
    for experiment in sorted(found.keys() | expected.keys()):
        until = str(found[experiment]) if experiment in found else None
        if until != expected.get(experiment) and Experiment.objects.filter(pk=experiment).exists():
            yield Place(student, experiment), should_be("The extended due date", until, expected.get(experiment))


def check(keys: list[int]) -> Problems:
    lines = lines_about("student", keys)
    exams = {exam.student_id: exam for exam in EndExam.objects.filter(student__in=keys)}
    endorsements = {row.student_id: row for row in Endorsement.objects.filter(student__in=keys)}
    extensions: dict[int, dict[int, date]] = defaultdict(dict)
    for extension in Extension.objects.filter(student__in=keys):
        extensions[extension.student_id][extension.experiment_id] = extension.until
    for key, student in with_rows(Student.objects.all(), keys):
        own, expected = lines[key], _particulars(lines[key])
        if any(line.action == STUDENT_DELETED for line in own):
            if student is not None:
                yield Place(key), "The student was deleted with their batch, and has been inserted again."
            continue
        if student is None:
            yield Place(), f"Student {expected.get('roll', f'no. {key}')} has been deleted."
            continue
        problems = differences(student, expected, LABELS), _end_mark(exams.get(key), own)
        for words in chain(*problems, _endorsement(endorsements.get(key), own)):
            yield Place(key), words
        yield from _extensions(key, extensions[key], own)


PART = Part("student", "student", Student, check)
