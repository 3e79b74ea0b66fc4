"""Rounding for display. Nothing else in the engine rounds."""

import math
from functools import lru_cache

from experiments_app.working import units

DASH = "—"
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_RAISED)


@lru_cache(maxsize=4096)  # a working shows each of its values several times
def significant(value: float, digits: int = 4, *, trim: bool = True) -> str:
    """`value` to so many figures, as 509.3 or 1.365×10⁻⁵. `trim` drops zeros after the point."""
    if not math.isfinite(value):
        return DASH
    if value == 0:
        return "0"
    mantissa, power = f"{value:.{digits - 1}e}".split("e")
    exponent = int(power)
    if -3 <= exponent < 6:
        return fixed(float(f"{mantissa}e{power}"), max(digits - 1 - exponent, 0), trim=trim)
    return f"{fixed(float(mantissa), digits - 1, trim=trim)}×{power_of_ten(exponent)}"


def fixed(value: float, places: int, *, trim: bool) -> str:
    text = f"{value:z.{places}f}"
    if trim and "." in text:
        text = text.rstrip("0").rstrip(".")
    return text.replace("-", "−")


def in_unit(si_value: float, unit: str, digits: int = 4, *, trim: bool = True) -> str:
    """An SI value as a number of `unit`. Temperatures go by decimal places, as a thermometer does."""
    value = units.from_si(si_value, unit)
    if unit in (units.CELSIUS, "K") and abs(value) < 1e4:
        return fixed(value, 2 if trim or (unit == "K" and abs(value) < 100) else 1, trim=trim)
    return significant(value, digits, trim=trim)


def with_unit(si_value: float, unit: str, digits: int = 4) -> str:
    number = in_unit(si_value, unit, digits)
    return number if number == DASH else f"{number} {unit}".strip()


def plus_minus(si_value: float, uncertainty: float, unit: str) -> str:
    """The uncertainty to two figures, and the value to the same place: 5.65 ± 0.31."""
    value, spread = units.from_si(si_value, unit), units.from_si(uncertainty, unit)
    if spread <= abs(value) * 1e-9:
        return significant(value)
    exponent = math.floor(math.log10(max(abs(value), spread)))
    place = max(math.floor(math.log10(spread)) - 1, exponent - 3)
    shift = 0 if -3 <= exponent < 6 else exponent
    pair = " ± ".join(
        fixed(round(number, -place) / 10.0**shift, max(shift - place, 0), trim=False)
        for number in (value, max(spread, 10.0**place))
    )
    return f"({pair})×{power_of_ten(shift)}" if shift else pair


def time_of_day(seconds: float) -> str:
    if not math.isfinite(seconds):
        return DASH
    minutes, second = divmod(round(seconds), 60)
    return f"{minutes // 60 % 24}:{minutes % 60:02}" + (f":{second:02}" if second else "")
