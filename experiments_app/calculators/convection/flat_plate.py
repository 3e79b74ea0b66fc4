"""The heat transfer coefficient and Nusselt number of a heated plate in the wall of an upright duct."""

from collections.abc import Iterator, Sequence

from experiments_app.calculators.base import Calculator, Run
from experiments_app.calculators.fluids import Air
from experiments_app.calculators.shared import grashof, log_mean
from experiments_app.plots.exhibits import Axis, Exhibit, plot, worked
from experiments_app.working import Inputs, Quantity, Working, mean, number, numbers, temperatures
from experiments_app.working.steps import Comparison

COEFFICIENT = "W/(m²·K)"
USUAL_H = {"free": (5.0, 25.0), "forced": (10.0, 200.0)}
FREE_NOTE = "McAdams, for laminar flow up a vertical plate, with Ra from 10⁴ to 10⁹; taken as good to 20%."
FORCED_NOTE = "Pohlhausen, for laminar flow along a plate, with Re up to 5 × 10⁵; taken as good to 20%."


class Plate(Inputs):
    area = number("A", "Area of the plate", "m²")
    length = number("L", "Length of the plate, along the flow", "m")
    power = number("Q", "Heat input", "W")
    air_velocity = number("u", "Air velocity", "m/s", least=0)
    position = numbers("y", "Position of the probe", "m", least=0)
    T_in = temperatures("T_i", "Inlet air temperature", along="position")
    T_surface = temperatures("T_w", "Surface temperature", along="position")
    T_probe = temperatures("T_p", "Probe temperature", along="position")


def calculate(work: Working, run: Plate) -> None:
    work.tabulate(run.position)
    work.result("surface_rise", "Rise of the surface above the inlet", run.T_surface - run.T_in, "K", symbol="ΔT_w")
    work.result("rise", "Rise of the probe above the inlet", run.T_probe - run.T_in, "K", symbol="ΔT_p")
    T_in = work.step("T_in", "Mean inlet temperature", mean(run.T_in), "°C")
    T_s = work.step("T_s", "Mean surface temperature", mean(run.T_surface), "°C")
    T_out = work.result("T_out", "Outlet temperature, the mean of the probe", mean(run.T_probe), "°C")

    inlet = work.step("ΔT_in", "Excess of the surface over the inlet air", T_s - T_in, "K")
    outlet = work.step("ΔT_out", "Excess of the surface over the outlet air", T_s - T_out, "K")
    work.require(inlet > 0, run.T_surface, "The plate must be hotter than the inlet air. Check the channels' order.")
    work.require(outlet > 0, run.T_probe, "The outlet air must be cooler than the plate. Check the channels' order.")
    work.warn_if(
        outlet - inlet > 0, run.T_probe, "The air leaves cooler than it enters. Check the probe and the inlet."
    )

    LMTD = work.result("LMTD", "Log-mean temperature difference", log_mean(work, inlet, outlet), "K", symbol="T_m")
    h = work.result("h", "Heat transfer coefficient", run.power / (run.area * LMTD), COEFFICIENT)
    k = work.report("k_air", Air(work, T_in, of="the inlet air").k)
    Nu = work.result("Nu", "Nusselt number", h * run.length / k)

    forced = work.because(run.air_velocity > 0, "the convection is forced", "the convection is free")
    _against_the_usual_range(work, h, "forced" if forced else "free")
    Nu_theory, h_theory = _correlation(work, run, T_s, T_in, inlet, forced=forced)
    work.compare(h, h_theory, "the correlation for convection alone")
    work.compare(Nu, Nu_theory, "the correlation for convection alone")


def _against_the_usual_range(work: Working, h: Quantity, mode: str) -> None:
    low, high = USUAL_H[mode]
    work.comparisons.append(Comparison(h, "the usual range for air", None, low, high))
    text = (
        f"The coefficient is outside the usual range for {mode} convection to air, {low:g} to {high:g} {COEFFICIENT}."
    )
    work.expect(h, low, high, f"{text} Check the plate's area, and that its temperature had settled.")


def _correlation(
    work: Working, run: Plate, T_s: Quantity, T_in: Quantity, excess: Quantity, *, forced: bool
) -> tuple[Quantity, Quantity]:
    """Nu and h for a plate that loses heat by convection alone."""
    T_f = work.step("T_f", "Film temperature", mean(T_s, T_in), "°C")
    air = Air(work, T_f, tag="f", of="air in the film")
    Gr = grashof(work, air, T_f, excess, run.length)
    if forced:
        Re = work.result("Re", "Reynolds number", run.air_velocity * run.length / air.nu)
        work.expect(Re, 0, 5e5, "The correlation is used outside its range, Re up to 5 × 10⁵.", run.air_velocity)
        slow = "The air is so slow that buoyancy matters (Gr exceeds Re²), and the correlation leaves that out."
        work.warn_if(Gr > Re**2, run.air_velocity, slow)
        formula, note = 0.664 * Re**0.5 * air.Pr ** (1 / 3), FORCED_NOTE
    else:
        Ra = work.result("Ra", "Rayleigh number", Gr * air.Pr)
        work.expect(Ra, 1e4, 1e9, "The correlation is used outside its range, Ra from 10⁴ to 10⁹.", run.length)
        formula, note = 0.59 * Ra ** (1 / 4), FREE_NOTE
    Nu = work.result("Nu_theory", "Nusselt number by the correlation", formula, symbol="Nu_th", note=note, scatter=0.2)
    h = Nu * air.k / run.length
    return Nu, work.result("h_theory", "Coefficient by the correlation", h, COEFFICIENT, symbol="h_th")


def exhibits(runs: Sequence[Run[Plate]]) -> Iterator[Exhibit]:
    curves = []
    for run in runs:
        order = run.given.position.value.argsort(kind="stable")
        curves.append(worked(run.label, run.given.position.part(order), run["rise"].part(order)))
    across = Axis("Position of the probe, from the far wall", "mm", from_zero=True)
    yield plot("Temperature rise of the air across the duct", across, Axis("Rise above the inlet", "K"), curves)


CALCULATOR = Calculator("Flat plate in a duct", Plate, calculate, ("h", "Nu"), exhibits)
