"""Totals against a separate calculation in fractions, and against cases worked on paper."""

from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grading_app.models import Scheme
from grading_app.reports.attendance import Tally
from grading_app.reports.rules import rules
from grading_app.reports.totals import End, Internal, grand_total, internal_mark, result, rounded

D = Decimal
STEPS = st.sampled_from([D("0.01"), D("0.1"), D("0.25"), D("0.5"), D(1)])
PERCENT = st.sampled_from([0, 35, 40, 50, 75, 100]).map(D)
MAXIMA = st.sampled_from([D(7), D("12.5"), D(30), D(45)])
SIGNED = MAXIMA.flatmap(lambda most: st.tuples(st.integers(0, int(most * 4)).map(lambda n: D(n) / 4), st.just(most)))
SCORES = st.lists(SIGNED, max_size=7) | st.lists(st.none() | SIGNED, max_size=7)
SCHEMES = st.builds(
    Scheme,
    internal_maximum=st.sampled_from([15, 25, 30, 100]).map(D),
    end_maximum=st.sampled_from([0, 70]).map(D),
    best_of=st.none() | st.integers(1, 8),
    rounding=STEPS,
    pass_internal=PERCENT,
    pass_end=PERCENT,
    pass_total=PERCENT,
    least_attendance=PERCENT,
)
ENDS = st.sampled_from([End(), End(absent=True)]) | st.integers(0, 140).map(lambda n: End(D(n) / 2))


def by_search(scores, scheme):
    """Tries every choice of records, and then both neighbouring steps."""
    shares = [Fraction(str(total)) / Fraction(str(most)) for total, most in filter(None, scores)]
    if not shares:
        return None
    count, step = min(scheme.best_of or 99, len(shares)), Fraction(str(scheme.rounding))
    exact = max(map(sum, combinations(shares, count))) * int(scheme.internal_maximum) / count
    below = exact - exact % step
    return min(below + step, below, key=lambda mark: abs(mark - exact))


@given(SCORES, SCHEMES)
def test_the_internal_mark_agrees_with_a_search(scores, scheme):
    found = internal_mark(scores, scheme)
    assert (found.mark, found.provisional) == (by_search(scores, scheme), None in scores)
    assert found == internal_mark(scores[::-1], scheme)


@given(st.lists(SIGNED, min_size=1, max_size=7), SCHEMES)
def test_full_marks_never_lower_it_and_an_absence_never_raises_it(scores, scheme):
    less, same, more = (internal_mark(scores + extra, scheme).mark for extra in ([(D(0), D(30))], [], [(D(7), D(7))]))
    assert 0 <= less <= same <= more <= scheme.internal_maximum


@given(st.lists(SIGNED, min_size=1, max_size=7), SCHEMES, ENDS, st.integers(0, 12), st.integers(0, 4))
def test_the_total_and_result_agree_with_fractions(scores, scheme, end, present, absent):
    internal, inside, outside = internal_mark(scores, scheme), int(scheme.internal_maximum), int(scheme.end_maximum)
    verdict = result(internal, end, Tally(present, absent), scheme).verdict
    if outside and end == End():
        assert (grand_total(internal, end, scheme), verdict) == (None, "pending")
        return
    mark, sat = by_search(scores, scheme), Fraction(end.mark or 0) if outside else 0
    bars = [(mark, inside, scheme.pass_internal), (sat, outside, scheme.pass_end)]
    bars += [(mark + sat, inside + outside, scheme.pass_total), (present, present + absent, scheme.least_attendance)]
    met = all(Fraction(got) / most >= Fraction(int(percent), 100) for got, most, percent in bars if most)
    assert grand_total(internal, end, scheme) == mark + sat
    assert verdict == ("pass" if met and not (outside and end.absent) else "fail")


def test_thirds_that_add_up_to_a_half_go_up():
    """(1/3 + 1/3 + 1/3 + 0) / 4 of 30 is 7.5 exactly, though no decimal holds a third."""
    scores = [(D(10), D(30))] * 3 + [(D(0), D(30))]
    assert internal_mark(scores, Scheme(rounding=D(1))).mark == 8


@pytest.mark.parametrize(
    ("mark", "step", "right"),
    [("2.25", "0.1", "2.3"), ("2.449", "0.1", "2.4"), ("7.25", "0.5", "7.5"), ("0", "1", "0")],
)
def test_a_half_goes_up(mark, step, right):
    assert rounded(D(mark), D(step)) == D(right)


@pytest.mark.parametrize(
    ("internal", "end", "verdict", "reasons"),
    [
        (Internal(D("15.5"), 0), End(D("24.5")), "pass", ""),
        (Internal(D("15.4"), 0), End(D("24.5")), "fail", "The total is 39.9, below the 40 needed."),
        (Internal(D(30), 0), End(D(24)), "fail", "The end-examination mark is 24, below the 24.5 needed."),
        (Internal(D(30), 0), End(), "pending", "The end-examination mark is not in."),
        (Internal(D(1), 2), End(D(30)), "pending", "2 records are not yet signed."),
        (Internal(D(9), 1), End(absent=True), "fail", "Absent from the end examination. 1 record is not yet signed."),
        (Internal(None, 0), End(D(70)), "pending", "No record counts towards the internal mark."),
    ],
)
def test_a_result_gives_its_reasons(internal, end, verdict, reasons):
    found = result(internal, end, Tally(3, 1), Scheme())
    assert (found.verdict, " ".join(found.reasons)) == (verdict, reasons)


def test_the_rules_follow_the_scheme():
    usual = " ".join(rules(Scheme()))
    assert "out of 30: Record 10, Observation 10, Attendance 5 and Viva 5." in usual
    assert "35% in the end examination (24.5 of 70), 40% in the total (40 of 100) and 75% attendance" in usual
    assert "Lateness costs no marks." in usual
    other = " ".join(rules(Scheme(best_of=10, rounding=D(1), late_penalty=D(1), end_maximum=D(0))))
    assert "the mean of the best 10 records, scaled to 30 and rounded to the nearest whole mark" in other
    assert "Each day late costs 1 mark, up to 5 marks a record. There is no end examination" in other
    assert "at least 40% in the total (12 of 30) and 75% attendance" in other
