"""Check the values offered for a run against the calculator's fields, and give them their names."""

import operator
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

import numpy as np

from experiments_app.working.expr import Expr, Operation, Operator, Quantity, Value, anywhere, member_symbol
from experiments_app.working.figures import with_unit
from experiments_app.working.functions import mean, stack
from experiments_app.working.inputs import Field, Inputs
from experiments_app.working.messages import Message, RefusalError, about
from experiments_app.working.steps import Working
from experiments_app.working.units import CELSIUS

# None in a list is a faulty channel.
Offer: TypeAlias = Expr | Sequence[Expr | None] | str | bool
Given = TypeVar("Given", bound=Inputs)


def bind(kind: type[Given], offers: Mapping[str, Offer], work: Working) -> Given:
    """Whatever is worked from the instruments' readings becomes a step. Every fault is reported, not only the first."""
    fields = kind.fields()
    offers = _without_faulty(fields, offers)
    given = kind()
    faults: list[Message] = []
    for name, field in sorted(fields.items(), key=lambda item: bool(item[1].along)):
        try:
            partner = vars(given).get(field.along)
            setattr(given, name, _bind_one(name, field, offers.get(name), partner, work))
        except RefusalError as refusal:
            faults += [replace(message, of_one_input=True) for message in refusal.messages]
    if faults:
        raise RefusalError(*faults)
    return given


def _without_faulty(fields: Mapping[str, Field[Any]], offers: Mapping[str, Offer]) -> dict[str, Offer]:
    kept = dict(offers)
    for name, offer in offers.items():
        if not isinstance(offer, list) or all(item is not None for item in offer):
            continue
        if fields[name].kind == "list" and not fields[name].spare:
            raise RefusalError(about(name, f"{fields[name].label}: a channel marked faulty cannot be done without."))
        for other in (name, fields[name].along):
            if isinstance(items := kept.get(other), list) and len(items) == len(offer):
                kept[other] = [item for item, channel in zip(items, offer, strict=True) if channel is not None]
    return kept


def _bind_one(name: str, field: Field[Any], offer: Offer | None, partner: Quantity | None, work: Working) -> object:
    if offer is None or (isinstance(offer, list) and not offer):
        if field.required:
            work.refuse(name, f"{field.label} ({name}) is missing.")
        if field.default is None or field.kind in ("choice", "flag"):
            return field.default
        offer = Quantity(field.symbol, field.label, field.default, field.unit)
    if field.kind == "flag":
        return offer if isinstance(offer, bool) else offer == "yes"
    if field.kind == "choice":
        work.require(offer in field.options, name, f"{field.label} must be one of: {', '.join(field.options)}.")
        return offer
    if isinstance(offer, str | bool):
        work.refuse(name, f"{field.label} must be a number.")
    items = offer if isinstance(offer, Expr) else [item for item in offer if item is not None]
    quantity = _single(name, field, items, work) if field.kind == "number" else _list(name, field, items, partner, work)
    _check_bounds(field, quantity, work)
    return quantity


def _single(name: str, field: Field[Any], offer: Expr | list[Expr], work: Working) -> Quantity:
    if isinstance(offer, list) or offer.is_list:
        items = offer if isinstance(offer, list) else [offer]
        alone = len(items) == 1 and np.size(items[0].value) == 1
        work.require(alone or field.unit == CELSIUS, name, f"{field.label} takes one value, not a list.")
        offer = mean(*items)
    return _named(name, field, field.symbol, field.label, offer, work)


def _named(name: str, field: Field[Any], symbol: str, label: str, source: Expr, work: Working) -> Quantity:
    if isinstance(source, Quantity):
        quantity = Quantity(symbol, label, source, source.unit)
        quantity.members = source.members
    else:
        quantity = work.step(symbol, label, source, field.unit, reduction=True)
    quantity.field = name
    return quantity


def _list(name: str, field: Field[Any], offer: Expr | list[Expr], partner: Quantity | None, work: Working) -> Quantity:
    if isinstance(offer, Expr) and offer.is_list:
        quantity = _named(name, field, field.symbol, field.label, offer, work)
    elif isinstance(offer, Expr) and partner is not None:
        one = _named(name, field, field.symbol, field.label, offer, work)
        repeat = Operator("repeat", lambda value: np.full(len(partner), value), "alike")
        quantity = Quantity(field.symbol, field.label, Operation(repeat, one), one.unit)
    else:
        items = offer if isinstance(offer, list) else [offer]
        members = tuple(_member(name, field, index, item, work) for index, item in enumerate(items))
        quantity = Quantity(field.symbol, field.label, stack(members), members[0].unit)
        quantity.members, quantity.exact = members, all(member.exact for member in members)
    quantity.field = name
    work.require(len(quantity) >= field.fewest, quantity, f"{field.label} needs at least {field.fewest} values.")
    if partner is not None and len(partner) != len(quantity):
        counts = f"{len(quantity)} values, but {partner.label.lower()} has {len(partner)}"
        work.refuse(quantity, f"{field.label} has {counts}. The lists must be equally long.")
    return quantity


def _member(name: str, field: Field[Any], index: int, item: Expr, work: Working) -> Quantity:
    if isinstance(item, Quantity):
        member = _named(name, field, item.symbol, field.label, item, work)
        member.name = item.name
        return member
    return _named(name, field, member_symbol(field.symbol, index), f"{field.label} {index + 1}", item, work)


def _check_bounds(field: Field[Any], quantity: Quantity, work: Working) -> None:
    for broken, words in _breaches(field, quantity):
        if anywhere(broken):
            culprit = quantity[int(np.argmax(broken))] if quantity.is_list else quantity
            work.refuse(culprit, f"{field.label} {words}.")


def _breaches(field: Field[Any], quantity: Quantity) -> Iterator[tuple[Value, str]]:
    """Where the values break each of the field's rules, and the words for it."""
    values = quantity.value
    bounds = ((field.above, operator.le, "must be more than"), (field.least, operator.lt, "cannot be less than"),
              (field.most, operator.gt, "cannot be more than"))  # fmt: skip
    for bound, breaks, words in bounds:
        if bound is not None and anywhere(broken := breaks(values, bound)):
            yield broken, f"{words} {with_unit(bound, quantity.unit if bound == 0 else field.unit)}"
    if field.required:
        yield np.isnan(values), "has a gap: fill in every row, or take the row out"
    if field.whole:
        yield values != np.round(values), "must be a whole number"
    if field.rising:
        yield np.diff(np.atleast_1d(values), prepend=-np.inf) <= 0, "must increase from each value to the next"
