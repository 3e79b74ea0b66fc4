"""A student's totals and result. Every page and document takes them from here, and nothing else rounds a mark."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from operator import itemgetter

from grading_app.models import Scheme
from grading_app.reports.attendance import Tally

Score = tuple[Decimal, Decimal]  # a mark, and what it is out of
ABSENT = "AB"
VERDICTS = {"pass": "Pass", "fail": "Fail", "pending": "Pending", "left": "Left"}


@dataclass(frozen=True, slots=True)
class Internal:
    mark: Decimal | None  # None while no record counts
    pending: int  # records not yet signed

    @property
    def provisional(self) -> bool:
        return self.pending > 0


@dataclass(frozen=True, slots=True)
class End:
    """How the end examination went. Pending, absent and zero are three different things."""

    mark: Decimal | None = None
    absent: bool = False

    @property
    def pending(self) -> bool:
        return self.mark is None and not self.absent

    @property
    def text(self) -> str:
        """As it is typed."""
        return ABSENT if self.absent else "" if self.mark is None else plain(self.mark)

    @property
    def label(self) -> str:
        return "Absent" if self.absent else self.text or "Pending"


@dataclass(frozen=True, slots=True)
class Result:
    verdict: str  # a key of VERDICTS
    shortfalls: tuple[str, ...]  # each rule that is not met
    awaited: tuple[str, ...]  # each thing that is still to come

    @property
    def label(self) -> str:
        return VERDICTS[self.verdict]

    @property
    def reasons(self) -> tuple[str, ...]:
        return self.shortfalls + self.awaited


def plain(figure: Decimal) -> str:
    """8.50 as 8.5."""
    return f"{figure.normalize():f}"


def rounded(mark: Decimal | Fraction, step: Decimal = Decimal("0.1")) -> Decimal:
    """To the nearest step, with a half going up."""
    (top, bottom), (step_top, step_bottom) = mark.as_integer_ratio(), step.as_integer_ratio()
    return (2 * top * step_bottom + bottom * step_top) // (2 * bottom * step_top) * step


def least_mark(percent: Decimal, maximum: Decimal) -> Decimal:
    """A pass mark, which is never rounded."""
    return percent * maximum / 100


def ranked(scores: Iterable[Score]) -> list[Score]:
    """From the lowest share to the highest."""
    return sorted(scores, key=lambda score: score[0] / score[1])


def mean_share(scores: Sequence[Score]) -> Fraction:
    """Exactly. Marks out of the same maximum are added first, since fractions are slow."""
    sums = (
        Fraction(sum(mark for mark, _ in alike)) / Fraction(maximum)
        for maximum, alike in groupby(scores, itemgetter(1))
    )
    return sum(sums, Fraction(0)) / len(scores)


def internal_mark(scores: Sequence[Score | None], scheme: Scheme) -> Internal:
    """From each record's total and own maximum, or None for one that is pending. Excused records are not given."""
    signed = ranked(filter(None, scores))[::-1]
    pending, counted = len(scores) - len(signed), signed[: scheme.best_of]
    if not counted:
        return Internal(None, pending)
    exact = mean_share(counted) * Fraction(scheme.internal_maximum)
    return Internal(min(rounded(exact, scheme.rounding), scheme.internal_maximum), pending)


def grand_total(internal: Internal, end: End, scheme: Scheme) -> Decimal | None:
    """None until there is an internal mark and the end examination is in. It is provisional if the internal mark is."""
    if internal.mark is None or not scheme.end_maximum:
        return internal.mark
    return None if end.pending else internal.mark + (end.mark or 0)


def result(internal: Internal, end: End, days: Tally, scheme: Scheme, *, left: bool = False) -> Result:
    """Pending while anything is awaited, unless the end examination has already been failed."""
    failed_end, awaited = tuple(_short_at_the_end(end, scheme)), tuple(_awaited(internal, end, scheme))
    shortfalls = (*failed_end, *_short_in_marks(internal, end, scheme), *short_of_days(days, scheme))
    if awaited and not failed_end:
        return Result("left", (), ()) if left else Result("pending", shortfalls, awaited)
    return Result("fail" if shortfalls else "pass", shortfalls, awaited)


def _awaited(internal: Internal, end: End, scheme: Scheme) -> Iterator[str]:
    if internal.pending:
        yield f"{internal.pending} {'record is' if internal.pending == 1 else 'records are'} not yet signed."
    elif internal.mark is None:
        yield "No record counts towards the internal mark."
    if scheme.end_maximum and end.pending:
        yield "The end-examination mark is not in."


def _short_at_the_end(end: End, scheme: Scheme) -> Iterator[str]:
    if scheme.end_maximum and end.absent:
        yield "Absent from the end examination."
    elif scheme.end_maximum:
        yield from _below("The end-examination mark", end.mark, least_mark(scheme.pass_end, scheme.end_maximum))


def _short_in_marks(internal: Internal, end: End, scheme: Scheme) -> Iterator[str]:
    if not internal.provisional:
        yield from _below("The internal mark", internal.mark, least_mark(scheme.pass_internal, scheme.internal_maximum))
        least = least_mark(scheme.pass_total, scheme.internal_maximum + scheme.end_maximum)
        yield from _below("The total", grand_total(internal, end, scheme), least)


def short_of_days(days: Tally, scheme: Scheme) -> Iterator[str]:
    if days.percent is not None and 100 * days.present < scheme.least_attendance * days.counted:
        yield f"Attendance is {plain(days.percent)}%, below the {plain(scheme.least_attendance)}% needed."


def _below(what: str, mark: Decimal | None, least: Decimal) -> Iterator[str]:
    if mark is not None and mark < least:
        yield f"{what} is {plain(mark)}, below the {plain(least)} needed."
