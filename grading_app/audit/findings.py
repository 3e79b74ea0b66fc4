"""What is wrong, and whose it is."""

from dataclasses import dataclass

from experiments_app.models import Batch, Experiment, LabDay, ObservationSet, Student
from grading_app.models import Document, Record


@dataclass(frozen=True)
class Place:
    """Keys, which are looked up only when there is something to report."""

    student: int | None = None
    experiment: int | None = None
    batch: int | None = None


@dataclass(frozen=True)
class Finding:
    kind: str
    batch: str | None
    roll: str | None
    experiment: str | None
    problem: str

    def __str__(self) -> str:
        where = ", ".join(filter(None, (self.batch, self.roll, self.experiment and f"experiment {self.experiment}")))
        return f"{where}: {self.problem}" if where else self.problem


def finding(kind: str, place: Place, problem: str) -> Finding:
    students = Student.objects.filter(pk=place.student or 0)
    roll, batch = students.values_list("roll", "batch").first() or (None, place.batch)
    code = Batch.objects.filter(pk=batch or 0).values_list("code", flat=True).first()
    experiment = Experiment.objects.filter(pk=place.experiment or 0).values_list("number", "title").first()
    return Finding(kind, code, roll, experiment and f"{experiment[0]} ({experiment[1]})", problem)


def place_of(subject: str) -> Place:
    """Of a log line's subject, as far as its row can still tell."""
    prefix, _, digits = subject.partition(":")
    if not (digits.isdecimal() and len(digits) < 19):
        return Place()
    key = int(digits)
    match prefix:
        case "record":
            return Place(*Record.objects.filter(pk=key).values_list("student", "experiment").first() or ())
        case "document":
            return Place(*Document.objects.filter(pk=key).values_list("student", "record__experiment").first() or ())
        case "readings":
            return Place(None, *ObservationSet.objects.filter(pk=key).values_list("experiment", "batch").first() or ())
        case "day":
            return Place(batch=LabDay.objects.filter(pk=key).values_list("batch", flat=True).first())
    return {"student": Place(student=key), "batch": Place(batch=key)}.get(prefix, Place())
