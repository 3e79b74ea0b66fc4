"""Follow a student's answers down the working, judging each step from the values that they held when they worked it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from experiments_app.rigs.asking import Ask
from experiments_app.rigs.margins import Margin, rounding
from experiments_app.working import Expr, units
from experiments_app.working.expr import Condition, Number, Value
from experiments_app.working.slips import Rank, Slip, Slips, with_digits_swapped

Known: TypeAlias = dict[Expr, Value]
ABSURD = 1000  # times too large or too small, with no slip to explain it
SLIP_FITS = 0.004  # how near an answer must be to what a slip gives, beyond its own rounding


@dataclass(frozen=True)
class Finding:
    verdict: str
    slip: Slip | None = None


class Follower:
    """Nobody can tell what became of a wrong answer, so three accounts are kept, and any of them may explain a step.

    In `throughout` it was used, and at every point of a list. In `once` it was used, but only at the point asked.
    In `mended` it was only mistyped.
    """

    def __init__(self) -> None:
        self.throughout: Known = {}
        self.once: Known = {}
        self.mended: Known = {}
        self.blur: dict[Expr, float] = {}  # how far each earlier value may be from the one in their calculator

    @property
    def accounts(self) -> tuple[Known, Known, Known]:
        return self.throughout, self.once, self.mended

    def skip(self, ask: Ask) -> None:
        for known in self.accounts:
            known[ask.quantity] = _worked(ask, known)
        self.blur[ask.quantity] = rounding(ask.pick(self.throughout[ask.quantity]), ask.quantity.unit)

    def take(self, ask: Ask, margin: Margin, answer: float) -> Finding:
        """Judge an answer, in SI, and keep it for the steps that follow."""
        if abs(answer - ask.value) <= max(margin.around(ask.value), rounding(ask.value, ask.quantity.unit)):
            verdict = "right"
        else:
            verdict = "carried" if self._follows(ask, margin, answer) else "wrong"
        fitting = self._fitting(ask, margin, answer) if verdict == "wrong" else []
        self.skip(ask)
        if verdict != "wrong" or fitting or not _absurd(ask, answer, ask.pick(self.throughout[ask.quantity])):
            self._keep(ask, answer, fitting[0].value if fitting else None, wrong=verdict == "wrong")
        return Finding(verdict, _likeliest(fitting))

    def _keep(self, ask: Ask, answer: float, slipped: Value | None, *, wrong: bool) -> None:
        step = ask.quantity
        shown, lost = units.from_si(answer, step.unit), abs(answer - ask.pick(self.throughout[step]))
        most = rounding(answer, step.unit, 3 if math.isclose(shown, float(f"{shown:.3g}")) else 4)
        self.blur[step] = most if wrong else min(lost, most)
        for known in (self.throughout, self.once) if wrong else self.accounts:
            if not step.is_list:
                known[step] = answer
            elif known is self.once:
                known[step] = np.where(np.arange(len(step)) == ask.point, answer, known[step])
            else:
                known[step] = _moved(ask, known[step] if slipped is None else np.full(len(step), slipped), answer)

    def _follows(self, ask: Ask, margin: Margin, answer: float) -> bool:
        for known in self.accounts:
            for formula in dict.fromkeys((_chosen(ask, known), ask.expr)):
                value = ask.pick(formula.value_with(known))
                miss = abs(answer - value)
                if miss <= margin.around(value) or miss <= self._rounded_by(ask, formula, known, value):
                    return True
        return False

    def _rounded_by(self, ask: Ask, formula: Expr, known: Known, value: float) -> float:
        """How far three-figure working can move the value, which is a long way in a difference of near equals."""
        spread = rounding(value, ask.quantity.unit)
        for earlier in ask.named():
            if earlier in self.blur and not (earlier.is_list and ask.expr.op.form == "lookup"):
                moved = ask.pick(formula.value_with(known | {earlier: known[earlier] + self.blur[earlier]}))
                spread += abs(moved - value) if math.isfinite(moved) else 0
        return spread

    def _fitting(self, ask: Ask, margin: Margin, answer: float) -> list[Slip]:
        """The slips that would give this answer, likeliest first."""
        unit, inexact = ask.quantity.unit, ask.expr.op.form in ("lookup", "fit")

        def fits(value: float, typed: float) -> bool:
            near = margin.around(value) if inexact else SLIP_FITS * abs(value)
            return abs(typed - value) <= near + rounding(value, unit) and math.isfinite(value)

        found = [slip for slip in self._slips(ask) if answer and fits(ask.pick(slip.value), answer)]
        value = _worked(ask, self.throughout)
        swaps = (units.to_si(swapped, unit) for swapped in with_digits_swapped(units.from_si(answer, unit)))
        if not inexact and any(abs(s - ask.pick(value)) <= 2 * rounding(s, unit) for s in swaps):
            found.append(Slip("misplaced digit", Rank.POSSIBLE, value))
        return sorted(found, key=lambda slip: slip.rank)

    def _slips(self, ask: Ask) -> Iterator[Slip]:
        known = self.throughout
        chosen = _chosen(ask, known)
        yield from Slips(ask.quantity, chosen, known)
        for _, formula in ask.expr.cases:
            if formula is not chosen:
                yield Slip("wrong case", Rank.COMMON, formula.value_with(known))


def _chosen(ask: Ask, known: Known) -> Expr:
    """The formula that their own values call for."""
    for test, formula in ask.expr.cases:
        left, right = (Number(ask.pick(side.value_with(known))) for side in (test.left, test.right))
        if Condition(left, test.sign, right):
            return formula
    return ask.expr


def _worked(ask: Ask, known: Known) -> Value:
    """The step from their values; or its right value, where theirs give none."""
    step = ask.quantity
    value = (ask.expr if step.is_list else _chosen(ask, known)).value_with(known)
    if getattr(value, "shape", ()) != getattr(step.value, "shape", ()) or not math.isfinite(ask.pick(value)):
        return step.value
    return np.where(np.isnan(step.value), math.nan, value) if step.is_list else value


def _moved(ask: Ask, values: Value, answer: float) -> Value:
    """A list, moved as a whole so that it has this answer at the point asked."""
    there = ask.pick(values)
    return values + (answer - there) if ask.quantity.unit == units.CELSIUS or not there else values * (answer / there)


def _absurd(ask: Ask, answer: float, expected: float) -> bool:
    if ask.quantity.unit == units.CELSIUS:
        return not -units.ZERO_CELSIUS < answer < abs(expected) + ABSURD or answer == 0
    return not any(near and 1 / ABSURD < answer / near < ABSURD for near in (expected, ask.value))


def _likeliest(fitting: list[Slip]) -> Slip | None:
    """None where two kinds of slip are as likely as each other."""
    best = [slip for slip in fitting if slip.rank == fitting[0].rank]
    if len({slip.name for slip in best}) != 1:
        return None
    return best[0] if len({slip.hint for slip in best}) == 1 else replace(best[0], words="")
