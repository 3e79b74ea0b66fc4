"""A scheme as plain values, for a course file. It goes by the model's fields, so a new one travels unasked."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Annotated, Any

import pydantic
from django.core.exceptions import ValidationError
from django.db import models

from experiments_app.models import Course
from experiments_app.rigs.spec import Part
from grading_app.models import Scheme
from grading_app.models.schemes import Basis
from grading_app.services.schemes import LONGEST_LABEL, MOST_PARTS, RANGES, disagreements, repeated_label

_LAST_VERSION = 99_999


class _Component(Part):
    key: Annotated[str, pydantic.StringConstraints(pattern=r"^[\w-]{1,60}$")]
    label: Annotated[str, pydantic.StringConstraints(pattern=r"\S", max_length=LONGEST_LABEL)]
    maximum: Annotated[str, pydantic.StringConstraints(pattern=r"^[0-9]{1,3}(\.[0-9]{1,2})?$")]
    basis: Basis


def _fields() -> dict[str, "models.Field[Any, Any]"]:
    """The version goes too: a new component's key is made from it, and must not be one that is in use."""
    return {field.name: field for field in Scheme._meta.fields if not field.is_relation and not field.primary_key}


def values_of(course: Course) -> dict[str, Any]:
    scheme = Scheme.of(course)
    values = {name: getattr(scheme, name) for name in _fields()}
    return {name: f"{value.normalize():f}" if isinstance(value, Decimal) else value for name, value in values.items()}


def create(course: Course, values: Mapping[str, Any]) -> None:
    """What an older file lacks takes its default."""
    Scheme.objects.create(course=course, **_typed(values))


def _written(value: Any) -> Any:
    """So that 0.1 is exactly a tenth, and 8.0 is a whole number."""
    return str(value).removesuffix(".0") if isinstance(value, float) else value


def _typed(values: Mapping[str, Any]) -> dict[str, Any]:
    written = {name: _written(value) for name, value in values.items()}
    return {name: field.to_python(written.get(name, field.get_default())) for name, field in _fields().items()}


def problems(values: Mapping[str, Any]) -> list[str]:
    """By the rules of the scheme's form."""
    return list(_each_alone(values)) or [f"{name}: {why}" for name, why in disagreements(_typed(values))]


def _each_alone(values: Mapping[str, Any]) -> Iterator[str]:
    fields = _fields()
    for name, value in values.items():
        if name not in fields:
            yield f"This Heatlab has no rule called “{name}”. The file may come from a newer one."
        elif problem := _components(value) if name == "components" else _rule(fields[name], value):
            yield f"{name}: {problem}"


def _rule(field: "models.Field[Any, Any]", value: Any) -> str:
    if isinstance(field, models.JSONField):
        return "" if type(value) is type(field.get_default()) else "It is not of the right kind."
    if isinstance(value, list | dict):
        return "It must be a single value."
    if value is None or value == "":
        return "" if value == field.get_default() else "It cannot be blank."
    try:
        value = field.clean(str(_written(value)), None)
    except ValidationError as error:
        return " ".join(error.messages)
    return _out_of_range(field.name, value) if isinstance(value, Decimal | int) else ""


def _out_of_range(name: str, figure: Decimal | int) -> str:
    least, most = RANGES.get(name, (0, _LAST_VERSION))
    return "" if least <= figure <= most else f"It must be from {least} to {most}."


def _components(value: Any) -> str:
    if not isinstance(value, list) or not 1 <= len(value) <= MOST_PARTS:
        return f"There must be from 1 to {MOST_PARTS}."
    try:
        parts = [_Component.model_validate(part) for part in value]
    except pydantic.ValidationError:
        return f"Each needs just a key, a label of up to {LONGEST_LABEL} characters, a maximum as text, and a basis."
    if len({part.key for part in parts}) < len(parts):
        return "Two have the same key."
    for part in parts:
        if why := _out_of_range("maximum", Decimal(part.maximum)):
            return f"The maximum of {part.label}: {why}"
    return repeated_label([part.label for part in parts])
