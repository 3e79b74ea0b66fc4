"""Property look-ups as steps. Each appears in the working when a formula first uses it, and only then.

`tag` tells apart the symbols of two states in one run: the density of `Water(work, T, tag="h")` is ρ_h.
"""

import math
from collections.abc import Callable
from operator import attrgetter
from typing import ClassVar

import numpy as np

from experiments_app import properties
from experiments_app.working import Expr, Quantity, Working
from experiments_app.working.expr import Operation, Operator, Value


class _Property:
    def __init__(self, symbol: str, label: str, unit: str, path: str) -> None:
        self.symbol, self.label, self.unit, self.read = symbol, label, unit, attrgetter(path)

    def __get__(self, state: "_State", owner: type) -> Quantity:
        symbol = f"{self.symbol}{',' if '_' in self.symbol else '_'}{state.tag}" if state.tag else self.symbol
        if self not in state.found:
            lookup = Operator(state.table, self._reader(state), "lookup", takes=state.takes, gives=self.unit)
            label = self.label.format(state.of or state.substance)
            state.found[self] = state.work.step(symbol, label, Operation(lookup, *state.at), self.unit)
        return state.found[self]

    def _reader(self, state: "_State") -> Callable[..., Value]:
        find = type(state).find

        def one(*values: float) -> float:
            return float(self.read(find(*values))) if all(map(math.isfinite, values)) else math.nan

        def each(*values: Value) -> Value:
            if not any(isinstance(value, np.ndarray) for value in values):
                return one(*values)
            if len(values) > 1:
                return np.vectorize(one, otypes=[float])(*values)
            distinct, places = np.unique(np.round(values[0], 2), return_inverse=True)  # a long log has few values
            return np.array([one(float(value)) for value in distinct])[places]

        return each


class _State:
    table: ClassVar[str]
    substance: ClassVar[str]
    takes: ClassVar[tuple[str, ...]]
    find: ClassVar[Callable[..., object]]

    def __init__(self, work: Working, *at: Expr, tag: str = "", of: str = "") -> None:
        """`of` names the substance in the steps' labels: "the hot water"."""
        self.work, self.at, self.tag, self.of = work, at, tag, of
        self.found: dict[_Property, Quantity] = {}


class Air(_State):
    """At a temperature and one atmosphere."""

    table, substance, takes, find = "air table", "air", ("°C",), properties.air
    rho = _Property("ρ", "Density of {}", "kg/m³", "rho")
    cp = _Property("c_p", "Specific heat of {}", "J/(kg·K)", "cp")
    k = _Property("k", "Conductivity of {}", "W/(m·K)", "k")
    mu = _Property("μ", "Viscosity of {}", "Pa·s", "mu")
    nu = _Property("ν", "Kinematic viscosity of {}", "m²/s", "nu")
    Pr = _Property("Pr", "Prandtl number of {}", "", "Pr")


class Water(_State):
    """On the saturation line, at a temperature."""

    table, substance, takes, find = "water table", "water", ("°C",), properties.saturation_at_temperature
    rho = _Property("ρ", "Density of {}", "kg/m³", "liquid.rho")
    cp = _Property("c_p", "Specific heat of {}", "J/(kg·K)", "liquid.cp")
    k = _Property("k", "Conductivity of {}", "W/(m·K)", "liquid.k")
    mu = _Property("μ", "Viscosity of {}", "Pa·s", "liquid.mu")
    Pr = _Property("Pr", "Prandtl number of {}", "", "liquid.Pr")
    h_f = _Property("h_f", "Enthalpy of {}", "kJ/kg", "liquid.h")
    h_fg = _Property("h_fg", "Latent heat of {}", "kJ/kg", "h_fg")
    p_sat = _Property("p_sat", "Saturation pressure of {}", "kPa", "liquid.p")
    rho_g = _Property("ρ_g", "Density of the vapour of {}", "kg/m³", "vapour.rho")
    surface_tension = _Property("σ_s", "Surface tension of {}", "N/m", "surface_tension")


class SaturatedSteam(_State):
    """At an absolute pressure."""

    table, substance, takes, find = "steam table", "the steam", ("bar",), properties.saturation_at_pressure
    T_sat = _Property("T_sat", "Saturation temperature of {}", "°C", "liquid.T")
    h_f = _Property("h_f", "Liquid enthalpy of {}", "kJ/kg", "liquid.h")
    h_fg = _Property("h_fg", "Latent heat of {}", "kJ/kg", "h_fg")
    h_g = _Property("h_g", "Dry saturated enthalpy of {}", "kJ/kg", "vapour.h")
    s_f = _Property("s_f", "Liquid entropy of {}", "kJ/(kg·K)", "liquid.s")
    s_fg = _Property("s_fg", "Entropy of evaporation of {}", "kJ/(kg·K)", "s_fg")
    s_g = _Property("s_g", "Dry saturated entropy of {}", "kJ/(kg·K)", "vapour.s")


class SuperheatedSteam(_State):
    """At an absolute pressure and a temperature."""

    table, substance, takes, find = "superheat table", "the steam", ("bar", "°C"), properties.superheated
    h = _Property("h", "Enthalpy of {}", "kJ/kg", "h")
    s = _Property("s", "Entropy of {}", "kJ/(kg·K)", "s")


class SteamAtEnthalpy(_State):
    """At an absolute pressure and an enthalpy, wet or superheated."""

    table, substance, takes, find = "Mollier chart", "the steam", ("bar", "kJ/kg"), properties.steam_at_enthalpy
    s = _Property("s", "Entropy of {}", "kJ/(kg·K)", "s")


class SteamAtEntropy(_State):
    """At an absolute pressure and an entropy, wet or superheated."""

    table, substance, takes, find = "Mollier chart", "the steam", ("bar", "kJ/(kg·K)"), properties.steam_at_entropy
    h = _Property("h", "Enthalpy of {}", "kJ/kg", "h")
