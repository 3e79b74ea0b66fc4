"""A student's record book: issued once they have a certificate, and a draft until then."""

import logging
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.utils.text import slugify

from experiments_app.models import Student
from experiments_app.services import log, outages
from experiments_app.services.errors import RefusedError
from grading_app.documents.book import book_pdf
from grading_app.models import Document
from grading_app.services import certificates, files
from grading_app.services.book_contents import as_issued, contents, holds
from grading_app.services.issuing import issue, logged
from grading_app.services.snapshots import Snapshot

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Book:
    pdf: bytes  # empty if none could be made
    problems: list[str] = field(default_factory=list)


def book_of(student: Student) -> Book:
    """A record that cannot be read is left out and named, and the book is then a draft."""
    certificate = certificates.valid_certificate(student)
    snapshot = contents(student, certificate.snapshot if certificate else certificates.draft_snapshot(student))
    records, problems = _records(snapshot)
    if not problems and (document := issued(student)):
        try:
            return Book(files.content(document))
        except RefusedError as error:
            problems.append(f"The issued book is replaced by a draft. {error}")
    return Book(book_pdf(snapshot, records), problems)


def attempt(student: Student) -> Book:
    """For a whole batch, which must go on whatever is wrong with one student's book. An outage is raised."""
    try:
        return book_of(student)
    except Exception as error:
        if outages.behind(error):
            raise
        logger.exception("The book of student %s could not be made", student.pk)
        return Book(b"", [f"The book could not be made. {_cause(error)}"])


@log.change()
def issued(student: Student) -> Document | None:
    """The book that stands now, under the signature on the certificate. It is issued anew only if it has changed."""
    if (certificate := certificates.valid_certificate(student)) is None:
        return None
    book = student.documents.filter(kind=Document.Kind.BOOK, status=Document.Status.VALID).first()
    snapshot = as_issued(student, certificate)
    if book and holds(book, snapshot):
        return book
    book = issue(kind=Document.Kind.BOOK, student=student, snapshot=snapshot, by=certificate.signed_by)
    log.write(None, "issued the record book", f"student:{student.pk}", **logged(book))
    return book


def _records(snapshot: Snapshot) -> tuple[dict[int, bytes], list[str]]:
    records, problems = {}, []
    for entry in snapshot["entries"]:
        try:
            if key := entry["document"]:
                records[key] = files.content(Document.objects.get(pk=key))
        except Exception as error:
            if outages.behind(error) and not isinstance(error, RefusedError):
                raise
            logger.exception("Document %s is left out of its book", entry["document"])
            problems.append(f"Experiment {entry['number']}, {entry['title']}, is left out. {_cause(error)}")
    return records, problems


def _cause(error: Exception) -> str:
    return str(error) if isinstance(error, RefusedError) else f"Drawing it failed ({type(error).__name__})."


def file_names(students: Iterable[Student]) -> dict[int, str]:
    """By student's key: names that are safe on any system, and differ even where case does not count."""
    stems = {
        student.pk: "-".join(re.findall("[A-Za-z0-9]+", f"{student.roll} {slugify(student.name)[:60]} book"))
        for student in students
    }
    uses = Counter(stem.lower() for stem in stems.values())
    return {pk: f"{stem}.pdf" if uses[stem.lower()] == 1 else f"{stem}-{pk}.pdf" for pk, stem in stems.items()}
