"""The whole check."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain as joined

from experiments_app.models import LogEntry, ObservationSet, Photo
from experiments_app.services.database import one_moment
from grading_app.audit import attendance, chain, documents, readings, records, schemes, students
from grading_app.audit.findings import Finding
from grading_app.models import Document, Record

PARTS = (schemes.PART, students.PART, attendance.PART, readings.PART, records.PART, documents.PART)


@dataclass(frozen=True)
class Report:
    findings: list[Finding]
    checked: dict[str, int]
    latest_digest: str | None


def audit(noted: Iterable[str] = ()) -> Report:
    """`noted` holds digests from earlier checks, which must still be in the log."""
    with one_moment():
        found = chain.findings(), *map(chain.since, noted), *(part.findings() for part in PARTS), documents.deleted()
        return Report(list(joined(*found)), _counts(), chain.latest_digest())


def _counts() -> dict[str, int]:
    return {
        "log_lines": LogEntry.objects.count(),
        "records": Record.objects.count(),
        "readings": ObservationSet.objects.count(),
        "documents": Document.objects.count(),
        "pdfs": Document.objects.exclude(file="").count(),
        "photos": Photo.objects.count(),
    }
