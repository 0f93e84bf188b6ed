"""Solves a native case with PyPSA on highspy, behind ucsolve's command line.

The network is built from the case itself, so that both solve the same problem and our checker can
judge the schedule. Only the call of `optimize` is timed.
"""

from __future__ import annotations

import importlib
import json
import math
import time
from pathlib import Path
from typing import Any

from measure import peer_arguments
from perturb import Document, is_native
from suite import document

# The keys that are carried over. A case with any other is not given to PyPSA.
CASE_KEYS = "format version name periods load_mw base_mva shortage_cost_per_mwh"
LIST_KEYS = {
    "buses": "name load_mw",
    "lines": "name from to reactance_pu limit_mw",
    "renewables": "name bus max_mw cost_per_mwh",
    "units": "name bus count min_mw max_mw cost min_up_h min_down_h ramp_up_mw_per_h"
    " ramp_down_mw_per_h startup_limit_mw shutdown_limit_mw startup_cost initial",
    "storage": "name bus max_level_mwh max_charge_mw max_discharge_mw charge_efficiency"
    " discharge_efficiency discharge_cost_per_mwh simultaneous",
}
RAMPS = {
    "ramp_limit_up": "ramp_up_mw_per_h",
    "ramp_limit_down": "ramp_down_mw_per_h",
    "ramp_limit_start_up": "startup_limit_mw",
    "ramp_limit_shut_down": "shutdown_limit_mw",
}


def _plain_unit(unit: Document) -> bool:
    if any(isinstance(value, list) for value in unit.values()):
        return False
    size: float = unit["max_mw"]
    up, down, start, stop = (unit.get(key, size) for key in RAMPS.values())
    # PyPSA's ramp rows also put floors under the first and the last output of a run.
    no_floors = max(stop - down, start - up) <= unit["min_mw"]
    return no_floors and unit["initial"] == "free" and set(unit["cost"]) <= {"constant", "linear"}


def can_state(case: Document) -> bool:
    return (
        is_native(case)
        and set(case) <= {*CASE_KEYS.split(), *LIST_KEYS}
        and all(
            set(thing) <= set(keys.split())
            for kind, keys in LIST_KEYS.items()
            for thing in case.get(kind, [])
        )
        and all(map(_plain_unit, case["units"]))
        and all(store.get("simultaneous") is True for store in case.get("storage", []))
    )


def _spelt_out(units: list[Document]) -> list[Document]:
    return [
        unit | {"name": f"{unit['name']}-{number + 1}"} if "count" in unit else unit
        for unit in units
        for number in range(unit.get("count", 1))
    ]


def _unit_fields(unit: Document) -> Document:
    size, min_up = unit["max_mw"], math.ceil(unit.get("min_up_h", 0))
    return {
        "p_nom": size,
        "committable": True,
        "p_min_pu": unit["min_mw"] / size,
        "marginal_cost": unit["cost"].get("linear", 0),
        "stand_by_cost": unit["cost"].get("constant", 0),
        "start_up_cost": unit.get("startup_cost", 0),
        "min_up_time": min_up,
        "min_down_time": math.ceil(unit.get("min_down_h", 0)),
        "up_time_before": min_up + 1,
    } | {field: unit.get(key, math.nan) / size for field, key in RAMPS.items()}


def _source_fields(max_mw: float | list[float], cost: float) -> Document:
    series = max_mw if isinstance(max_mw, list) else [max_mw]
    size = max(series) or 1
    shares = [max(0, mw) / size for mw in series]
    return {"p_nom": size, "p_max_pu": shares, "marginal_cost": cost}


def _store_fields(store: Document) -> Document:
    size = store["max_discharge_mw"]
    return {
        "p_nom": size,
        "p_min_pu": -store["max_charge_mw"] / size,
        "max_hours": store["max_level_mwh"] / size,
        "efficiency_store": store.get("charge_efficiency", 1),
        "efficiency_dispatch": store.get("discharge_efficiency", 1),
        "marginal_cost": store.get("discharge_cost_per_mwh", 0),
    }


