"""Which steps of a run a student is asked to work, and what they are given to work them from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from experiments_app.calculators.base import Run
from experiments_app.rigs.specimen import Datum, datum, specimen_index
from experiments_app.working import Expr, Quantity
from experiments_app.working.expr import Operation, Value
from experiments_app.working.functions import STACK
from experiments_app.working.layout import HTML
from experiments_app.working.steps import Step

LONG_LOG = 40  # beyond so many rows, the second is too like the first to be worth working


@dataclass(frozen=True)
class Ask:
    """A step that is asked. Of a list, only the value at `point` is."""

    quantity: Quantity
    expr: Operation
    note: str
    point: int

    @property
    def label(self) -> str:
        where = f", at point {self.point + 1} of {len(self.quantity)}" if self.quantity.is_list else ""
        return self.quantity.label + where

    @cached_property
    def value(self) -> float:
        return self.pick(self.quantity.value)

    def pick(self, value: Value) -> float:
        return float(value[self.point] if isinstance(value, np.ndarray) else value)

    def named(self) -> list[Quantity]:
        """The named values in its formula, and in any that might have been chosen in its place."""
        return list(dict.fromkeys(quantity for part in _parts(self.expr) for quantity in _named(part)))


def asked(run: Run[Any], main: Sequence[str]) -> list[Ask]:
    """The steps that the main results, and what they are compared with, rest on."""
    results = [result for key in main if (result := run.get(key)) is not None]
    results += [item for key in main if isinstance(items := run.work.results.get(key), list) for item in items]
    references = [c.against for c in run.work.comparisons if c.against is not None and c.result in results]
    needed = _beneath([root for root in (*results, *references) if root.defined])
    return [ask for step in run.work.steps.values() if step.quantity in needed and (ask := _ask(step))]


def _ask(step: Step) -> Ask | None:
    quantity, expr = step.quantity, step.expr
    if not (quantity.defined and isinstance(expr, Operation)) or expr.op is STACK:
        return None
    point = len(quantity) // 4 if np.size(quantity.value) > LONG_LOG else specimen_index(quantity)
    if quantity.is_list and np.isnan(quantity.value[point]):
        point = int(np.argmax(np.isfinite(quantity.value)))
    return Ask(quantity, expr, step.note, point)


def _beneath(roots: list[Expr]) -> set[Expr]:
    seen: set[Expr] = set()
    while roots:
        if (node := roots.pop()) not in seen:
            seen.add(node)
            roots += [*node.args, *_parts(node)] if node.cases else node.args
    return seen


def _parts(expr: Expr) -> list[Expr]:
    return [part for test, formula in expr.cases for part in (formula, test.left, test.right)] or [expr]


def _named(node: Expr) -> Iterator[Quantity]:
    if isinstance(node, Quantity):
        yield node
    else:
        for arg in node.args:
            yield from _named(arg)


def is_worked(quantity: Quantity, run: Run[Any]) -> bool:
    """Whether it is, or rests on, a step that takes some arithmetic."""
    steps = {step.quantity for step in run.work.steps.values() if isinstance(step.expr, Operation)}
    return any(node in steps for node in quantity.walk())


def given(run: Run[Any], asks: Sequence[Ask]) -> list[Datum]:
    """Readings, dimensions and constants, in order of first use. Nothing here rests on a step."""
    steps = {ask.quantity for ask in asks}
    found: list[Datum] = []

    def visit(quantity: Quantity, point: int | None) -> None:
        if quantity in steps or not quantity.symbol:
            return
        if quantity.masked or is_worked(quantity, run):  # which readings a mask keeps is itself worked out
            for inner in _named(quantity.args[0]):
                visit(inner, None)
        else:
            found.append(_datum_at(quantity, point))

    for ask in asks:
        for quantity in ask.named():
            alongside = ask.quantity.is_list and quantity.is_list and len(quantity) == len(ask.quantity)
            visit(quantity, ask.point if alongside else None)
    return list(dict.fromkeys(found))


def _datum_at(quantity: Quantity, point: int | None) -> Datum:
    whole = datum(quantity, HTML)
    if point is None:
        return whole
    label = f"{whole.label}, at point {point + 1} of {len(quantity)}"
    return replace(whole, label=label, value=datum(quantity.part(point), HTML).value)
