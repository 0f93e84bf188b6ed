"""Seeded variants of benchmark cases, so that no tuning or figure rests on one file."""

from __future__ import annotations

import copy
import random
from collections.abc import Callable
from typing import Any

Document = dict[str, Any]


def other_fleet(case: Document, seed: int) -> Document:
    """A native case with other counts and loads, and an initial state of its own for each unit."""
    draw = random.Random(seed)
    capacity = sum(unit["max_mw"] * unit.get("count", 1) for unit in case["units"])
    first_share = case["load_mw"][0] / capacity
    units = []
    for kind in case["units"]:
        count = max(1, round(kind.get("count", 1) * draw.uniform(0.7, 1.3)))
        large = kind["max_mw"] >= capacity / sum(u.get("count", 1) for u in case["units"])
        for number in range(count):
            unit = {key: value for key, value in kind.items() if key != "count"}
            unit["name"] = f"{kind['name']}-{number + 1}"
            if draw.random() < (0.95 if large else 0.4):
                share = min(1.0, draw.uniform(first_share - 0.15, first_share + 0.3))
                output = max(kind["min_mw"], round(share * kind["max_mw"], 1))
                unit["initial"] = {"on": True, "hours": draw.randint(1, 12), "mw": output}
            else:
                unit["initial"] = {"on": False, "hours": draw.randint(1, 12)}
            units.append(unit)
    scale = sum(unit["max_mw"] for unit in units) / capacity * draw.uniform(0.93, 1.0)
    load = [round(mw * scale * draw.uniform(0.985, 1.015), 2) for mw in case["load_mw"]]
    return case | {"units": units, "load_mw": load}


def _scale_costs(unit: Document, factor: float) -> None:
    for entry in unit["piecewise_production"] + unit["startup"]:
        entry["cost"] *= factor


def other_day(case: Document, seed: int) -> Document:
    """A pglib-uc case with each cost moved by up to 5%, and the load by up to 3%."""
    draw = random.Random(seed)
    case = copy.deepcopy(case)
    for unit in case["thermal_generators"].values():
        _scale_costs(unit, draw.uniform(0.95, 1.05))
    level = draw.uniform(0.98, 1.02)
    case["demand"] = [case["demand"][0]] + [
        mw * level * draw.uniform(0.99, 1.01) for mw in case["demand"][1:]
    ]
    return case


def _change_series(case: Document, change: Callable[[list[float]], list[float]]) -> None:
    for key in ("demand", "reserves"):
        case[key] = change(case[key])
    for source in case["renewable_generators"].values():
        for key in ("power_output_minimum", "power_output_maximum"):
            source[key] = change(source[key])


def more_units(case: Document, times: int) -> Document:
    """A pglib-uc case with `times` copies of each unit, each at a cost of its own."""
    draw = random.Random(times)
    case = copy.deepcopy(case)
    units = {}
    for name, unit in case["thermal_generators"].items():
        for number in range(times):
            units[f"{name}-{number}"] = twin = copy.deepcopy(unit)
            _scale_costs(twin, draw.uniform(0.98, 1.02))
    case["thermal_generators"] = units
    _change_series(case, lambda series: [times * mw for mw in series])
    return case


def longer(case: Document, periods: int) -> Document:
    """A pglib-uc case whose last day repeats, at levels up to 3% apart, to fill `periods`."""
    draw = random.Random(periods)
    case = copy.deepcopy(case)
    known = case["time_periods"]
    levels = [draw.uniform(0.97, 1.0) for _ in range(periods // 24 + 1)]
    _change_series(
        case,
        lambda series: (
            series + [series[known - 24 + t % 24] * levels[t // 24] for t in range(periods - known)]
        ),
    )
    case["time_periods"] = periods
    return case
