"""The uncertainty of results: move each source by its own uncertainty, and add the effects in quadrature.

A source is a reading (in a log, a whole channel), a dimension with a tolerance, or the scatter of a fit or
correlation. The tree is worked again rather than the calculator, so a result never jumps to another correlation.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from experiments_app.working.expr import Expr, Quantity, Revaluation, walk


@dataclass(frozen=True)
class Uncertainty:
    size: float
    largest_source: str = ""
    share: float = 0.0  # of the variance, from that source


def uncertainties(results: Sequence[Quantity]) -> list[Uncertainty]:
    """One for each of these single-valued results."""
    nodes = list(walk(results))
    users: dict[Expr, list[Expr]] = defaultdict(list)
    for node in nodes:
        for arg in node.args:
            users[arg].append(node)
    variances: list[dict[str, float]] = [defaultdict(float) for _ in results]
    for source in (node for node in nodes if node.uncertainty):
        reach = _resting_on(source, users)
        up, down = (Revaluation({source: source.value + sign * source.uncertainty}, reach) for sign in (1, -1))
        for result, variance in zip(results, variances, strict=True):
            moved = up.of(result)
            effect = (moved if math.isfinite(moved) else down.of(result)) - result.value
            if math.isfinite(effect * effect):
                variance[_name(source)] += effect * effect
    return [_combined(variance) for variance in variances]


def _resting_on(source: Expr, users: dict[Expr, list[Expr]]) -> set[Expr]:
    found: set[Expr] = set()
    waiting = list(users[source])
    while waiting:
        if (node := waiting.pop()) not in found:
            found.add(node)
            waiting += users[node]
    return found


def _name(source: Expr) -> str:
    if not isinstance(source, Quantity):
        return "the scatter about the fitted curve"
    return source.label if source.exact else "the correlation itself"


def _combined(variances: dict[str, float]) -> Uncertainty:
    whole = sum(variances.values())
    if not 0 < whole < math.inf:
        return Uncertainty(0.0)
    largest = max(variances, key=lambda name: variances[name])
    return Uncertainty(math.sqrt(whole), largest, variances[largest] / whole)
