"""The attendance of each lab day."""

from collections import defaultdict
from collections.abc import Iterator

from experiments_app.models import Attendance, LabDay, LogEntry, Student
from grading_app.audit.comparing import differences, should_be
from grading_app.audit.findings import Place
from grading_app.audit.walking import Part, Problems, lines_about, with_rows

_LABELS = {"batch_id": "batch", "date": "date", "make_up": "mark of a make-up day"}


def _marks(line: LogEntry, day: LabDay | None) -> Iterator[tuple[int, str]]:
    detail, one = line.detail, line.action == "marked attendance"
    if "stored" in detail:
        students = [detail["student"]] if one else detail["students"]
    else:
        students = [_holder(roll, line, day) for roll in ([detail["roll"]] if one else detail["rolls"])]
    return ((student, detail["now"] if one else Attendance.Status.PRESENT) for student in students)


def _holder(roll: str, line: LogEntry, day: LabDay | None) -> int:
    """Whose roll number it was when the line was written. Only an earlier version's lines give no more than that."""
    students = Student.objects.filter(batch=day.batch_id if day else 0)
    changes = LogEntry.objects.filter(action="changed the roll number", pk__gt=line.pk, detail__was=roll)
    keys = [int(subject.partition(":")[2]) for subject in changes.values_list("subject", flat=True)]
    renamed = (key for key in keys if students.filter(pk=key).exists())
    return next(renamed, None) or students.filter(roll=roll).values_list("pk", flat=True).first() or 0


def _problems(day: LabDay | None, lines: list[LogEntry], found: dict[int, str]) -> Problems:
    """A day with no attendance may be moved or removed."""
    replayed = {student: status for line in lines for student, status in _marks(line, day)}
    expected = {student: status for student, status in replayed.items() if status}
    when = lines[-1].detail["day"] if lines else day
    if expected:
        stored = lines[-1].detail.get("stored", {})
        place = Place(batch=stored.get("batch_id") or (day.batch_id if day else None))
        labels = {name: f"For the lab day of {when}, the {words}" for name, words in _LABELS.items()}
        for words in differences(day, stored, labels) if day else [f"The lab day of {when} has been deleted."]:
            yield place, words
    for student in sorted(found.keys() | expected.keys()):
        if found.get(student) != expected.get(student):
            pair = found.get(student), expected.get(student)
            yield Place(student), should_be(f"The attendance on {when}", *pair)


def check(keys: list[int]) -> Problems:
    lines = lines_about("day", keys)
    found: dict[int, dict[int, str]] = defaultdict(dict)
    for key, student, status in Attendance.objects.filter(day__in=keys).values_list("day", "student", "status"):
        found[key][student] = status
    for key, day in with_rows(LabDay.objects.all(), keys):
        yield from _problems(day, lines[key], found[key])


PART = Part("attendance", "day", LabDay, check)
