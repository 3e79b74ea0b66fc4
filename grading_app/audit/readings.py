"""Each set of readings: its status, who took it and when, its photos, and its sheet once submitted."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from experiments_app.models import LogEntry, ObservationSet, Photo
from experiments_app.services import blank_sheets, log
from grading_app.audit import files
from grading_app.audit.comparing import differences
from grading_app.audit.findings import Place
from grading_app.audit.walking import Part, Problems, lines_about, with_rows

State = ObservationSet.State
LABELS = {
    "batch_id": "The batch",
    "experiment_id": "The experiment",
    "state": "The status",
    "taken_on": "The date",
    "rig": "The rig",
    "sheet": "The submitted sheet",
    "remark": "The students’ remark",
    "report": "The stored working",
}
_OF_A_PHOTO = {"file": "file", "digest": "stored digest", "caption": "caption", "removed": "mark of removal"}
_LOCKED = ("sheet", "remark", "report")


def replayed(lines: list[LogEntry]) -> dict[str, Any]:
    expected: dict[str, Any] = {"state": State.DRAFT}
    for line in lines:
        match line.action:
            case "submitted the readings":
                expected |= {"state": State.SUBMITTED, "sheet": {log.ABRIDGED: line.detail.get("sheet")}}
            case "approved the readings":
                expected["state"] = State.APPROVED
            case "asked for the readings to be retaken":
                expected = {name: value for name, value in expected.items() if name not in _LOCKED}
                expected["state"] = State.RETURNED
            case "corrected the date of the readings":
                expected["taken_on"] = line.detail["now"]
        expected |= line.detail.get("stored", {})
    return expected


def _participants(lines: list[LogEntry]) -> set[int] | None:
    """None if the log does not say who began them."""
    if "students" not in lines[0].detail:
        return None
    students = set(lines[0].detail["students"])
    for line in lines:
        if line.action == "added a student to the readings":
            students.add(line.detail["student"])
        elif line.action == "took a student off the readings":
            students.discard(line.detail["student"])
    return students


def _photo_problems(photos: dict[int, Photo], lines: list[LogEntry]) -> Iterator[str]:
    added = {line.detail["photo"]: line.detail for line in lines if line.action == "added a photo"}
    removed = {line.detail["photo"] for line in lines if line.action == "removed a photo"}
    yield from (f"Photo {key} has been inserted." for key in sorted(photos.keys() - added.keys()))
    for key, logged in added.items():
        if (photo := photos.get(key)) is None:
            yield f"Photo {key} has been deleted."
            continue
        labels = {name: f"Photo {key}’s {words}" for name, words in _OF_A_PHOTO.items()}
        yield from differences(photo, logged | {"removed": key in removed}, labels)
        yield from files.problems(f"Photo {key}", logged.get("file", photo.file.name), logged["digest"])


def _problems(
    row: ObservationSet | None, lines: list[LogEntry], students: set[int], photos: dict[int, Photo]
) -> Problems:
    expected = replayed(lines)
    place = Place(None, *(expected.get(name, getattr(row, name, None)) for name in ("experiment_id", "batch_id")))
    logged = _participants(lines) if lines else None
    whose = replace(place, student=min(logged or students, default=None))
    if any(line.action == blank_sheets.DISCARDED for line in lines):
        if row is not None:
            yield whose, "They were discarded as blank, and have been inserted again."
        return
    if row is None or not lines:
        yield whose, f"They have been {'inserted' if row else 'deleted'}."
        return
    yield from ((whose, words) for words in (*differences(row, expected, LABELS), *_photo_problems(photos, lines)))
    for student in sorted(students ^ logged if logged is not None else ()):
        yield (
            replace(place, student=student),
            f"The student has been {'put on' if student in students else 'taken off'} them.",
        )


def check(keys: list[int]) -> Problems:
    lines = lines_about("readings", keys)
    students: dict[int, set[int]] = defaultdict(set)
    for key, student in ObservationSet.participants.through.objects.filter(observationset__in=keys).values_list(
        "observationset", "student"
    ):
        students[key].add(student)
    photos: dict[int, dict[int, Photo]] = defaultdict(dict)
    for photo in Photo.objects.filter(observations__in=keys):
        photos[photo.observations_id][photo.pk] = photo
    for key, row in with_rows(ObservationSet.objects.all(), keys):
        for place, words in _problems(row, lines[key], students[key], photos[key]):
            yield place, f"Readings {key}. {words}"


PART = Part("readings", "readings", ObservationSet, check)
