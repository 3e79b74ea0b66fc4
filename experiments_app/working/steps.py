"""The working of one run: its steps in order, its results, and its doubts."""

import math
from dataclasses import dataclass
from typing import NoReturn, TypeVar

import numpy as np

from experiments_app.working.expr import (
    DIVIDE,
    Condition,
    Expr,
    Operand,
    Operation,
    Quantity,
    Value,
    as_expr,
    everywhere,
)
from experiments_app.working.figures import with_unit
from experiments_app.working.messages import Message, RefusalError, about

T = TypeVar("T")
LARGEST_RESULT = 1e60


@dataclass(frozen=True)
class Step:
    quantity: Quantity
    expr: Expr
    note: str = ""
    reduction: bool = False  # it turns what the instruments show into one of the calculator's inputs


@dataclass(frozen=True)
class Reason:
    """Why a branch was taken."""

    condition: Condition
    text: str


@dataclass(frozen=True)
class Verdict:
    """A result in words."""

    label: str
    text: str


@dataclass(frozen=True)
class Comparison:
    result: Quantity
    name: str
    reference: float | None
    low: float | None = None
    high: float | None = None
    source: str = ""
    against: Expr | None = None  # how the reference was worked, if it was


class Working:
    def __init__(self) -> None:
        self.lines: list[Step | Reason] = []
        self.steps: dict[str, Step] = {}
        self.results: dict[str, Quantity | list[Quantity] | Verdict] = {}
        self.comparisons: list[Comparison] = []
        self.warnings: list[Message] = []
        self.leading_columns: list[Quantity] = []

    def step(
        self,
        symbol: str,
        label: str,
        formula: Operand,
        unit: str = "",
        *,
        when: Condition | bool = True,
        note: str = "",
        scatter: float = 0,
        reduction: bool = False,
    ) -> Quantity:
        """Name a value. It is undefined where `when` fails, and so is whatever is worked from it.

        Anything else that has no finite value refuses the run. For a correlation, `note` gives its source and range,
        and `scatter` the fraction by which real data stray from it.
        """
        if symbol in self.steps:
            raise ValueError(f"Two steps have the symbol {symbol}.")
        expr = as_expr(formula)
        wanted = when.mask if isinstance(when, Condition) else when
        _refuse_if_unworkable(label, expr, wanted)
        quantity = Quantity(symbol, label, expr, unit)
        quantity.exact = False
        if scatter and not expr.is_list and expr.defined:
            quantity.uncertainty = scatter * abs(expr.value)
        if wanted is not True and not everywhere(wanted):
            quantity.value = np.where(wanted, expr.value, math.nan) if expr.is_list else math.nan
        self.steps[symbol] = Step(quantity, expr, note, reduction)
        self.lines.append(self.steps[symbol])
        return quantity

    def result(
        self,
        key: str,
        label: str,
        formula: Operand,
        unit: str = "",
        *,
        symbol: str = "",
        when: Condition | bool = True,
        note: str = "",
        scatter: float = 0,
    ) -> Quantity:
        """A step that is also a result. A key ending in [] adds one value to a list."""
        return self.report(key, self.step(symbol or key, label, formula, unit, when=when, note=note, scatter=scatter))

    def report(self, key: str, quantity: Quantity) -> Quantity:
        """Make a result of an earlier step, a look-up or an input."""
        if not key.endswith("[]"):
            self.results[key] = quantity
        elif isinstance(items := self.results.setdefault(key[:-2], []), list):
            items.append(quantity)
        return quantity

    def verdict(self, key: str, label: str, text: str) -> None:
        self.results[key] = Verdict(label, text)

    def tabulate(self, *columns: Quantity) -> None:
        """Put these lists, such as the times, ahead of the list results of the same length in the result table."""
        self.leading_columns += columns

    def because(self, condition: Condition, then: str, otherwise: str = "") -> bool:
        """Test a condition, and show in the working why the branch was taken."""
        holds = bool(condition)
        if holds or otherwise:
            self.lines.append(Reason(condition, then) if holds else Reason(condition.opposite(), otherwise))
        return holds

    def refuse(self, culprit: Expr | str, text: str) -> NoReturn:
        raise RefusalError(about(culprit, text))

    def require(self, condition: Condition | bool, culprit: Expr | str, text: str) -> None:
        if not condition:
            self.refuse(culprit, text)

    def need(self, given: T | None, field: str, text: str) -> T:
        """An optional input that this run cannot do without."""
        return self.refuse(field, text) if given is None else given

    def warn_if(
        self, condition: Condition | bool, culprit: Expr | str, text: str, *, showing: Quantity | None = None
    ) -> bool:
        """Warn if the condition holds anywhere. Keep worked values out of `text`: pass one as `showing`."""
        doubtful = condition.anywhere if isinstance(condition, Condition) else bool(condition)
        if doubtful:
            shown = showing is not None and not showing.is_list
            detail = f"{showing.label}: {with_unit(showing.value, showing.unit, 3)}." if showing and shown else ""
            self.warnings.append(about(culprit, text, detail))
        return doubtful

    def expect(self, quantity: Quantity, low: float, high: float, text: str, culprit: Expr | str | None = None) -> None:
        """Warn if the quantity is outside an SI range."""
        outside = (quantity < low).anywhere or (quantity > high).anywhere
        self.warn_if(outside, quantity if culprit is None else culprit, text, showing=quantity)

    def compare(self, result: Quantity, reference: Expr, name: str, *, factor: float | None = None) -> None:
        """Set a result beside a correlation or a known value, and warn if either is `factor` times the other."""
        if not (result.defined and reference.defined):
            return
        self.comparisons.append(Comparison(result, name, reference.value, against=reference))
        if factor is not None:
            low, high = sorted((reference.value / factor, reference.value * factor))
            self.expect(result, low, high, f"{result.label} is far from {name}. Check the readings.")


def _refuse_if_unworkable(label: str, expr: Expr, wanted: Value) -> None:
    if everywhere(abs(expr.value) < LARGEST_RESULT):
        return
    if np.any((np.abs(expr.value) >= LARGEST_RESULT) & wanted):
        raise RefusalError(about(expr, f"{label} cannot be worked out: the numbers are too large."))
    if np.any(np.isnan(expr.value) & wanted) and (node := _first_fault(expr, wanted)):
        culprit = node.args[1] if node.op is DIVIDE else node
        raise RefusalError(about(culprit, f"{label} cannot be worked out: {node.trouble}."))


def _first_fault(node: Expr, wanted: Value) -> Operation | None:
    """The operation that gave no value although its arguments had one. An undefined earlier step is no fault."""
    if not isinstance(node, Operation):
        return None
    for arg in node.args:
        if fault := _first_fault(arg, wanted):
            return fault
    fresh = np.isnan(node.value)
    for arg in node.args:
        missing = np.isnan(arg.value)
        fresh = fresh & ~(missing if np.shape(missing) == np.shape(fresh) else np.any(missing))
    return node if np.any(fresh & (wanted if np.shape(wanted) == np.shape(fresh) else True)) else None
