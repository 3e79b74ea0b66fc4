"""How near to the right value an answer must come."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from experiments_app.rigs.asking import Ask
from experiments_app.working import Quantity, units
from experiments_app.working.expr import SUBTRACT, Operation, Value, walk
from experiments_app.working.figures import significant
from experiments_app.working.fits import Fit
from experiments_app.working.functions import KELVIN

DATA_BOOK = 0.04  # printed air tables differ from CoolProp by up to 3%
CHART = 0.01  # 4% of an enthalpy can be a quarter of the drop that it is read for
LINE, TANGENT = 0.10, 0.15  # a slope drawn by eye
THERMOMETER, TABLE_DEGREES = 0.1, 0.5  # in K: the least that is allowed on a worked and on a looked-up temperature
ROUND_ZERO = 0.15  # 273 for 273.15


@dataclass(frozen=True)
class Margin:
    """`share` is of the value itself or, for a temperature, of `difference`. `least` is in SI."""

    share: float
    words: str
    difference: float | None = None
    least: float = 0.0

    def around(self, value: float) -> float:
        return max(self.share * abs(value if self.difference is None else self.difference), self.least)


def margin(ask: Ask, asks: Sequence[Ask], tolerance: float) -> Margin:
    looked_up = ask.expr.op.form == "lookup"
    share = max(tolerance, DATA_BOOK) if looked_up else tolerance
    if ask.quantity.unit == units.CELSIUS or ask.expr.op is KELVIN:
        least = TABLE_DEGREES if looked_up else THERMOMETER + ROUND_ZERO * (ask.expr.op is KELVIN)
        words = f"{_percent(share)} of the temperature difference that it leads to, or {significant(least)} K if more"
        return Margin(share, words, _difference(ask, asks), least)
    if isinstance(ask.expr, Fit):
        share = max(tolerance, TANGENT if ask.expr.degree > 1 else LINE)
        return Margin(share, f"{_percent(share)}, as you may draw the line by eye")
    if looked_up and "chart" in ask.expr.op.name:
        return Margin(CHART, f"{_percent(CHART)}, as a small error on the chart is a large one in the heat drop")
    return Margin(share, _percent(share) + (", as data books differ" if looked_up else ""))


def _percent(share: float) -> str:
    return f"{significant(100 * share, 3)}%"


def _difference(ask: Ask, asks: Sequence[Ask]) -> float:
    """The least difference that is taken from this temperature, or else how far it is from the furthest other."""
    nodes = list(walk(other.quantity for other in asks))
    taken = [
        float(np.nanmean(np.abs(node.value))) if node.is_list else abs(node.value)
        for node in nodes
        if isinstance(node, Operation) and node.op is SUBTRACT and ask.quantity in node.args and node.defined
    ]
    if taken:
        return min(taken)
    celsius = ask.value - units.ZERO_CELSIUS * (ask.expr.op is KELVIN)
    others = [node for node in nodes if isinstance(node, Quantity) and node.unit == units.CELSIUS and node.defined]
    return max((_largest(abs(T.value - celsius)) for T in others), default=0.0)


def _largest(value: Value) -> float:
    return float(np.fmax.reduce(value) if isinstance(value, np.ndarray) else value)


def rounding(value: float, unit: str, figures: int = 3) -> float:
    """The most by which an SI value moves when it is written in `unit` to so many figures."""
    shown = abs(units.from_si(value, unit))
    if not 1e-300 < shown < math.inf:
        return 0.0
    return float(units.to_si(0.5000001 * 10.0 ** (math.floor(math.log10(shown)) + 1 - figures), unit))
