"""What anyone who holds a document's code may learn of it."""

from dataclasses import dataclass

from grading_app.models import Document
from grading_app.services import book_contents, certificates, snapshots

OUTDATED = "outdated"


@dataclass(frozen=True)
class Facts:
    """The public page is given these and never the snapshot, which holds marks."""

    code: str
    status: str
    kind: str
    experiment: str
    name: str
    course: str
    institution: str
    date: str
    signers: list[dict[str, str]]


def facts_of(document: Document) -> Facts:
    snapshot, signers = document.snapshot, _signers(document)
    experiment = snapshot["experiment"]["title"] if document.kind == Document.Kind.RECORD else ""
    return Facts(
        code=document.code,
        status=OUTDATED if _is_outdated(document) else document.status,
        kind=document.get_kind_display(),
        experiment=experiment,
        name=snapshot["student"]["name"],
        course=f"{snapshot['course']['code']} {snapshot['course']['title']}",
        institution=snapshot["institution"]["name"],
        date=snapshots.local(document.signed_at).partition("T")[0],
        signers=signers,
    )


def _is_outdated(document: Document) -> bool:
    """A book is superseded only when it is next opened, which may be long after its contents changed."""
    if (document.kind, document.status) != (Document.Kind.BOOK, Document.Status.VALID):
        return False
    certificate = certificates.valid_certificate(student := document.student)
    return not (certificate and book_contents.holds(document, book_contents.as_issued(student, certificate)))


def _signers(document: Document) -> list[dict[str, str]]:
    if signature := document.snapshot.get("signature"):
        return [{"name": signature["name"], "role": "Lab in-charge", "at": signature["at"]}]
    if signers := document.snapshot.get("signers"):
        return [{key: signer.get(key, "") for key in ("name", "role", "at")} for signer in signers]
    return [{"name": document.signed_by.name, "role": "", "at": snapshots.local(document.signed_at)}]
