"""Inputs and formulas that experiments on several topics have in common."""

from experiments_app.calculators.fluids import Air
from experiments_app.working import (
    Condition,
    Expr,
    Inputs,
    Quantity,
    Working,
    g,
    kelvin,
    ln,
    mean,
    number,
    optional,
    pi,
)


class Heated(Inputs):
    """A rig with an electric heater, read on a voltmeter and ammeter or on a wattmeter."""

    voltage = optional(number("V", "Voltage", "V"))
    current = optional(number("I", "Current", "A"))
    power = optional(number("P", "Power", "W"))


def electric_power(
    work: Working, voltage: Quantity | None, current: Quantity | None, power: Quantity | None, suffix: str = ""
) -> Expr:
    """V × I, or the power given in their place. `suffix` ends the inputs' names, as in power_black."""
    if power is not None:
        work.require(not (voltage and current), power, f"Give power{suffix} or the voltage and current, not both.")
        return power
    missing = f"is missing. Give voltage{suffix} and current{suffix}, or power{suffix}."
    volts = work.need(voltage, f"voltage{suffix}", f"The voltage {missing}")
    return volts * work.need(current, f"current{suffix}", f"The current {missing}")


def heat_input(work: Working, run: Heated) -> Expr:
    return electric_power(work, run.voltage, run.current, run.power)


def circle_area(diameter: Expr) -> Expr:
    return pi * diameter**2 / 4


def grashof(
    work: Working,
    air: Air,
    T_f: Quantity,
    excess: Quantity,
    size: Quantity,
    *,
    local: bool = False,
    when: Condition | bool = True,
) -> Quantity:
    """β of air at the film temperature, then Gr on a height or a diameter. `local` is for a list of heights."""
    x, where = ("_x", " at height x") if local else ("", "")
    beta = work.step(f"β{x}", f"Expansion coefficient of air{where}", 1 / kelvin(T_f), "1/K")
    return work.step(f"Gr{x}", f"Grashof number{where}", g * beta * excess * size**3 / air.nu**2, when=when)


def log_mean(work: Working, first: Expr, second: Expr) -> Expr:
    """The log-mean of two positive temperature differences. Equal ones are their own mean."""
    if abs(first.value - second.value) < 1e-9:
        work.because(abs(first - second) < 0.001, "the end differences are equal, and the LMTD is that difference")
        return mean(first, second)
    return (first - second) / ln(first / second)


def log_mean_result(work: Working, first: Expr, second: Expr) -> Quantity:
    LMTD = work.result("LMTD", "Log-mean temperature difference", log_mean(work, first, second), "K")
    work.compare(LMTD, mean(first, second), "the arithmetic mean of the end differences")
    return LMTD
