"""Whether the runs of one case can all be right."""

from __future__ import annotations

import math

from measure import OUTSIDE_PEERS, Run
from suite import Entry


def faults(entry: Entry, runs: dict[str, Run]) -> list[str]:
    """Our own solvers must pass the checker, and agree with the reference and with every peer."""
    costs = [run.cost for run in runs.values() if run.cost is not None]
    bounds = [run.bound for run in runs.values() if run.bound is not None]
    if entry.known:
        bounds.append(entry.known[0])
        costs += [entry.known[1]] if math.isfinite(entry.known[1]) else []
    found = [
        f"{solver}'s schedule breaks a rule"
        for solver, run in runs.items()
        if run.rejected and solver not in OUTSIDE_PEERS
    ]
    if costs and bounds and max(bounds) > min(costs) + 1e-6 * abs(min(costs)):
        found.append(f"the bound {max(bounds)} is above the cost {min(costs)}")
    found += [
        f"{solver} calls it infeasible, but there is a schedule"
        for solver, run in runs.items()
        if run.infeasible and costs
    ]
    return [f"{entry.label}: {fault}." for fault in found]


def verdict(found: list[str]) -> int:
    """Prints the faults, and gives the exit status."""
    print("\n".join(found) or "Every bound and cost is consistent.")
    return 1 if found else 0