def build_network(case: Document) -> Any:
    # The benchmark asks `can_state` where these are not installed.
    import pandas
    import pypsa

    network = pypsa.Network()
    network.set_snapshots(range(case["periods"]))

    def add(component: str, kind: str, things: list[tuple[Document, Document]]) -> None:
        """Names get their kind as a prefix, since several kinds are generators."""
        if not things:
            return
        names = [f"{kind}/{thing['name']}" for thing, _ in things]
        columns = {key: [fields[key] for _, fields in things] for key in things[0][1]}
        if component != "Line":
            columns["bus"] = [thing.get("bus", "system") for thing, _ in things]
        for key, values in columns.items():
            if any(isinstance(value, list) for value in values):
                lists = (value if isinstance(value, list) else [value] for value in values)
                series = [value * (case["periods"] // len(value)) for value in lists]
                columns[key] = pandas.DataFrame(series, names, network.snapshots).T
        network.add(component, names, **columns)

    buses = case.get("buses") or [{"name": "system", "load_mw": case["load_mw"]}]
    network.add("Bus", [bus["name"] for bus in buses])
    loads = [bus | {"bus": bus["name"]} for bus in buses if bus.get("load_mw")]
    add("Load", "load", [(load, {"p_set": load["load_mw"]}) for load in loads])
    if (price := case.get("shortage_cost_per_mwh")) is not None:
        add("Generator", "shortage", [(at, _source_fields(at["load_mw"], price)) for at in loads])
    add("Generator", "units", [(unit, _unit_fields(unit)) for unit in _spelt_out(case["units"])])
    sources = [
        (source, _source_fields(source["max_mw"], source.get("cost_per_mwh", 0)))
        for source in case.get("renewables", [])
    ]
    add("Generator", "renewables", sources)
    add("StorageUnit", "storage", [(s, _store_fields(s)) for s in case.get("storage", [])])
    lines = [
        (
            line,
            {
                "bus0": line["from"],
                "bus1": line["to"],
                "x": line["reactance_pu"] / case.get("base_mva", 100),
                "s_nom": line.get("limit_mw", math.inf),
            },
        )
        for line in case.get("lines", [])
    ]
    add("Line", "lines", lines)
    return network


def free_initial_state(network: Any, _: Any) -> None:
    """Each unit has long been on. To be off in the first period then must not count as a stop."""
    stops = network.model.constraints["Generator-com-transition-shut-down"]
    stops.rhs = 0 * stops.rhs


def read_schedule(network: Any) -> Document:
    def section(kind: str, **tables: Any) -> Document:
        return {
            name.removeprefix(f"{kind}/"): {key: t[name].tolist() for key, t in tables.items()}
            for name in next(iter(tables.values()))
            if name.startswith(f"{kind}/")
        }

    plants, stores = network.generators_t, network.storage_units_t
    return {
        "units": section("units", power=plants.p, on=plants.status.round().astype(int)),
        "renewables": section("renewables", power=plants.p),
        "shortage": {bus: row["mw"] for bus, row in section("shortage", mw=plants.p).items()},
        "storage": section(
            "storage",
            charge=stores.p_store,
            discharge=stores.p_dispatch,
            level=stores.state_of_charge,
        ),
    }


def main() -> None:
    arguments = peer_arguments(__doc__)
    case = document(Path(arguments.case))
    if not can_state(case):
        raise SystemExit(f"{arguments.case} cannot be stated exactly in PyPSA.")
    network = build_network(case)
    commits = bool(case["units"])
    options = {
        "mip_rel_gap": arguments.gap,
        "time_limit": arguments.time_limit,
        "threads": arguments.threads,
        "parallel": "on" if commits and arguments.threads > 1 else "choose",
    }
    for module in ("highspy", "polars", "scipy.sparse"):  # Else `optimize` may import them.
        importlib.import_module(module)
    began = time.monotonic()
    _, condition = network.optimize(
        solver_name="highs",
        include_objective_constant=False,
        solver_options=options,
        extra_functionality=free_initial_state if commits else None,
    )
    result = {"format": "ucsolve-result", "version": 1, "timed_s": time.monotonic() - began}

    info = network.model.solver_model.getInfo()
    result["status"] = "infeasible" if condition == "infeasible" else "unknown"
    if condition == "optimal" or (commits and math.isfinite(info.mip_gap)):
        result |= read_schedule(network) | {
            "status": "optimal" if condition == "optimal" else "feasible",
            "gap": info.mip_gap if commits else 0,
            "bound": info.mip_dual_bound if commits else info.objective_function_value,
        }
    arguments.o.write_text(json.dumps(result))


if __name__ == "__main__":
    main()
