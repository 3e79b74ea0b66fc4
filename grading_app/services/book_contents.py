"""All that a record book's front pages show, as JSON. It names each signed record by its document and digest."""

from decimal import Decimal

from experiments_app.models import Department, Student
from grading_app.models import Document
from grading_app.reports.standing import Cell, standing
from grading_app.reports.totals import plain
from grading_app.services.snapshots import Snapshot, letterhead

Column = tuple[str, str]  # a label, and what it is out of
LATE: Column = ("Late", "")


def contents(student: Student, certificate: Snapshot) -> Snapshot:
    """Nothing in it changes with the time of day or with unsigned work, so an issued book can be compared with it."""
    course, stands = student.batch.course, standing(student.batch, [student])
    row, scheme = stands.rows[0], stands.scheme
    documents = student.documents.filter(kind=Document.Kind.RECORD, status=Document.Status.VALID)
    signed = {
        document.record.experiment_id: document for document in documents.select_related("record") if document.record
    }
    awarded = [column for document in signed.values() for column in _marks(document)]
    columns = [*dict.fromkeys([(part.label, plain(part.maximum)) for part in scheme.parts] + awarded)]
    columns.sort(key=lambda column: column == LATE)
    return letterhead(student) | {
        "aims": _aims(course.department),
        "outcomes": course.outcomes,
        "certificate": certificate,
        "columns": [{"label": label, "maximum": maximum} for label, maximum in columns],
        "entries": [_entry(cell, signed.get(cell.experiment.pk), columns) for cell in row.cells],
        "internal": {
            "mark": None if row.internal.mark is None else plain(row.internal.mark),
            "maximum": plain(scheme.internal_maximum),
            "provisional": row.internal.provisional,
        },
        "rules": stands.rules,
    }


def as_issued(student: Student, certificate: Document) -> Snapshot:
    """What a book issued now would hold."""
    return contents(student, certificate.snapshot) | {"signers": certificate.snapshot["signers"]}


def holds(book: Document, snapshot: Snapshot) -> bool:
    return bool(book.snapshot == snapshot | {"verify": book.snapshot["verify"]})


def _aims(department: Department) -> list[dict[str, str]]:
    aims = {
        "Vision of the department": department.vision,
        "Mission of the department": department.mission,
        "Programme educational objectives": department.objectives,
    }
    return [{"heading": heading, "text": text} for heading, text in aims.items() if text.strip()]


def _marks(document: Document) -> dict[Column, str]:
    """Under the components that it was signed with, which the scheme may no longer have."""
    marks = document.snapshot["marks"]
    given = {
        (part["label"], plain(Decimal(part["maximum"]))): part["mark"]
        for part in marks["parts"]
        if part["mark"] is not None
    }
    return given | ({LATE: f"-{marks['penalty']}"} if marks["penalty"] else {})


def _entry(cell: Cell, document: Document | None, columns: list[Column]) -> Snapshot:
    if document is None:
        experiment = {"number": cell.experiment.number, "title": cell.experiment.title}
        return experiment | {"document": None, "done_on": "", "signed_on": "", "note": "Not yet signed", "remark": ""}
    record, marks = document.snapshot, _marks(document)
    planned = cell.due.held_on.isoformat() if cell.due and cell.marked else ""
    return {
        "number": record["experiment"]["number"],
        "title": record["experiment"]["title"],
        "document": document.pk,
        "digest": document.digest,
        "done_on": record["readings"]["taken_on"] if record["readings"] else planned,
        "signed_on": record["signature"]["at"].partition("T")[0],
        "note": "" if cell.status == "signed" else cell.label,
        "remark": record["remark"],
        "marks": [marks.get(column) for column in columns] if marks else [],
        "total": record["marks"]["total"],
        "maximum": record["marks"]["maximum"],
    }
