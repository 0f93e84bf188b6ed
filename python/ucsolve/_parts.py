"""A case's scenarios in parts that are evaluated apart, and the parts' results as one."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Mapping
from typing import Any

_MOST_PARTS = 64
_MOST_IN_A_PART = 50
_MOST_REASONS = 100
_WORST_FIRST = ("infeasible", "unknown", "feasible", "optimal")


def split(case: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """Cases by name. They do not depend on the workers, so a later run finds the same ones."""
    scenarios = [
        {key: value for key, value in scenario.items() if key != "probability"}
        for scenario in case["scenarios"]
    ]
    size = min(_MOST_IN_A_PART, math.ceil(len(scenarios) / _MOST_PARTS))
    return {
        f"scenarios {first + 1} to {min(first + size, len(scenarios))}": {
            **case,
            "scenarios": scenarios[first : first + size],
        }
        for first in range(0, len(scenarios), size)
    }


def join(case: Mapping[str, Any], texts: Iterable[str], seconds: float) -> str:
    """The result that one evaluation of the whole case gives."""
    parts = [json.loads(text) for text in texts]
    worst = min(parts, key=lambda part: _WORST_FIRST.index(part["status"]))
    scenarios = {name: own for part in parts for name, own in part["scenarios"].items()}
    weights = {each["name"]: each.get("probability", 1) for each in case["scenarios"]}
    total = math.fsum(weights.values())
    for name, own in scenarios.items():
        own["probability"] = weights[name] / total

    def expected(key: str) -> float | None:
        likely = [own for own in scenarios.values() if own["probability"] > 0]
        if "units" not in worst or any(own[key] is None for own in likely):
            return None
        return math.fsum(own["probability"] * own[key] for own in likely)

    kept = ("format", "version", "status", "stopped_by", "trouble", "start_time", "times")
    whole = {key: worst[key] for key in kept if key in worst}
    cost, bound, gap = expected("cost"), expected("bound"), None
    if cost is not None and bound is not None:
        bound = min(bound, cost)
        gap = (cost - bound) / abs(cost) if cost else None
    whole.update(cost=cost, bound=bound, gap=gap, seconds=seconds, first_schedule_seconds=None)
    if reasons := [reason for part in parts for reason in part.get("diagnosis", [])]:
        whole["diagnosis"] = reasons[:_MOST_REASONS]
    if "units" in worst:
        whole["units"] = {
            name: {"on": [*map(max, zip(*(p["units"][name]["on"] for p in parts), strict=True))]}
            for name in worst["units"]
        }
    return json.dumps({**whole, "scenarios": scenarios})
