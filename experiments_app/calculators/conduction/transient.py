"""A body heating or cooling in a fluid: the lumped method, and the one-term solution where that fails.

A logger's file has tens of thousands of rows, so nothing here loops over the readings.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from experiments_app.calculators.base import Calculator, Run
from experiments_app.calculators.conduction._one_term import FIRST_TERMS
from experiments_app.calculators.fluids import Air
from experiments_app.calculators.shared import grashof
from experiments_app.plots.exhibits import Axis, Curve, Exhibit, Remark, measured, plot, theory, worked
from experiments_app.working import (
    Expr,
    Inputs,
    Quantity,
    Working,
    choice,
    exp,
    intercept,
    ln,
    mean,
    number,
    numbers,
    optional,
    slope,
    sqrt,
    temperatures,
)
from experiments_app.working.figures import with_unit
from experiments_app.working.steps import Comparison

COEFFICIENT = "W/(m²·K)"
LEAST_THETA = 0.05 - 1e-12  # a reading at exactly 0.05 is kept, however the division rounds
MOST_STRAY = 0.1  # of the starting difference in temperature
LUMPED_BIOT = 0.1
LONG_CYLINDER = 3  # diameters
LEAST_RA, MOST_RA = 1e-6, 1e9
FIT_NOTE = "Readings with θ under 0.05 are left out: so near the fluid's temperature, ln θ is mostly noise."
SOURCE = "Churchill and Chu, for a long horizontal cylinder, with Ra from 10⁻⁶ to 10⁹; taken as good to 20%."


class Body(Inputs):
    shape = choice("Shape of the body", "cylinder", "sphere", "slab")
    diameter = optional(number("d", "Diameter of the body", "m"))
    thickness = optional(number("b", "Thickness of the slab", "m"))
    length = optional(number("L", "Length of the cylinder", "m"))
    k_solid = number("k", "Conductivity of the body", "W/(m·K)")
    density = number("ρ", "Density of the body", "kg/m³")
    cp_solid = number("c", "Specific heat of the body", "J/(kg·K)")
    medium = choice("Fluid round the body", "air", "liquid")
    time = numbers("t", "Time", "s", above=None, fewest=2)
    T_body = temperatures("T", "Temperature of the body", fewest=2, along="time")
    T_fluid = temperatures("T_fl", "Temperature of the fluid", spare=True)


class History:
    """The readings, as the time gone and the share of the starting difference that is left."""

    def __init__(self, work: Working, run: Body) -> None:
        self.t = _elapsed(work, run.time)
        self.T_inf = work.step("T_∞", "Mean temperature of the fluid", mean(run.T_fluid), "°C")
        self.T_0 = run.T_body.part(0, "T_0", "First reading of the body")
        start = self.T_0 - self.T_inf
        text = "The body starts at the fluid's temperature, so it has nothing to gain or lose. Check both channels."
        work.require(abs(start) > 0, run.T_body[0], text)
        self.theta = work.step("θ", "Dimensionless temperature", (run.T_body - self.T_inf) / start)
        text = "The fluid's temperature is not steady, but the method takes it as constant. Check its readings."
        work.warn_if(abs((run.T_fluid - self.T_inf) / start) > MOST_STRAY, run.T_fluid, text)
        text = "The body passes the fluid's temperature, which it cannot do. Check both thermocouples."
        work.warn_if(self.theta < -LEAST_THETA, run.T_body[int(np.argmin(self.theta.value))], text)

    def lumped_curve(self, decay: Expr) -> Expr:
        return self.T_inf + (self.T_0 - self.T_inf) * exp(-decay)


def calculate(work: Working, run: Body) -> None:
    r = _radius(work, run)
    L_c = work.result("L_c", "Characteristic length, V/A", _volume_over_area(run, r), "mm")
    history = History(work, run)
    tau = _time_constant(work, run, history)
    capacity = work.step("C", "Heat capacity per unit of surface", run.density * run.cp_solid * L_c, "J/(m²·K)")
    h = work.result("h", "Heat transfer coefficient, by the lumped method", capacity / tau, COEFFICIENT)
    Bi = work.result("Bi", "Biot number", h * L_c / run.k_solid)
    work.comparisons.append(Comparison(Bi, "the range of the lumped method", None, high=LUMPED_BIOT))
    alpha = work.step("α", "Thermal diffusivity", run.k_solid / (run.density * run.cp_solid), "m²/s")

    work.tabulate(run.time, run.T_body, history.theta)
    Fo = work.result("Fo", "Fourier number", alpha * history.t / L_c**2)
    work.result("T_model", "Temperature by the lumped model", history.lumped_curve(Bi * Fo), "°C", symbol="T_m")

    if work.because(Bi > LUMPED_BIOT, "the body is not at one temperature", "the body may be treated as one lump"):
        text = "The Biot number is over 0.1, so the lumped method does not hold, and its coefficient is too low."
        work.warn_if(True, run.k_solid, text, showing=Bi)
        _one_term(work, run, r, alpha, tau)
    if run.shape == "cylinder" and run.medium == "air" and run.diameter:
        h_theory = _correlation(work, run.diameter, run.T_body, history)
        tau_theory = work.step("τ_th", "Time constant by the correlation", capacity / h_theory, "s")
        curve = history.lumped_curve(history.t / tau_theory)
        work.result("T_theory", "Temperature by the correlation", curve, "°C", symbol="T_th")
        work.compare(h, h_theory, "the correlation for convection alone", factor=3)
        work.compare(tau, tau_theory, "the correlation for convection alone")


def _radius(work: Working, run: Body) -> Quantity:
    if run.shape == "slab":
        thickness = work.need(run.thickness, "thickness", "The thickness of the slab (thickness) is missing.")
        return work.step("r", "Half the thickness", thickness / 2, "mm")
    diameter = work.need(run.diameter, "diameter", f"The diameter of the {run.shape} (diameter) is missing.")
    return work.step("r", "Radius", diameter / 2, "mm")


def _volume_over_area(run: Body, r: Quantity) -> Expr:
    if run.shape == "cylinder":
        return r * run.length / (2 * (r + run.length)) if run.length else r / 2
    return r / 3 if run.shape == "sphere" else r


def _elapsed(work: Working, time: Quantity) -> Quantity:
    """A logger may stamp two rows alike, so only a step backwards is refused."""
    gaps = np.diff(time.value, prepend=-np.inf)
    closest = time[int(np.argmin(gaps))]
    work.require(gaps.min() >= 0, closest, "Time must increase from each reading to the next.")
    work.warn_if(gaps.min() == 0, closest, "Two readings have the same time. Check the times.")
    if time.value[0] == 0:
        return time
    return work.step("Δt", "Time since the first reading", time - time.part(0, "t_0", "Time of the first reading"), "s")


def _time_constant(work: Working, run: Body, history: History) -> Quantity:
    usable = history.theta >= LEAST_THETA
    text = "The body is all but at the fluid's temperature by the second reading. Read it more often."
    work.require(int(usable.mask.sum()) > 1, run.T_body, text)
    log = work.step("ln θ", "Logarithm of θ", ln(history.theta), when=usable).part(usable.mask)
    t = history.t.part(usable.mask)
    rate = work.step("m", "Slope of ln θ against time", slope(log, against=t), "1/s", note=FIT_NOTE)
    text = "The body does not move towards the fluid's temperature. Check the channels, and the order of the readings."
    work.require(rate < 0, run.T_body, text)

    stray = abs(history.theta - exp(intercept(log, against=t) + rate * history.t))
    text = "The readings do not follow one exponential curve. Check for a misread value, a late start or a draught."
    work.warn_if(stray > MOST_STRAY, run.T_body[int(np.argmax(stray.value))], text)
    return work.result("tau", "Time constant", 1 / abs(rate), "s", symbol="τ")


def _one_term(work: Working, run: Body, r: Quantity, alpha: Quantity, tau: Quantity) -> None:
    if run.shape == "cylinder" and run.length and run.diameter:
        slenderness = work.step("L/d", "Length in diameters", run.length / run.diameter)
        short = "heat through the ends counts, and the one-term solution does not apply"
        if not work.because(slenderness >= LONG_CYLINDER - 1e-9, "the cylinder may be taken as long", short):
            return
    term = FIRST_TERMS[run.shape]
    zeta = work.step("ζ", "First eigenvalue", r / sqrt(alpha * tau), note="It is an angle in radians.")
    too_fast = "no coefficient could make the body respond so fast"
    if not work.because(zeta < term.limit, "the one-term solution gives a coefficient", too_fast):
        text = "The body responds faster than conduction in it allows. Check its size and properties, and the times."
        work.warn_if(True, run.k_solid, text)
        return
    Bi_r = work.step("Bi_r", "Biot number on r, by the one-term solution", term.biot(zeta))
    label = "Heat transfer coefficient, by the one-term solution"
    work.result("h_one_term", label, Bi_r * run.k_solid / r, COEFFICIENT, symbol="h_1")


def _correlation(work: Working, d: Quantity, T_body: Quantity, history: History) -> Quantity:
    T_last = T_body.part(-1, "T_n", "Last reading of the body")
    T_s = work.step("T_s", "Mean surface temperature", mean(history.T_0, T_last), "°C")
    excess = work.step("ΔT", "Difference from the air", abs(T_s - history.T_inf), "K")
    T_f = work.step("T_f", "Film temperature", mean(T_s, history.T_inf), "°C")
    air = Air(work, T_f, tag="a")
    Gr = grashof(work, air, T_f, excess, d)
    Ra = work.result("Ra", "Rayleigh number", Gr * air.Pr)
    work.expect(Ra, LEAST_RA, MOST_RA, "The correlation is used outside its range, Ra from 10⁻⁶ to 10⁹.", d)
    F = work.step("F", "Prandtl number factor", (1 + (0.559 / air.Pr) ** (9 / 16)) ** (4 / 9))
    Nu = work.result("Nu", "Nusselt number", 0.36 + 0.518 * Ra ** (1 / 4) / F, note=SOURCE, scatter=0.2)
    return work.result("h_theory", "Coefficient by the correlation", Nu * air.k / d, COEFFICIENT, symbol="h_th")


def _models(run: Run[Body]) -> dict[str, Quantity]:
    found = {"lumped model": run["T_model"], "correlation": run.get("T_theory")}
    return {name: curve for name, curve in found.items() if curve}


def _temperatures(run: Run[Body]) -> Iterator[Curve]:
    yield measured("Measured", run.given.time, run.given.T_body, joined=False)
    for name, curve in _models(run).items():
        yield theory(f"By the {name}", run.given.time, curve, family="Measured" if name == "lumped model" else "")


def _logarithms(run: Run[Body]) -> Iterator[Curve]:
    fitted = np.isfinite(run["ln θ"].value)
    Fo, log = run["Fo"].part(fitted), run["ln θ"].part(fitted)
    yield worked(run.label, Fo, log, joined=False)
    yield theory(f"{run.label}, best line", Fo, intercept(log, against=Fo) - run["Bi"] * Fo, family=run.label)


def _last_reading(run: Run[Body]) -> str:
    def last(temperatures: Quantity) -> str:
        return with_unit(round(float(temperatures.value[-1]), 1), "°C")

    when = with_unit(run.given.time.value[-1], "s", 6)
    models = " and ".join(f"{last(curve)} by the {name}" for name, curve in _models(run).items())
    return f"At {when} the body read {last(run.given.T_body)}, against {models}."


def exhibits(runs: Sequence[Run[Body]]) -> Iterator[Exhibit]:
    for run in runs:
        name = f"{run.label}: " if len(runs) > 1 else ""
        yield plot(f"{name}Temperature against time", Axis("Time", "s"), Axis("Temperature", "°C"), _temperatures(run))
        yield Remark(name + _last_reading(run))
    lines = [curve for run in runs for curve in _logarithms(run)]
    yield plot("ln θ against Fourier number; the slope is −Bi", Axis("Fourier number"), Axis("ln θ"), lines)


CALCULATOR = Calculator("Transient conduction", Body, calculate, ("h", "h_one_term", "tau", "Bi"), exhibits)
