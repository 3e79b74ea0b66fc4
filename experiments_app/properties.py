"""Properties of air, water and steam from CoolProp, in SI with temperatures in °C."""

import math
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from experiments_app.working.expr import OutOfRangeError
from experiments_app.working.units import ZERO_CELSIUS

ATMOSPHERE = 101_325.0
_AIR_RANGE = (-100.0, 1500.0)
_WATER_RANGE = (0.0, 370.0)
_SATURATION_RANGE = (612.0, 21e6)
_TRIPLE_POINT = 0.01

_reading = threading.Lock()  # an AbstractState holds its last state, so one thread uses it at a time
_states: dict[str, Any] = {}


@dataclass(frozen=True)
class Fluid:
    """One phase at one state."""

    T: float
    p: float
    rho: float
    cp: float
    k: float
    mu: float
    h: float
    s: float

    @property
    def nu(self) -> float:
        return self.mu / self.rho

    @property
    def alpha(self) -> float:
        return self.k / (self.rho * self.cp)

    @property
    def Pr(self) -> float:
        return self.nu / self.alpha


@dataclass(frozen=True)
class Saturation:
    liquid: Fluid
    vapour: Fluid
    surface_tension: float

    @property
    def h_fg(self) -> float:
        return self.vapour.h - self.liquid.h

    @property
    def s_fg(self) -> float:
        return self.vapour.s - self.liquid.s


@dataclass(frozen=True)
class SteamState:
    T: float
    h: float
    s: float


@cache
def _coolprop() -> Any:
    """Without its superancillary tables CoolProp loads several times faster, but it says so on standard output."""
    os.environ.setdefault("COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY", "1")
    sys.stdout.flush()
    kept = os.dup(1)
    try:
        with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), 1)
            from CoolProp import CoolProp

            CoolProp.AbstractState("HEOS", "Water")
    finally:
        os.dup2(kept, 1)
        os.close(kept)
    return CoolProp


def preload() -> None:
    """Load CoolProp and its two fluids now, so that no request waits for them."""
    air(20.0)
    saturation_at_pressure(ATMOSPHERE)


@contextmanager
def _state(fluid: str, pair: str, first: float, second: float) -> Iterator[Any]:
    with _reading:
        if fluid not in _states:
            _states[fluid] = _coolprop().AbstractState("HEOS", fluid)
        try:
            _states[fluid].update(getattr(_coolprop(), f"{pair}_INPUTS"), first, second)
        except ValueError as error:
            del _states[fluid]  # a failed update can leave a phase imposed
            raise OutOfRangeError(f"the tables have no such state of {fluid.lower()}") from error
        yield _states[fluid]


def _fluid(state: Any) -> Fluid:
    transport = (state.cpmass(), state.conductivity(), state.viscosity())
    return Fluid(state.T() - ZERO_CELSIUS, state.p(), state.rhomass(), *transport, state.hmass(), state.smass())


def _within(value: float, bounds: tuple[float, float], what: str, unit: str, scale: float = 1) -> None:
    if not (math.isfinite(value) and bounds[0] <= value <= bounds[1]):
        raise OutOfRangeError(f"the tables for {what} run from {bounds[0] / scale:g} to {bounds[1] / scale:g} {unit}")


@lru_cache(maxsize=4096)
def air(T: float, p: float = ATMOSPHERE) -> Fluid:
    _within(T, _AIR_RANGE, "air", "°C")
    _within(p, (1e3, 1e7), "air", "bar", 1e5)
    with _state("Air", "PT", p, T + ZERO_CELSIUS) as state:
        return _fluid(state)


@lru_cache(maxsize=4096)
def saturation_at_temperature(T: float) -> Saturation:
    """Liquid water is always taken from here: at 1 atm, water just over 100 °C would come back as vapour."""
    _within(T, _WATER_RANGE, "water", "°C")
    absolute = max(T, _TRIPLE_POINT) + ZERO_CELSIUS
    with _state("Water", "QT", 1, absolute) as state:
        vapour = _fluid(state)
    with _state("Water", "QT", 0, absolute) as liquid:
        return Saturation(_fluid(liquid), vapour, liquid.surface_tension())


@lru_cache(maxsize=1024)
def saturation_at_pressure(p: float) -> Saturation:
    _within(p, _SATURATION_RANGE, "saturated steam", "bar absolute", 1e5)
    with _state("Water", "PQ", p, 0) as state:
        boiling = state.T() - ZERO_CELSIUS
    return saturation_at_temperature(boiling)


@lru_cache(maxsize=1024)
def superheated(p: float, T: float) -> Fluid:
    """Steam at or above its saturation temperature."""
    dry = saturation_at_pressure(p).vapour
    _within(T, (-ZERO_CELSIUS, 1500.0), "steam", "°C")
    if T < dry.T - 0.01:
        raise OutOfRangeError("the steam is below its saturation temperature, so it is not superheated")
    if T < dry.T + 0.01:
        return dry
    with _state("Water", "PT", p, T + ZERO_CELSIUS) as state:
        return _fluid(state)


@lru_cache(maxsize=1024)
def steam_at_enthalpy(p: float, h: float) -> SteamState:
    _within(h, (0.0, 6e6), "steam", "kJ/kg", 1e3)
    return _steam(p, "HmassP", h, p)


@lru_cache(maxsize=1024)
def steam_at_entropy(p: float, s: float) -> SteamState:
    _within(s, (0.0, 12e3), "steam", "kJ/(kg·K)", 1e3)
    return _steam(p, "PSmass", p, s)


def _steam(p: float, pair: str, first: float, second: float) -> SteamState:
    _within(p, _SATURATION_RANGE, "steam", "bar absolute", 1e5)
    with _state("Water", pair, first, second) as state:
        return SteamState(state.T() - ZERO_CELSIUS, state.hmass(), state.smass())
