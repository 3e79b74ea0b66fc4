"""The expression tree that ordinary arithmetic on quantities builds.

A node's value is worked out as the node is made. It is a float, or an array for a list of readings. Arithmetic never
raises: what has no finite value is NaN, and `Working.step` traces that to its cause.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

Value: TypeAlias = Any  # a float, or a NumPy array of floats
Operand: TypeAlias = "Expr | float"


class OutOfRangeError(ValueError):
    """Raised by an operator's function, to say in its own words why it has no value."""


@dataclass(frozen=True, eq=False)
class Operator:
    """`form` says how it is laid out and how its dimensions work. A look-up states the units it takes and gives."""

    name: str
    compute: Callable[..., Value]
    form: Literal["arithmetic", "function", "alike", "lookup", "fit"] = "function"
    trouble: str = "the numbers are too large"
    takes: tuple[str, ...] = ()
    gives: str = ""
    on_floats: Callable[[float, float], float] | None = None  # the same arithmetic without NumPy, which is far quicker


def _difference(a: Value, b: Value) -> Value:
    """Two equal means can differ in their last bit, and dividing by that would give a huge result, not a refusal."""
    difference = a - b
    return difference * (abs(difference) > 1e-13 * abs(a))


ADD = Operator("+", np.add, "arithmetic", on_floats=operator.add)
SUBTRACT = Operator("−", _difference, "arithmetic", on_floats=_difference)
MULTIPLY = Operator("×", np.multiply, "arithmetic", on_floats=operator.mul)
DIVIDE = Operator("/", np.divide, "arithmetic", "it divides by zero", on_floats=lambda a, b: a / b if b else math.nan)
POWER = Operator("^", np.power, "arithmetic", "it takes a root of a negative number, or the numbers are too large")
NEGATE = Operator("neg", np.negative, "alike")
ABS = Operator("abs", np.abs, "alike")


def anywhere(mask: Value) -> bool:
    """As `np.any`, which takes microseconds over a single value."""
    return bool(mask.any() if isinstance(mask, np.ndarray) else mask)


def everywhere(mask: Value) -> bool:
    return bool(mask.all() if isinstance(mask, np.ndarray) else mask)


class Expr:
    value: Value
    args: tuple[Expr, ...] = ()
    uncertainty: float = 0.0
    cases: tuple[tuple[Condition, Expr], ...] = ()  # of a formula that was chosen from several: see `either`
    __array_ufunc__ = None  # so that a NumPy float on the left builds a tree too

    def __add__(self, other: Operand) -> Expr:
        return Operation(ADD, self, other)

    def __radd__(self, other: float) -> Expr:
        return Operation(ADD, other, self)

    def __sub__(self, other: Operand) -> Expr:
        return Operation(SUBTRACT, self, other)

    def __rsub__(self, other: float) -> Expr:
        return Operation(SUBTRACT, other, self)

    def __mul__(self, other: Operand) -> Expr:
        return Operation(MULTIPLY, self, other)

    def __rmul__(self, other: float) -> Expr:
        return Operation(MULTIPLY, other, self)

    def __truediv__(self, other: Operand) -> Expr:
        return Operation(DIVIDE, self, other)

    def __rtruediv__(self, other: float) -> Expr:
        return Operation(DIVIDE, other, self)

    def __pow__(self, other: Operand) -> Expr:
        return Operation(POWER, self, other)

    def __neg__(self) -> Expr:
        return Operation(NEGATE, self)

    def __abs__(self) -> Expr:
        return Operation(ABS, self)

    def __lt__(self, other: Operand) -> Condition:
        return Condition(self, "<", as_expr(other))

    def __le__(self, other: Operand) -> Condition:
        return Condition(self, "≤", as_expr(other))

    def __gt__(self, other: Operand) -> Condition:
        return Condition(self, ">", as_expr(other))

    def __ge__(self, other: Operand) -> Condition:
        return Condition(self, "≥", as_expr(other))

    @property
    def is_list(self) -> bool:
        return isinstance(self.value, np.ndarray)

    @property
    def defined(self) -> bool:
        """False where the value is undefined; of a list, where every one is."""
        return bool(np.isfinite(self.value).any()) if self.is_list else math.isfinite(self.value)

    def apply(self, *values: Value) -> Value:
        """This node's value, had its arguments these values."""
        return values[0] if values else self.value

    def walk(self) -> Iterator[Expr]:
        """Every node that this one rests on, through earlier steps and down to the readings, once each."""
        return walk([self])

    def value_with(self, changes: Mapping[Expr, Value]) -> Value:
        """The value had the given nodes other values."""
        return Revaluation(changes).of(self)


def walk(roots: Iterable[Expr]) -> Iterator[Expr]:
    """The roots in turn and all that they rest on, each node once."""
    seen: set[Expr] = set()
    waiting = list(roots)[::-1]
    while waiting:
        node = waiting.pop()
        if node not in seen:
            seen.add(node)
            yield node
            waiting += node.args[::-1]


