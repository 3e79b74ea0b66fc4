"""Changing a course's scheme of evaluation."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from experiments_app.models import Course, User
from experiments_app.services import log
from experiments_app.services.errors import RefusedError, StaleError
from grading_app.models import Component, EndExam, Scheme
from grading_app.reports.totals import plain

FIGURES = (
    "internal_maximum", "best_of", "rounding", "end_maximum", "late_penalty", "most_penalty",
    "pass_internal", "pass_end", "pass_total", "least_attendance",
    "certificate_needs", "internal_examiner", "external_examiner",
)  # fmt: skip
MOST_PARTS = 12
LONGEST_LABEL = 30
LEAST = Decimal("0.01")
# The least and the most of each figure, for the form and for a course file alike. "maximum" is a component's.
RANGES: dict[str, tuple[Decimal | int, int]] = {
    "maximum": (LEAST, 500),
    "internal_maximum": (1, 500),
    "rounding": (LEAST, 10),
    **dict.fromkeys(("end_maximum", "late_penalty", "most_penalty"), (0, 500)),
    **dict.fromkeys(("best_of", "certificate_needs"), (1, 200)),
    **dict.fromkeys(("pass_internal", "pass_end", "pass_total", "least_attendance"), (0, 100)),
}


def disagreements(figures: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Each figure that does not suit another, and why. One that is missing is passed over."""
    most, step = figures.get("internal_maximum"), figures.get("rounding")
    if most and step and most % step:
        yield "rounding", f"Steps of {plain(step)} do not reach {plain(most)} exactly. Try 0.1, 0.5 or 1."
    if (daily := figures.get("late_penalty")) and figures.get("most_penalty", daily) < daily:
        yield "most_penalty", "This cannot be less than the marks off for one day."


def repeated_label(labels: Sequence[str]) -> str:
    """What to say if two components share a name."""
    folded = [label.strip().casefold() for label in labels]
    repeated = next((label for label, fold in zip(labels, folded, strict=True) if folded.count(fold) > 1), None)
    return f"Two components are called “{repeated}”. Give each a name of its own." if repeated else ""


def stored_scheme(course: Course) -> Scheme:
    """As it is now, whatever the course has cached."""
    return Scheme.objects.filter(course=course).first() or Scheme(course_id=course.pk)


def figures_of(scheme: Scheme) -> dict[str, Any]:
    figures = {name: getattr(scheme, name) for name in FIGURES}
    return {name: plain(figure) if isinstance(figure, Decimal) else figure for name, figure in figures.items()}


@log.change()
def save_scheme(
    *, course: Course, version: int, parts: Sequence[Component], figures: Mapping[str, Any], by: User
) -> Scheme:
    """A part keeps its key. A new one gets a key that no part has had, so that no old mark fits it."""
    scheme = stored_scheme(course)
    if scheme.version != version:
        raise StaleError(
            "Someone else changed the scheme after you opened it, so nothing was saved. Theirs is shown under "
            "“Rules in force”. Save again to replace it with yours."
        )
    before, keys = _described(scheme), {part.key for part in scheme.parts}
    scheme.components = []
    for place, part in enumerate(parts):
        key = part.key if part.key in keys else f"part{version + 1}x{place}"
        keys.discard(key)
        scheme.components.append({"key": key, "label": part.label, "maximum": plain(part.maximum), "basis": part.basis})
    for name, figure in figures.items():
        setattr(scheme, name, figure)
    _require_room_for_end_marks(course, scheme.end_maximum)
    if changes := {
        name: {"old": before[name], "new": new} for name, new in _described(scheme).items() if new != before[name]
    }:
        scheme.version += 1
        scheme.save()
        log.write(by, "changed the scheme", f"course:{course.pk}", **changes)
    return scheme


def _described(scheme: Scheme) -> dict[str, Any]:
    return figures_of(scheme) | {"components": scheme.components}


def _require_room_for_end_marks(course: Course, maximum: Decimal) -> None:
    """With no end examination, the marks are kept but not used."""
    highest = EndExam.objects.filter(student__batch__course=course, mark__gt=maximum).order_by("mark").last()
    if maximum and highest and highest.mark:
        raise RefusedError(
            f"The end examination cannot be out of {plain(maximum)}: {highest.student.roll} of "
            f"{highest.student.batch} already has {plain(highest.mark)}. Correct the marks first."
        )
