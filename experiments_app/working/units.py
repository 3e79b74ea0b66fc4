"""Units at the edges. Inside the engine every value is SI, with temperatures in °C and their differences in K."""

import re
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

CELSIUS = "°C"
ZERO_CELSIUS = 273.15
LONGEST_UNIT = 40

# Kelvin per degree, and the reading at 0 °C.
_SCALES = {CELSIUS: (1.0, 0.0), "K": (1.0, ZERO_CELSIUS), "°F": (5 / 9, 32.0)}
_SPELLINGS = {
    CELSIUS: "c oc 0c °c ºc ˚c ⁰c ℃ degc degreec degreesc celsius centigrade deg °",
    "°F": "f °f ºf ℉ degf degreef degreesf fahrenheit",
    "K": "k °k kelvin",
    "V": "v volt volts",
    "A": "a amp amps",
    "W": "w watt watts",
    "kW": "kw",
    "mV": "mv",
    "mA": "ma",
    "kPa": "kpa",
    "bar": "bar bars",
    "g": "g gm gms grams",
    "mL": "ml cc",
    "mL/s": "ml/s cc/s ml/sec cc/sec",
    "m/s": "m/s m/sec",
    "m": "m",
    "Pa": "pa",
    "kgf": "kgf",
    "kg/s": "kg/s kg/sec",
    "kg/h": "kg/h kg/hr",
    "L/s": "lps l/s l/sec",
    "W/m²": "w/m2 w/m² w/m^2",
    "kg": "kg kgs",
    "s": "s sec secs seconds",
    "min": "min mins minutes",
    "h": "h hr hrs hours",
    "L": "l lit ltr litres",
    "L/min": "lpm l/min lit/min",
    "L/h": "lph l/h l/hr",
    "rpm": "rpm",
    "mm": "mm mmh2o mmh₂o mmofwater mmwc",
    "cm": "cm cmh2o cmh₂o cmofwater cmwc",
    "mmHg": "mmhg mmofhg",
    "cmHg": "cmhg cmofhg",
    "kgf/cm²": "kg/cm2 kg/cm² kg/cm^2 kgf/cm2 kgf/cm² kgf/cm^2 kg/sqcm ksc",
}
_USUAL = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
# Pint counts a revolution as 2π, and reads "W/mK" as watts per millikelvin.
_FOR_PINT = (
    (r"\brpm\b", "(1/min)"),
    (r"\brev\b", "1"),
    (r"\bimp gal\b", "imperial_gallon"),
    (r"°C", "K"),
    (r"/(m[²2]?|kg)[ ·.-]?K$", r"/(\1*K)"),
    (r"\b([cm]?m|ft|in)([23])\b", r"\1^\2"),
)
_PLAUSIBLE = re.compile(r"(?:[^\W\d]|[ /·*()%°⁻]|\^-?\d(?:\.\d+)?(?![\d^])|(?<![\d^])[1-4](?![\d^]))+")
_SI_NAMES = (
    "m", "m²", "m³", "kg", "s", "K", "kg/s", "m³/s", "m/s", "W", "J", "J/kg", "kg/J", "Pa", "V", "A", "N", "rev/s",
    "W/m²", "J/m²", "J/(kg·K)", "kg/(m²·s)", "Pa/m", "K/m", "K/s", "W/K", "m²/s", "V/(W/m²)", "W/(m²·K)", "W/(m·K)",
)  # fmt: skip


class UnitError(ValueError):
    """A unit that is unknown, or that measures the wrong thing."""


@dataclass(frozen=True)
class Unit:
    scale: float
    dimension: Any
    base: str = field(default="K", compare=False)  # the same kind of quantity in SI base units


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def preload() -> None:
    """Load Pint now, so that no request waits for it."""
    si_name("mm")


def usual_spelling(text: str) -> str:
    """The unit as the product writes it: "deg C" is "°C"."""
    return _USUAL.get(re.sub(r"[\s.]", "", text).lower(), text.strip())


@lru_cache(maxsize=1024)
def lookup(text: str) -> Unit:
    name = usual_spelling(text)
    if name == "°F":
        return Unit(_SCALES[name][0], lookup("K").dimension)
    if name and (len(name) > LONGEST_UNIT or "**" in name or not _PLAUSIBLE.fullmatch(name)):
        raise UnitError(f"“{text[:LONGEST_UNIT]}” is not a known unit.")
    for pattern, replacement in _FOR_PINT:
        name = re.sub(pattern, replacement, name)
    try:
        base = _registry().Quantity(1.0, name).to_base_units()
        scale = float(f"{base.magnitude:.14g}")
    except Exception as error:  # Pint's parser raises many kinds
        raise UnitError(f"“{text}” is not a known unit.") from error
    if not 1e-15 < scale < 1e15:
        raise UnitError(f"“{text}” is not a known unit.")
    return Unit(scale, base.dimensionality, f"{base.units:~P}")


@lru_cache(maxsize=256)
def si_name(unit: str) -> str:
    """The unit in which the engine holds a value that is shown in `unit`."""
    found = lookup(unit)
    if found.scale == 1:
        return unit
    if not found.dimension:
        return ""
    for name in _SI_NAMES:
        if lookup(name).dimension == found.dimension:
            return name
    return found.base


def to_si(value: Any, unit: str, *, temperature: bool = False) -> Any:
    """`temperature` marks a point on the scale, which comes back in °C; otherwise degrees are a difference."""
    if temperature:
        scale, zero = _scale(unit)
        return (value - zero) * scale
    return value if unit in ("", CELSIUS, "K") else value * lookup(unit).scale


def from_si(value: Any, unit: str) -> Any:
    return value if unit in ("", CELSIUS, "K") else value / lookup(unit).scale


def is_unit(text: str) -> bool:
    try:
        return bool(text) and lookup(text) is not None
    except UnitError:
        return False


def same(unit: str, other: str) -> bool:
    """Whether a number means the same in both, however they are spelt."""
    unit, other = usual_spelling(unit), usual_spelling(other)
    return unit == other or (unit not in _SCALES and other not in _SCALES and lookup(unit) == lookup(other))


def is_temperature(unit: str) -> bool:
    return unit in (CELSIUS, "°F")


def require_alike(unit: str, wanted: str) -> None:
    if unit != wanted and lookup(unit).dimension != lookup(wanted).dimension:
        expected = f"a value in {wanted}" if wanted else "a plain number"
        raise UnitError(f"“{unit or 'no unit'}” is the wrong kind of unit for {expected}.")


def convert(value: Any, unit: str, wanted: str) -> Any:
    require_alike(unit, wanted)
    if is_temperature(wanted):
        scale, zero = _scale(wanted)
        return to_si(value, unit, temperature=True) / scale + zero
    return from_si(to_si(value, unit), wanted)


def _scale(unit: str) -> tuple[float, float]:
    try:
        return _SCALES.get(unit) or _SCALES[usual_spelling(unit)]
    except KeyError:
        raise UnitError(f"“{unit}” is not a unit of temperature: use °C, K or °F.") from None
