"""Fills a network's result tables as n.optimize() does."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ucsolve.pypsa._draft import Solution
from ucsolve.pypsa._tables import CAPACITIES, Array, Horizon, Table


def fill(
    network: Any, horizon: Horizon, solutions: Sequence[Solution], weights: Array, objective: float
) -> None:
    """There is a solution for each scenario. As PyPSA's do, its prices carry its weight."""
    parts: defaultdict[tuple[str, str], list[tuple[Table, Array]]] = defaultdict(list)
    for solution, weight in zip(solutions, weights, strict=True):
        for table, attribute, values in solution.tables:
            weighted = values * weight if attribute == "marginal_price" else values
            parts[table.kind, attribute].append((table, weighted))
        for table, prices in solution.shadow_prices:
            static = network.components[table.kind].static
            static.iloc[table.rows, static.columns.get_loc("mu")] = prices * weight
    for (kind, attribute), found in parts.items():
        _set_series(network.components[kind], attribute, horizon, found)

    old_prices = network.components["Bus"].dynamic["marginal_price"]
    if ("Bus", "marginal_price") not in parts and not old_prices.empty:
        old_prices.loc[horizon.snapshots] = np.nan
    _set_dependent_values(network)
    network._objective, network._objective_constant = objective, 0.0


def _set_series(
    component: Any, attribute: str, horizon: Horizon, parts: Sequence[tuple[Table, Array]]
) -> None:
    """Other snapshots keep what they have, and all that has no value is 0."""
    names, old = component.static.index, component.dynamic.get(attribute)
    values = np.zeros((len(names), len(horizon.all)))
    if not horizon.is_whole and old is not None and not old.empty:
        values[:] = old.reindex(index=horizon.all, columns=names, fill_value=0.0).to_numpy(float).T
        values[:, horizon.positions] = 0.0
    for table, series in parts:
        # Adding 0 leaves no negative zeros.
        values[np.ix_(table.rows, horizon.positions)] = series + 0.0
    component.dynamic[attribute] = pd.DataFrame(values.T, horizon.all, names, copy=False)


def _set_dependent_values(network: Any) -> None:
    """Those that statistics read. PyPSA's own call is slow, so it is kept for when it adds any."""
    statics = {kind: network.components[kind].static for kind in CAPACITIES}
    statics = {kind: static for kind, static in statics.items() if len(static)}

    def has(kinds: Sequence[str], attribute: str, *, blank: bool) -> bool:
        columns = (statics[kind][attribute].to_numpy() for kind in kinds if kind in statics)
        return any(((column == "") == blank).any() for column in columns)

    if has(("Line", "Transformer"), "type", blank=False) or (
        network.has_scenarios and has(("Line", "Link", "Store"), "carrier", blank=True)
    ):
        network.calculate_dependent_values()
    buses = network.components["Bus"].static
    for kind, bus in (("Line", "bus0"), ("Link", "bus0"), ("Store", "bus")):
        if has([kind], "carrier", blank=True) and not network.has_scenarios:
            static = statics[kind]
            own = static["carrier"].to_numpy()
            of_bus = buses["carrier"].to_numpy()[buses.index.get_indexer(static[bus])]
            carriers = np.where(own == "", of_bus, own)
            static["carrier"] = pd.Series(carriers, static.index, static["carrier"].dtype)
    for kind in statics:
        static, capacity = network.components[kind].static, CAPACITIES[kind]
        static[f"{capacity}_opt"] = static[capacity].to_numpy(float, copy=True)