class Revaluation:
    """Values under one set of changes. Each node is worked once, and only if something under it changed.

    A caller that knows which nodes the changes can `reach` saves the search of all the others.
    """

    def __init__(self, changes: Mapping[Expr, Value], reach: Container[Expr] | None = None) -> None:
        self._known, self._reach = dict(changes), reach

    def of(self, node: Expr) -> Value:
        known = self._known
        if node in known:
            return known[node]
        if not node.args or (self._reach is not None and node not in self._reach):
            return node.value
        values, changed = [], False
        for arg in node.args:
            values.append(value := self.of(arg))
            changed = changed or value is not arg.value
        known[node] = value = node.apply(*values) if changed else node.value
        return value


class Number(Expr):
    """A plain number in a formula."""

    def __init__(self, value: float, text: str = "") -> None:
        self.value = float(value)
        self.text = text


def as_expr(operand: Operand) -> Expr:
    return operand if isinstance(operand, Expr) else Number(operand)


class Operation(Expr):
    def __init__(self, op: Operator, *operands: Operand) -> None:
        self.op = op
        self.args = tuple(map(as_expr, operands))
        self.value, self.trouble = _outcome(op, [arg.value for arg in self.args])

    def apply(self, *values: Value) -> Value:
        return _outcome(self.op, values)[0]


def _outcome(op: Operator, values: Sequence[Value]) -> tuple[Value, str]:
    """The value, and the words for why there is none, should that be so."""
    if op.on_floats and type(values[0]) is float and type(values[1]) is float:
        value = op.on_floats(values[0], values[1])
        return value if math.isfinite(value) else math.nan, op.trouble
    try:
        return _finite(op, values), op.trouble
    except OutOfRangeError as error:
        return math.nan, str(error)


@np.errstate(all="ignore")
def _finite(op: Operator, values: Sequence[Value]) -> Value:
    value = op.compute(*values)
    if isinstance(value, np.ndarray) and value.ndim:
        return np.where(np.isfinite(value), value, math.nan)
    return float(value) if math.isfinite(value) else math.nan


class Quantity(Expr):
    """A named value: a reading, a dimension, a constant or the outcome of a step. `unit` is the one it is shown in.

    A list can be indexed and iterated. In a symbol, what follows the first underscore is the subscript.
    """

    field: str | None = None  # the calculator's input that it stands for
    cells: tuple[str, ...] = ()  # where on the sheet it was typed; a whole column has * for its row
    rows: Sequence[int] = ()  # the sheet's row of each value in a column
    members: tuple[Quantity, ...] = ()  # of a list that is made of named values
    name: str = ""  # of a member, such as the material of a layer
    clock: bool = False  # a time of day, held as seconds since midnight
    exact: bool = True  # shown as given, and not rounded like a worked value
    masked: bool = False  # some of a list, chosen by a condition

    def __init__(self, symbol: str, label: str, source: Expr | Value, unit: str = "") -> None:
        self.symbol, self.label, self.unit = symbol, label, unit
        if isinstance(source, Expr):
            self.args, self.value = (source,), source.value
        else:
            self.value = source if isinstance(source, np.ndarray) else float(source)

    def __repr__(self) -> str:
        return f"<{self.symbol} = {self.value}>"

    def __bool__(self) -> bool:
        return True  # `if run.emissivity:` asks whether it was given, not whether it is zero

    def __len__(self) -> int:
        return len(self.value)

    def __iter__(self) -> Iterator[Quantity]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: int) -> Quantity:
        if self.members:
            return self.members[index]
        index = range(len(self))[index]
        picked = self.part(index, member_symbol(self.symbol, index))
        picked.cells = tuple(
            cell.replace("*", str(node.rows[index]))
            for node in self.walk()
            if isinstance(node, Quantity) and len(node.rows) == len(self)
            for cell in node.cells
        )
        return picked

    def part(self, which: Any, symbol: str = "", label: str = "") -> Quantity:
        """Some of a list, chosen by an index, a slice or a mask."""
        pick = Operator("part", lambda values: values[which] if np.ndim(values) else values, "alike")
        part = Quantity(symbol or self.symbol, label or self.label, Operation(pick, self), self.unit)
        part.field, part.exact, part.masked = self.field, self.exact, isinstance(which, np.ndarray)
        return part


def member_symbol(symbol: str, index: int) -> str:
    return f"{symbol}{',' if '_' in symbol else '_'}{index + 1}"


def constant(symbol: str, label: str, value: float, unit: str = "") -> Quantity:
    """A physical constant, or a coefficient that has a unit. `value` is SI. With no symbol it shows as a number."""
    return Quantity(symbol, label, value, unit)


_TESTS = {"<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge}
_OPPOSITES = {"<": "≥", "≤": ">", ">": "≤", "≥": "<"}


@dataclass(frozen=True)
class Condition:
    """A comparison. On lists it is true if it holds for every value; with an undefined value it is false."""

    left: Expr
    sign: str
    right: Expr

    @property
    def mask(self) -> Value:
        return _TESTS[self.sign](self.left.value, self.right.value)

    def __bool__(self) -> bool:
        return everywhere(self.mask)

    @property
    def anywhere(self) -> bool:
        return anywhere(self.mask)

    def opposite(self) -> Condition:
        return Condition(self.left, _OPPOSITES[self.sign], self.right)
