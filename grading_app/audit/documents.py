"""Each signed record, certificate and book: that it was issued, and its standing, its snapshot and its PDF."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from experiments_app.models import LogEntry
from experiments_app.services import log
from grading_app.audit import files
from grading_app.audit.comparing import differences, should_be
from grading_app.audit.findings import Finding, finding, place_of
from grading_app.audit.walking import MALFORMED, Part, Problems, lines_about, lines_of, pages, with_rows
from grading_app.models import Document

KIND = "document"
Kind, Status = Document.Kind, Document.Status
ISSUES = {
    "signed the record": Kind.RECORD,
    "countersigned the certificate": Kind.CERTIFICATE,
    "issued the record book": Kind.BOOK,
}
_NAMES: dict[str, str] = {Kind.RECORD: "signed record", Kind.CERTIFICATE: "certificate", Kind.BOOK: "record book"}
LABELS = {
    "kind": "Its kind",
    "status": "Its status",
    "student_id": "Its student",
    "code": "Its code",
    "signed_by_id": "Its signer",
    "signed_at": "Its time of signing",
}


@dataclass
class Issue:
    line: LogEntry
    status: str = Status.VALID

    @property
    def kind(self) -> str:
        return ISSUES[self.line.action]


def replayed(lines: list[LogEntry]) -> dict[int, Issue]:
    """The documents of one record, or of one student, by their keys."""
    issues: dict[int, Issue] = {}
    for line in lines:
        for key, earlier in issues.items():
            earlier.status = _status_after(line, key, earlier)
        if line.action in ISSUES:
            issues[line.detail["document"]] = Issue(line)
    return issues


def _status_after(line: LogEntry, key: int, issue: Issue) -> str:
    kind, valid = ISSUES.get(line.action), issue.status == Status.VALID
    if kind == issue.kind or (valid and kind == Kind.CERTIFICATE):
        return Status.SUPERSEDED
    named = line.action == f"withdrew the {issue.kind}" and line.detail["document"] == key
    return Status.WITHDRAWN if named or (valid and line.action == "reopened the record") else issue.status


def _subject(record: int | None, student: int) -> str:
    return f"record:{record}" if record else f"student:{student}"


def _snapshot(document: Document, logged: dict[str, Any]) -> Iterator[str]:
    found = log.digest_of(document.snapshot)
    if found != logged["digest"]:
        yield f"Its snapshot has been altered{', and its digest made to match' * (found == document.digest)}."
        with suppress(*MALFORMED):
            yield from _marks(document.snapshot["marks"], logged)
    elif document.digest != found:
        yield should_be("Its stored digest", document.digest, found)


def _marks(shown: dict[str, Any], logged: dict[str, Any]) -> Iterator[str]:
    for part in shown["parts"]:
        if part["mark"] != (signed := logged["marks"].get(part["key"])):
            yield should_be(f"Its mark for {part['label']}", part["mark"], signed)
    if shown["total"] != logged["total"]:
        yield should_be("Its total", shown["total"], logged["total"])


def _pdf(document: Document, issue: Issue, lines: list[LogEntry]) -> Iterator[str]:
    """One that is not built yet is no fault. A version that logged no particulars of issue logged no building."""
    if built := [line.detail for line in lines if line.action == "built the PDF"]:
        expected = {"file": built[-1]["file"], "file_digest": built[-1]["digest"]}
        yield from differences(document, expected, {"file": "Its PDF’s name", "file_digest": "Its PDF’s stored digest"})
        yield from files.problems("Its PDF", expected["file"], expected["file_digest"])
    elif document.file and "issued" in issue.line.detail:
        yield f"Its PDF, {document.file}, was not built by Heatlab."
    elif document.file:
        yield from files.problems("Its PDF", str(document.file), document.file_digest)


def _problems(document: Document, issue: Issue | None, lines: list[LogEntry]) -> Iterator[str]:
    if issue is None:
        yield "It has been inserted, or moved from elsewhere: the log has no line that issues it here."
        return
    expected = issue.line.detail.get("issued", {}) | {"kind": issue.kind, "status": issue.status}
    yield from differences(document, expected, LABELS)
    yield from _snapshot(document, issue.line.detail)
    yield from _pdf(document, issue, lines)


def check(keys: list[int]) -> Problems:
    """Those that have gone are left to `deleted`, since only one that was built is a subject in the log."""
    owners = Document.objects.filter(pk__in=keys).values_list("record", "student")
    histories, lines = lines_of(_subject(*owner) for owner in owners), lines_about("document", keys)
    for key, document in with_rows(Document.objects.all(), keys):
        if document is not None:
            subject = _subject(document.record_id, document.student_id)
            for words in _problems(document, replayed(histories[subject]).get(key), lines[key]):
                yield place_of(subject), f"Document {key}, the {_NAMES.get(document.kind, 'document')}. {words}"


def deleted() -> Iterator[Finding]:
    for page in pages(LogEntry.objects.filter(action__in=ISSUES), "action", "subject", "detail__document"):
        issued = {key: (action, subject) for _, action, subject, key in page if isinstance(key, int) and key < 2**63}
        for key in sorted(issued.keys() - set(Document.objects.filter(pk__in=issued).values_list("pk", flat=True))):
            action, subject = issued[key]
            yield finding(KIND, place_of(subject), f"Document {key}, the {_NAMES[ISSUES[action]]}, has been deleted.")


PART = Part(KIND, "document", Document, check)
