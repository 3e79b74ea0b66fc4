"""The bonafide certificate: signed by the in-charge, then issued by the HOD's signature."""

from datetime import datetime

from experiments_app.models import Student, User
from experiments_app.services import clock, log
from experiments_app.services.errors import RefusedError, StaleError
from grading_app import tasks
from grading_app.models import Document, Endorsement, Scheme
from grading_app.reports.certificates import Progress, progress_of
from grading_app.services import snapshots
from grading_app.services.issuing import issue, logged
from grading_app.services.snapshots import Snapshot

Kind, Status = Document.Kind, Document.Status


def valid_certificate(student: Student) -> Document | None:
    return student.documents.filter(kind=Kind.CERTIFICATE, status=Status.VALID).first()


def draft_snapshot(student: Student) -> Snapshot:
    """The certificate as it would read today, with no signers."""
    return _snapshot(progress_of(student))


def heads(user: User, department_id: int) -> bool:
    return user.is_hod and user.department_id == department_id


@log.change()
def endorse(*, student: Student, by: User, seen: str | None = None) -> Endorsement:
    """`seen` is the digest of the facts that the signer was shown."""
    now = _ready(student, seen)
    if not now.student.batch.incharges.filter(pk=by.pk).exists():
        raise RefusedError("Only an in-charge of the batch can sign first.")
    if now.endorsed:
        raise RefusedError("An in-charge has already signed it.")
    signature = {"facts": now.facts, "signed_by": by, "signed_at": clock.now()}
    endorsement, _ = Endorsement.objects.update_or_create(student=now.student, defaults=signature)
    log.write(by, "signed the certificate", _subject(student), facts=now.facts)
    return endorsement


@log.change()
def countersign(*, student: Student, by: User, seen: str | None = None) -> Document:
    now = _ready(student, seen)
    if not heads(by, now.student.batch.course.department_id):
        raise RefusedError("Only the head of the department can countersign.")
    if not (first := now.endorsed):
        changed = "The facts have changed since the in-charge signed, so they must sign again."
        raise RefusedError(changed if now.endorsement else "The lab in-charge must sign first.")
    signers = [
        _signer(first.signed_by, "Lab in-charge", first.signed_at),
        _signer(by, "Head of the department", clock.now()),
    ]
    document = issue(kind=Kind.CERTIFICATE, student=now.student, snapshot=_snapshot(now) | {"signers": signers}, by=by)
    first.delete()
    now.student.documents.filter(kind=Kind.BOOK, status=Status.VALID).update(status=Status.SUPERSEDED)
    log.write(by, "countersigned the certificate", _subject(student), **logged(document))
    tasks.build_document.enqueue(document.pk)
    return document


def withdraw(*, student: Student, by: User) -> None:
    """The certificate and the book rest on signed records. Call inside `log.change()` when one is reopened."""
    dropped, _ = Endorsement.objects.filter(student=student).delete()
    if dropped:
        log.write(by, "cancelled the in-charge's signature on the certificate", _subject(student))
    for document in student.documents.filter(kind__in=(Kind.CERTIFICATE, Kind.BOOK), status=Status.VALID):
        document.status = Status.WITHDRAWN
        document.save(update_fields=["status"])
        log.write(by, f"withdrew the {document.kind}", _subject(student), document=document.pk)


def _ready(student: Student, seen: str | None) -> Progress:
    now = progress_of(student)
    if now.missing:
        raise RefusedError(" ".join(now.missing))
    if not now.next_signer:
        raise RefusedError("The certificate is already issued.")
    if seen not in (None, now.digest):
        raise StaleError("The facts changed after you opened the page. Check them before you sign.")
    return now


def _snapshot(now: Progress) -> Snapshot:
    scheme = Scheme.of(now.student.batch.course)
    places = {"Internal examiner": scheme.internal_examiner, "External examiner": scheme.external_examiner}
    examiners = [role for role, wanted in places.items() if wanted]
    return (
        snapshots.letterhead(now.student) | now.facts | {"examiners": examiners, "missing": now.missing, "signers": []}
    )


def _signer(user: User, role: str, at: datetime) -> dict[str, str]:
    return {"name": user.name, "role": role, "at": snapshots.local(at)}


def _subject(student: Student) -> str:
    return f"student:{student.pk}"
