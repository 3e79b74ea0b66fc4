"""Freezing a snapshot as a document. Records, certificates and books are all issued here."""

from experiments_app.models import Institution, Student, User
from experiments_app.services import clock, log
from grading_app.models import Document, Record
from grading_app.models.documents import new_code
from grading_app.services.snapshots import Snapshot


def issue(*, kind: str, student: Student, snapshot: Snapshot, by: User, record: Record | None = None) -> Document:
    """It supersedes the earlier versions. Call inside `log.change()`, then log `logged(it)` and queue its PDF."""
    code = new_code()
    snapshot = snapshot | {"verify": {"code": code, "site": Institution.current().public_address}}
    student.documents.filter(kind=kind, record=record).update(status=Document.Status.SUPERSEDED)
    return Document.objects.create(
        kind=kind,
        student=student,
        record=record,
        code=code,
        snapshot=snapshot,
        digest=log.digest_of(snapshot),
        signed_by=by,
        signed_at=clock.now(),
    )


def logged(document: Document) -> dict[str, object]:
    """The detail of the line that tells of its issue."""
    issued = log.stored(document, "student_id", "code", "signed_by_id", "signed_at")
    return {"document": document.pk, "digest": document.digest, "issued": issued}
