"""Seeded variants of benchmark cases, so that no tuning or figure rests on one file."""

from __future__ import annotations

import copy
import random
from collections.abc import Callable
from statistics import fmean
from typing import Any

Document = dict[str, Any]
Change = Callable[[Document], Document]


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


def is_native(case: Document) -> bool:
    return case.get("format") == "ucsolve-case"


def _scaled(value: Any, factor: float) -> Any:
    """A native cost in any of its forms: a number, a series, start costs, points or terms."""
    if isinstance(value, list):
        return [_scaled(item, factor) for item in value]
    if not isinstance(value, dict):
        return value * factor
    if "points" in value:
        return value | {"points": [[mw, cost * factor] for mw, cost in value["points"]]}
    terms = value.keys() & {"constant", "linear", "quadratic", "cost"}
    return value | {key: value[key] * factor for key in terms}


def other_native_day(case: Document, seed: int) -> Document:
    """A native case with each plant's costs moved by up to 5%, and the load by up to 3%.

    The load's change is drawn for each hour and is linear between, so short steps gain no jumps.
    """
    draw = random.Random(seed)
    case = copy.deepcopy(case)
    for plant in case["units"] + case.get("renewables", []):
        factor = draw.uniform(0.95, 1.05)
        for key in plant.keys() & {"cost", "startup_cost", "shutdown_cost", "cost_per_mwh"}:
            plant[key] = _scaled(plant[key], factor)
    periods = case["periods"]
    hours = [t * case.get("period_minutes", 60) / 60 for t in range(periods)]
    level = draw.uniform(0.98, 1.02)
    hourly = [1.0] + [level * draw.uniform(0.99, 1.01) for _ in range(int(hours[-1]) + 1)]
    factors = [hourly[int(h)] * (1 - h % 1) + hourly[int(h) + 1] * (h % 1) for h in hours]
    for place in (case, *case.get("buses", [])):
        if load := place.get("load_mw"):
            series = load if isinstance(load, list) else [load] * periods
            place["load_mw"] = [mw * factor for mw, factor in zip(series, factors, strict=True)]
    return case


def _with_series(case: Document, change: Callable[[list[float]], list[float]]) -> Document:
    """A native case with each of its series of numbers changed."""

    def changed(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: item if key == "points" else changed(item) for key, item in value.items()}
        if not isinstance(value, list):
            return value
        if len(value) == case["periods"] and isinstance(value[0], int | float):
            return change(value)
        return [changed(item) for item in value]

    return {key: changed(value) for key, value in case.items()}


def first_days(case: Document, days: int) -> Document:
    periods = round(days * 24 * 60 / case.get("period_minutes", 60))
    return _with_series(case, lambda series: series[:periods]) | {"periods": periods}


def hourly_average(case: Document) -> Document:
    steps = round(60 / case["period_minutes"])
    starts = range(0, case["periods"], steps)
    averaged = _with_series(case, lambda series: [fmean(series[t : t + steps]) for t in starts])
    return averaged | {"periods": len(starts), "period_minutes": 60}
