"""Lay a formula out in symbols or in numbers, as HTML (for the page and the PDF alike) or as plain text."""

import math
import re
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from functools import lru_cache
from html import escape
from typing import NamedTuple

import numpy as np

from experiments_app.working import units
from experiments_app.working.expr import (
    ABS,
    ADD,
    DIVIDE,
    MULTIPLY,
    NEGATE,
    POWER,
    SUBTRACT,
    Condition,
    Expr,
    Number,
    Operation,
    Quantity,
)
from experiments_app.working.figures import in_unit, power_of_ten, significant, with_unit
from experiments_app.working.functions import KELVIN, SQRT, TOTAL


class Binding(IntEnum):
    """How tightly a piece holds together, which decides where brackets go."""

    SUM = 1
    PRODUCT = 2
    FRACTION = 3
    POWER = 4
    ATOM = 5


class Piece(NamedTuple):
    text: str
    binding: Binding = Binding.ATOM
    tall: bool = False
    numeric: bool = False  # it starts with a digit, so a factor before it needs ×


class Text:
    """The marks of plain text."""

    def words(self, text: str) -> str:
        return text

    def symbol(self, symbol: str) -> str:
        return symbol

    def brackets(self, inner: Piece) -> str:
        return f"({inner.text})"

    def held(self, piece: Piece, binding: Binding) -> str:
        return piece.text if piece.binding >= binding else self.brackets(piece)

    def fraction(self, above: Piece, below: Piece) -> Piece:
        text = f"{self.held(above, Binding.PRODUCT)} / {self.held(below, Binding.POWER)}"
        return Piece(text, Binding.PRODUCT, numeric=True)

    def power(self, base: str, exponent: Piece) -> str:
        return f"{base}^{self.held(exponent, Binding.ATOM)}"

    def root(self, inner: Piece) -> str:
        return f"√{self.held(inner, Binding.ATOM)}"


class Html(Text):
    """Fractions and roots as nested spans, set by static/css/record.css. WeasyPrint has no MathML."""

    def words(self, text: str) -> str:
        return escape(text)

    def symbol(self, symbol: str) -> str:
        return _html_symbol(symbol)

    def brackets(self, inner: Piece) -> str:
        return f'<span class="bracket">{inner.text}</span>' if inner.tall else f"({inner.text})"

    def fraction(self, above: Piece, below: Piece) -> Piece:
        text = (
            f'<span class="frac"><span>{above.text}</span><span class="over"> / </span><span>{below.text}</span></span>'
        )
        return Piece(text, Binding.FRACTION, tall=True, numeric=True)

    def power(self, base: str, exponent: Piece) -> str:
        return f"{base}<sup>{exponent.text}</sup>"

    def root(self, inner: Piece) -> str:
        return f'<span class="root{" tall" if inner.tall else ""}">√<span>{inner.text}</span></span>'


@lru_cache(maxsize=2048)
def _html_symbol(symbol: str) -> str:
    base, _, subscript = symbol.partition("_")
    if not subscript and (numbered := re.fullmatch(r"([A-Za-z])(\d+)", base)):
        base, subscript = numbered.groups()
    return f"<var>{escape(base)}</var>" + (f"<sub>{escape(subscript)}</sub>" if subscript else "")


TEXT, HTML = Text(), Html()


