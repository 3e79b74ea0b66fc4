"""Each course's scheme, by which its marks are totalled."""

from typing import Any

from experiments_app.models import Course, LogEntry
from experiments_app.services import log
from grading_app.audit.comparing import differences
from grading_app.audit.findings import Place
from grading_app.audit.walking import Part, Problems, lines_about, with_rows
from grading_app.models import Scheme
from grading_app.services.deleting import COURSE_DELETED

_LABELS = {
    field.name: f"“{field.verbose_name}”"
    for field in Scheme._meta.fields
    if field.name not in ("id", "course", "version")
}


def replayed(lines: list[LogEntry]) -> dict[str, Any]:
    expected = {name: log.as_json(getattr(Scheme(), name)) for name in _LABELS}
    for line in lines:
        if line.action in ("imported the course", "copied the course"):
            expected = dict(line.detail.get("scheme", {}))
        elif line.action == "changed the scheme":
            expected |= {name: change["new"] for name, change in line.detail.items()}
    return expected


def check(keys: list[int]) -> Problems:
    lines = lines_about("course", keys)
    for key, course in with_rows(Course.objects.select_related("scheme"), keys):
        if any(line.action == COURSE_DELETED for line in lines[key]):
            if course is not None:
                yield Place(), f"The course {course} was deleted, and has been inserted again."
            continue
        if course is None:
            yield Place(), f"Course {key} has been deleted."
            continue
        for words in differences(Scheme.of(course), replayed(lines[key]), _LABELS):
            yield Place(), f"In the scheme of {course}, {words}"


PART = Part("scheme", "course", Course, check)
