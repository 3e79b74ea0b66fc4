"""The runs that a sheet holds, and the values that each offers to the calculator."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from experiments_app.rigs import formulas
from experiments_app.rigs.readings import Channel, Readings
from experiments_app.rigs.spec import Dimension, Rig, Source, Table, Variant
from experiments_app.working import Expr, Quantity, stack, units
from experiments_app.working.binding import Offer
from experiments_app.working.expr import everywhere, member_symbol
from experiments_app.working.inputs import Field
from experiments_app.working.messages import Message


@dataclass
class Scope:
    """One run's view of the sheet. `place` is its row among the filled ones, or None if it takes whole columns."""

    readings: Readings
    fields: Mapping[str, Field[Any]]
    table: Table | None = None
    place: int | None = None
    variant: Variant = field(default_factory=Variant)
    faults: list[Message] = field(default_factory=list)
    _made: dict[tuple[str, bool], Quantity | None] = field(default_factory=dict)

    @property
    def rig(self) -> Rig:
        return self.readings.rig

    @property
    def label(self) -> str:
        table, parts = self.table, [self.variant.label]
        if table is not None:
            several = sum(other.use != "shared" for other in self.rig.tables) > 1
            parts.append(table.title if several else "")
            if table.use == "each-row" and self.place is not None:
                parts.append(self._row_name(table, self.place, alone=not any(parts)))
        text = ", ".join(filter(None, parts)) or "Run 1"
        return text[0].upper() + text[1:]

    def _row_name(self, table: Table, place: int, *, alone: bool) -> str:
        if channel := self.readings.tables[table.key].get(table.named_by):
            return f"{self.readings.sheet.get(channel.cell(place))} {channel.column.unit}".strip()
        return f"run {place + 1}" if alone or len(self.readings.rows[table.key]) > 1 else ""

    @property
    def settings(self) -> dict[str, str]:
        return self.rig.settings | (self.table.settings if self.table else {}) | self.variant.settings

    def sources(self) -> dict[str, Source]:
        """A column, field or dimension whose key is an input's name feeds that input, unless the rig says otherwise."""
        direct: dict[str, Source] = {name: name for name in self.fields if self.knows(name)}
        return direct | self.rig.inputs | (self.table.inputs if self.table else {}) | self.variant.inputs

    def knows(self, name: str) -> bool:
        return name in self.rig.dimensions or self._channel(name) is not None

    def offers(self) -> dict[str, Offer]:
        offers: dict[str, Offer] = dict(self.settings)
        for name, source in self.sources().items():
            if (offer := self._offer(self.fields[name], source)) is not None:
                offers[name] = offer
            elif self.fields[name].required:
                self.faults += self.faulty_behind(name)
        return offers

    def _offer(self, wanted: Field[Any], source: Source) -> Offer | None:
        temperature = wanted.unit == units.CELSIUS
        if isinstance(source, list):
            items = [self.reduce(formula, temperature=temperature) for formula in source]
            return items if any(item is not None for item in items) else None
        if wanted.kind in ("choice", "flag"):
            chosen, channel = self.reduce(source), self._channel(source)
            return channel.column.options[int(chosen.value)] if channel and chosen is not None else None
        offer = self.reduce(source, temperature=temperature)
        return list(offer.members) if isinstance(offer, Quantity) and offer.members else offer

    def faulty_behind(self, name: str) -> Iterator[Message]:
        """A message for each channel marked faulty that feeds this input."""
        source = self.sources().get(name, [])
        used = [key for formula in ([source] if isinstance(source, str) else source) for key in formulas.names(formula)]
        for channel in filter(None, map(self._channel, used)):
            if channel.faulty:
                text = f"{channel.column.heading} is marked faulty, and the results cannot be worked out without it."
                yield Message(text, name, (channel.cell(None),), kind="faulty")

    def reduce(self, formula: str, *, temperature: bool = False) -> Expr | None:
        return formulas.reduce(formula, lambda name: self._quantity(name, temperature=temperature))

    def _channel(self, name: str) -> Channel | None:
        return self._channels.get(name)

    @cached_property
    def _channels(self) -> dict[str, Channel]:
        """By key: this table's columns, or else a shared table's, or else the fields."""
        tables = ([self.table] if self.table else []) + [table for table in self.rig.tables if table.use == "shared"]
        found = dict(self.readings.fields)
        for table in reversed(tables):
            found |= self.readings.tables[table.key]
        return found

    def _quantity(self, name: str, *, temperature: bool) -> Quantity | None:
        """One quantity for each reading, however often it is used, so that its uncertainty counts once."""
        channel = self._channel(name)
        if channel is None and name not in self.rig.dimensions:
            raise formulas.FormulaError(f"A formula uses “{name}”, which is not a column, field or dimension.")
        unit = channel.unit if channel else self.rig.dimensions[name].unit
        key = (name, units.is_temperature(unit) or (temperature and unit == "K"))
        if key not in self._made:
            make = partial(self._reading, channel) if channel else partial(self._dimension, name)
            self._made[key] = make(temperature=key[1])
        return self._made[key]

    def _reading(self, channel: Channel, *, temperature: bool) -> Quantity | None:
        if channel.faulty:
            return None
        place = 0 if channel.table is None else self.place if channel.table is self.table else None
        self.faults += [fault for at, fault in channel.faults.items() if place in (None, at)]
        if channel.table is not None and not channel.rows and not channel.column.optional:
            text = f"{channel.column.heading} has no readings."
            self.faults.append(Message(text, channel.column.key, (channel.cell(None),), kind="missing"))
        value = channel.values if place is None else float(channel.values[place])
        if everywhere(np.isnan(value)):
            return None
        column = channel.column
        symbol = column.heading if " " not in column.heading else column.key
        quantity = _leaf(symbol, column.title, value, channel.unit, temperature=temperature)
        quantity.cells, quantity.rows = (channel.cell(place),), channel.rows if place is None else ()
        quantity.clock = column.kind == "clock"
        if instrument := self.rig.instruments.get(column.instrument):
            quantity.uncertainty = units.to_si(instrument.least_count, instrument.unit)
        return quantity

    def _dimension(self, name: str, *, temperature: bool) -> Quantity:
        dimension = self.rig.dimensions[name]
        symbol, label = dimension_names(name, dimension, self.fields)

        def leaf(symbol: str, value: float) -> Quantity:
            quantity = _leaf(symbol, label[:1].lower() + label[1:], value, dimension.unit, temperature=temperature)
            quantity.uncertainty = units.to_si(dimension.within, dimension.unit)
            return quantity

        if not isinstance(dimension.value, list):
            return leaf(symbol, dimension.value)
        members = tuple(leaf(member_symbol(symbol, n), value) for n, value in enumerate(dimension.value))
        for member, member_name in zip(members, dimension.names, strict=False):
            member.name = member_name
        whole = Quantity(symbol, label, stack(members), members[0].unit)
        whole.members = members
        return whole


def _leaf(symbol: str, label: str, value: Any, unit: str, *, temperature: bool) -> Quantity:
    return Quantity(symbol, label, units.to_si(value, unit, temperature=temperature), "°C" if temperature else unit)


def dimension_names(key: str, dimension: Dimension, fields: Mapping[str, Field[Any]]) -> tuple[str, str]:
    """Its symbol and label: its own, or else those of the input that it is."""
    known = fields.get(key)
    return dimension.symbol or (known.symbol if known else key), dimension.label or (known.label if known else key)


def scopes(readings: Readings, fields: Mapping[str, Field[Any]]) -> Iterator[Scope]:
    tables = [table for table in readings.rig.tables if table.use != "shared"]
    if not tables:
        yield Scope(readings, fields)
    for table in tables:
        places: list[int | None] = list(range(len(readings.rows[table.key])))
        if places and table.use != "each-row":
            places = places[-1:] if table.use == "last-row" else [None]
        for place in places:
            for variant in table.variants or [Variant()]:
                yield Scope(readings, fields, table, place, variant)
