from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import astuple, dataclass

from ucsolve import _core


@dataclass(frozen=True)
class UnitLimits:
    """A unit's limits in MW, with its ramps and its minimum up time by the period."""

    min_mw: float
    max_mw: float
    ramp_up: float = math.inf
    ramp_down: float = math.inf
    startup_limit: float = math.inf
    shutdown_limit: float = math.inf
    min_up: int = 1


@dataclass(frozen=True)
class Cut:
    """The row: sum of output[t] * x[t] <= sum of on[t] * y[t]. Periods count from 0."""

    family: str
    """prop1 to prop6, prop9 or prop11: see docs/inequalities.md."""
    forward: bool
    """It looks at later stops, not at earlier starts."""
    period: int
    output: dict[int, float]
    on: dict[int, float]
    violation: float
    """In MW."""


def separate_cuts(
    unit: UnitLimits, output: Iterable[float], on: Iterable[float], tolerance: float = 1e-6
) -> list[Cut]:
    """The most violated row of each family, direction and period, at a point of your own model."""
    found = _core.separate(astuple(unit), list(map(float, output)), list(map(float, on)), tolerance)
    return [Cut(*cut) for cut in found]