@dataclass(frozen=True)
class Layout:
    """Numbers are always SI, so that the line can be checked on a calculator. Of a list, the one at `index` shows."""

    marks: Text
    in_numbers: bool = False
    index: int = 0

    def of(self, expr: Expr) -> str:
        return self._piece(expr).text

    def of_condition(self, condition: Condition) -> str:
        return f"{self.of(condition.left)} {self.marks.words(condition.sign)} {self.of(condition.right)}"

    def answer(self, quantity: Quantity) -> str:
        """The value in SI and then, if it differs, in the quantity's own unit."""
        value = self._value(quantity)
        shown, si_unit = with_unit(value, quantity.unit), units.si_name(quantity.unit)
        if si_unit == quantity.unit or _prefix_power(quantity.unit) or not math.isfinite(value):
            return shown
        return f"{with_unit(value, si_unit)} = {shown}"

    def _value(self, node: Expr) -> float:
        return float(node.value[min(self.index, len(node.value) - 1)] if node.is_list else node.value)

    def _piece(self, node: Expr) -> Piece:
        if isinstance(node, Operation):
            return self._operation(node)
        if isinstance(node, Quantity):
            if node.symbol and not self.in_numbers:
                return Piece(self.marks.symbol(node.symbol))
            return _number(_si_figures(self._value(node), node))
        if isinstance(node, Number) and node.text:
            return Piece(node.text)
        return _number(significant(node.value, 6))

    def _operation(self, node: Operation) -> Piece:
        if node.op.form == "arithmetic":
            return self._arithmetic(node)
        if node.op.form in ("lookup", "fit"):
            return Piece(self._in_words(node), Binding.SUM)
        if node.op is TOTAL and self.in_numbers:
            return _number(significant(node.value, 5))
        pieces = [self._piece(arg) for arg in node.args]
        inner = Piece(", ".join(piece.text for piece in pieces), pieces[0].binding, any(p.tall for p in pieces))
        if node.op is KELVIN:
            return Piece(f"{inner.text} + {units.ZERO_CELSIUS}", Binding.SUM, inner.tall, pieces[0].numeric)
        if node.op is NEGATE:
            return Piece(f"−{self.marks.held(inner, Binding.PRODUCT)}", Binding.SUM, inner.tall)
        if node.op is ABS:
            return Piece(f"|{inner.text}|", tall=inner.tall)
        if node.op is TOTAL:
            return Piece(f"Σ{self.marks.held(inner, Binding.ATOM)}", Binding.POWER, inner.tall)
        return Piece(self.marks.words(node.op.name) + self.marks.brackets(inner), Binding.POWER, inner.tall)

    def _in_words(self, node: Operation) -> str:
        if node.op.form == "fit":
            y, x = (Layout(self.marks).of(arg) for arg in node.args)
            points = f"{np.size(node.args[0].value)} points"
            return f"least squares on {points}" if self.in_numbers else f"{node.op.name} of {y} against {x}"
        states = (
            with_unit(self._value(arg), unit) if self.in_numbers else self.of(arg)
            for arg, unit in zip(node.args, node.op.takes, strict=True)
        )
        return ("" if self.in_numbers else f"{self.marks.words(node.op.name)} at ") + " and ".join(states)

    def _arithmetic(self, node: Operation) -> Piece:
        marks, left = self.marks, self._piece(node.args[0])
        if node.op is SQRT:
            return Piece(marks.root(left), Binding.POWER, left.tall)
        if node.op is POWER:
            text = marks.power(marks.held(left, Binding.ATOM), self._exponent(node.args[1]))
            return Piece(text, Binding.POWER, left.tall, left.numeric and left.binding is Binding.ATOM)
        right = self._piece(node.args[1])
        tall = left.tall or right.tall
        if node.op is DIVIDE:
            return marks.fraction(left, right)
        if node.op is MULTIPLY:
            sign = " × " if self.in_numbers or (right.numeric and right.binding > Binding.SUM) else "\u2009"
            negated = isinstance(node.args[0], Operation) and node.args[0].op is NEGATE
            first = left.text if negated else marks.held(left, Binding.PRODUCT)
            binding = Binding.SUM if negated else Binding.PRODUCT
            return Piece(first + sign + marks.held(right, Binding.PRODUCT), binding, tall, left.numeric)
        nested = node.op is SUBTRACT or (node.op is ADD and right.text.startswith("−"))
        second = marks.held(right, Binding.PRODUCT) if nested else right.text
        return Piece(f"{left.text} {node.op.name} {second}", Binding.SUM, tall, left.numeric)

    def _exponent(self, node: Expr) -> Piece:
        if isinstance(node, Number):
            ratio = Fraction(node.value).limit_denominator(30)
            if ratio.denominator not in (1, 5, 10, 20, 25) and abs(ratio - node.value) < 1e-12:
                return Piece(str(ratio).replace("-", "−"), Binding.PRODUCT)
        return self._piece(node)


def _number(text: str) -> Piece:
    binding = Binding.SUM if text.startswith("−") else Binding.PRODUCT if "×" in text else Binding.ATOM
    return Piece(text, binding, numeric=True)


def _prefix_power(unit: str) -> int:
    """3 for a kilo- unit, whose value reads well as 2598×10³ in a line of SI numbers."""
    return 3 if unit.startswith("k") and units.lookup(unit).scale == 1000 else 0


def _si_figures(value: float, quantity: Quantity) -> str:
    digits = 6 if quantity.exact and units.si_name(quantity.unit) == quantity.unit else 5 if quantity.exact else 4
    if (power := _prefix_power(quantity.unit)) and 1e3 <= abs(value) < 1e9:
        return f"{in_unit(value, quantity.unit, digits)}×{power_of_ten(power)}"
    return in_unit(value, units.si_name(quantity.unit), digits)
