"""The film of air on a hot surface, and the buoyancy that lifts it."""

from experiments_app.calculators.fluids import Air
from experiments_app.calculators.shared import grashof
from experiments_app.working import Quantity, Working, mean


def film(work: Working, T_s: Quantity, T_a: Quantity, *, local: bool = False) -> tuple[Air, Quantity]:
    """The air halfway between surface and fluid, and its temperature. `local` is for a list of heights."""
    where = " at height x" if local else ""
    T_f = work.step("T_f,x" if local else "T_f", f"Film temperature{where}", mean(T_s, T_a), "°C")
    return Air(work, T_f, tag="x" if local else "", of=f"air{where}"), T_f


def buoyancy(
    work: Working, size: Quantity, T_s: Quantity, T_a: Quantity, excess: Quantity, *, local: bool = False
) -> tuple[Air, Quantity, Quantity]:
    """The air in the film, and Gr and Ra on a height or a diameter."""
    x, where = ("_x", " at height x") if local else ("", "")
    air, T_f = film(work, T_s, T_a, local=local)
    Gr = grashof(work, air, T_f, excess, size, local=local, when=excess > 0)
    return air, Gr, work.step(f"Ra{x}", f"Rayleigh number{where}", Gr * air.Pr)
