"""The slips that people make in working a formula, and the value that each would give."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from typing import TypeVar

from experiments_app.working import units
from experiments_app.working.expr import (
    ADD,
    DIVIDE,
    MULTIPLY,
    POWER,
    SUBTRACT,
    Expr,
    Number,
    Operation,
    Quantity,
    Revaluation,
    Value,
)
from experiments_app.working.functions import KELVIN, LN, SQRT
from experiments_app.working.layout import TEXT, Layout

Node = TypeVar("Node", bound=Expr)
ATMOSPHERE = 101_325.0
HINTS = {
    "mm for m": "It looks as if a length went in as millimetres. The formula needs metres.",
    "cm for m": "It looks as if a length went in as centimetres. The formula needs metres.",
    "minutes for seconds": "It looks as if minutes and seconds are mixed up. The formula needs seconds.",
    "hours for seconds": "It looks as if hours and seconds are mixed up. The formula needs seconds.",
    "kJ for J": "It looks as if kilojoules and joules, or kilowatts and watts, are mixed up.",
    "unit not converted": "It looks as if a value went in without being converted to SI units.",
    "answer in another unit": "This looks like the value in SI units. Convert it to the unit asked for.",
    "°C for K": "It looks as if a temperature went in as °C where the formula needs kelvin.",
    "K for °C": "It looks as if 273 was added where it should not be. A difference is the same in K as in °C.",
    "diameter for radius": "It looks as if a diameter and a radius are mixed up.",
    "log₁₀ for ln": "It looks as if you took log₁₀. The formula needs the natural logarithm, ln.",
    "gauge for absolute": "It looks as if a gauge pressure was used where the absolute pressure is needed.",
    "sum for difference": "It looks as if you added where the formula subtracts.",
    "wrong sign": "The size is right but the sign is not. Check which value is taken from which.",
    "ratio upside down": "It looks as if a ratio is upside down.",
    "factor left out": "It looks as if one factor of the formula was left out.",
    "power left out": "It looks as if a power or a root was left out.",
    "wrong case": "It looks as if you took the formula for another range. Check which condition your values meet.",
    "misplaced digit": "The figures look right, but one of them or the decimal point is out of place.",
}


class Rank(IntEnum):
    """Where several slips give one value, the first in this order is the likeliest."""

    INVITED = 0  # by the way that a value is given, or by the formula's form
    COMMON = 1
    POSSIBLE = 2


@dataclass(frozen=True)
class Slip:
    name: str
    rank: Rank
    value: Value
    words: str = ""

    @property
    def hint(self) -> str:
        return self.words or HINTS[self.name]


class Slips:
    """Every slip in one step, for someone who holds the `known` values of earlier steps."""

    def __init__(self, step: Quantity, formula: Expr, known: Mapping[Expr, Value]) -> None:
        self.step, self.formula, self.known = step, formula, known
        self.of = Revaluation(known).of
        nodes = list(dict.fromkeys(_within(formula)))
        self.named = [node for node in nodes if isinstance(node, Quantity)]
        self.operations = [node for node in nodes if isinstance(node, Operation)]

    def __iter__(self) -> Iterator[Slip]:
        yield from self._in_the_answer()
        if isinstance(self.formula, Operation) and self.formula.op.form == "lookup":
            yield from self._in_a_lookup(self.formula)
            return
        yield from self._in_units()
        yield from self._in_circles()
        for name, op in (("°C for K", KELVIN), ("log₁₀ for ln", LN)):
            for group in _each_and_all([node for node in self.operations if node.op is op]):
                wrong = [self.of(node.args[0]) if op is KELVIN else self.of(node) / math.log(10) for node in group]
                yield self._with(name, Rank.INVITED, dict(zip(group, wrong, strict=True)))
        absolute = [q for q in self.named if q.args and isinstance(q.args[0], Operation) and q.args[0].op is KELVIN]
        for temperatures in _each_and_all(absolute):
            yield self._with("°C for K", Rank.INVITED, {T: self.of(T) - units.ZERO_CELSIUS for T in temperatures})
        for node in self.operations:
            yield from self._in_an_operation(node)

    def _with(self, name: str, rank: Rank, changes: Mapping[Expr, Value], words: str = "") -> Slip:
        return Slip(name, rank, self.formula.value_with({**self.known, **changes}), words)

    def _scaled(self, name: str, rank: Rank, factors: Mapping[Quantity, float], words: str = "") -> Slip:
        return self._with(name, rank, {node: self.of(node) * factor for node, factor in factors.items()}, words)

    def _in_the_answer(self) -> Iterator[Slip]:
        value, unit = self.of(self.formula), self.step.unit
        if (si_unit := units.si_name(unit)) != unit:
            found = f"the value in {si_unit}" if si_unit else "the plain fraction"
            words = f"This looks like {found}. The answer is asked for in {unit}: convert it."
            yield Slip("answer in another unit", Rank.INVITED, units.to_si(value, unit), words)
        if unit == units.CELSIUS:
            words = "This looks like the temperature in kelvin. The answer is asked for in °C."
            yield Slip("K for °C", Rank.INVITED, value + units.ZERO_CELSIUS, words)
        elif unit == "K":
            yield Slip("K for °C", Rank.COMMON, value + units.ZERO_CELSIUS)
        yield Slip("wrong sign", Rank.COMMON, -value)
        for power in (-2, -1, 1, 2):
            yield Slip("misplaced digit", Rank.COMMON if abs(power) == 1 else Rank.POSSIBLE, value * 10.0**power)

    def _in_a_lookup(self, lookup: Operation) -> Iterator[Slip]:
        value, at = self.of(lookup), lookup.args[0]
        if _power(self.step.unit, "energy"):
            yield from (Slip("kJ for J", Rank.COMMON, value * factor) for factor in (1e-3, 1e3))
        words = "The figures look right, but not the power of ten. Check the heading of the table's column."
        yield from (Slip("misplaced digit", Rank.POSSIBLE, value * 10.0**power, words) for power in range(3, 7))
        if lookup.op.takes[0] == "bar" and not at.is_list:
            yield self._with("gauge for absolute", Rank.COMMON, {at: self.of(at) - ATMOSPHERE})

    def _in_units(self) -> Iterator[Slip]:
        for name, kind, size, marks in _UNIT_SLIPS:
            able = [node for node in self.named if _power(node.unit, kind)]
            invited = [node for node in able if math.isclose(_scale(node), size ** _power(node.unit, kind))]
            invited += [node for node in able if node not in invited and any(mark in node.unit for mark in marks)]
            for rank, nodes in ((Rank.INVITED, invited), (Rank.COMMON, able)):
                for group in _each_and_all(nodes):
                    yield self._scaled(name, rank, {node: size ** -_power(node.unit, kind) for node in group})
        for group in _each_and_all([node for node in self.named if _scale(node) != 1]):
            words = f"It looks as if a value went in as {group[0].unit}. Convert it to SI units first."
            factors = {node: 1 / _scale(node) for node in group}
            yield self._scaled("unit not converted", Rank.POSSIBLE, factors, words if len(group) == 1 else "")

    def _in_circles(self) -> Iterator[Slip]:
        name, lengths = "diameter for radius", [node for node in self.named if _power(node.unit, "length") == 1]
        radii = [node for node in lengths if "radi" in node.label.lower()]
        diameters = [node for node in lengths if "diameter" in node.label.lower()]
        squared = [node.args[0] for node in self.operations if node.op is POWER and node.args[1].value == 2]
        doubled = [node for node in diameters if node in squared or "radius" in self.step.label.lower()]
        for nodes, factor in ((radii + doubled, 2.0), (diameters, 0.5)):
            for group in _each_and_all(nodes):
                yield self._scaled(name, Rank.INVITED if factor > 1 else Rank.COMMON, dict.fromkeys(group, factor))

    def _in_an_operation(self, node: Operation) -> Iterator[Slip]:
        first, last = node.args[0], node.args[-1]
        a, b = self.of(first), self.of(last)
        if node.op in (ADD, SUBTRACT):
            for air, other in ((first, b), (last, a)):
                if isinstance(air, Quantity) and air.symbol == "p_atm":
                    yield self._with("gauge for absolute", Rank.INVITED, {node: other})
                    yield self._with("gauge for absolute", Rank.INVITED, {air: 0.0})  # a vacuum, as below zero
        if node.op is SUBTRACT:
            yield self._with("sum for difference", Rank.COMMON, {node: a + b})
        if node.op is DIVIDE and not isinstance(last, Number):
            yield self._with("ratio upside down", Rank.COMMON, {node: node.apply(b, a)})
        if node.op in (POWER, SQRT):
            yield self._with("power left out", Rank.POSSIBLE, {node: a})
        if node.op in (MULTIPLY, DIVIDE):
            for factor, rest in ((last, a), (first, b)) if node.op is MULTIPLY else ((last, a),):
                if not (isinstance(factor, Operation) and factor.op in (MULTIPLY, DIVIDE)):
                    words = f"It looks as if {Layout(TEXT).of(factor).replace('_', '')} was left out."
                    simple = isinstance(factor, Number) or (isinstance(factor, Quantity) and "_" not in factor.symbol)
                    yield self._with("factor left out", Rank.COMMON, {node: rest}, words if simple else "")


# The slip, the kind of quantity, the size in SI of the unit that is wrongly used, and the marks of that unit.
_UNIT_SLIPS = (
    ("mm for m", "length", 1e-3, ()),
    ("cm for m", "length", 1e-2, ()),
    ("minutes for seconds", "time", 60.0, ("min", "rpm")),
    ("hours for seconds", "time", 3600.0, ("/h", "(h·", "·h·")),
    ("kJ for J", "energy", 1e3, ("kJ", "kW")),
)
_POWERS = {
    "length": {"m": 1, "m²": 2},
    "time": {"s": 1, "kg/s": -1, "m³/s": -1, "rev/s": -1, "K/s": -1, "1/s": -1},
    "energy": dict.fromkeys(("J", "W", "J/kg", "J/(kg·K)", "W/m²"), 1),
}


@lru_cache(maxsize=1024)
def _power(unit: str, kind: str) -> int:
    """The power to which a length, a time or an energy stands in a unit, where people commonly get it wrong."""
    if kind == "time" and _power(unit, "energy") and ("/h" in unit or "/min" in unit or "h·" in unit):
        return -1
    return _POWERS[kind].get(units.si_name(unit), 0)


def _scale(quantity: Quantity) -> float:
    return float(units.to_si(1.0, quantity.unit))


def _within(node: Expr) -> Iterator[Expr]:
    yield node
    if not isinstance(node, Quantity):
        for arg in node.args:
            yield from _within(arg)


def _each_and_all(nodes: list[Node]) -> list[list[Node]]:
    return [[node] for node in nodes] + ([nodes] if len(nodes) > 1 else [])


def with_digits_swapped(number: float) -> Iterator[float]:
    """The number with each pair of neighbours among its first four figures changed round."""
    mantissa, _, power = f"{abs(number):.5e}".partition("e")
    digits = mantissa.replace(".", "").rstrip("0").ljust(3, "0")
    for at in range(min(len(digits), 4) - 1):
        swapped = digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :]
        if swapped != digits:
            yield math.copysign(float(f"{swapped[0]}.{swapped[1:]}e{power}"), number)
