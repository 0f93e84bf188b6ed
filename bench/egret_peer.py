"""Solves a pglib-uc case with Egret's default model on highspy, behind ucsolve's command line.

Egret ignores its own gap and time arguments for HiGHS, so they are set on the solver here. The
model goes to HiGHS as an LP file, which also leaves the solver's callbacks free to show progress.
"""

from __future__ import annotations

import json
import math
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import highspy
from egret.models.unit_commitment import create_tight_unit_commitment_model
from egret.parsers.pglib_uc_parser import create_ModelData
from measure import peer_arguments
from pyomo.environ import value

BEGAN = time.monotonic()


def show_progress(event: Any) -> None:
    found = (event.data_out.mip_primal_bound, event.data_out.mip_dual_bound)
    cost, bound = (f"{dollars:.2f}" if math.isfinite(dollars) else "-" for dollars in found)
    print(f"{time.monotonic() - BEGAN:.2f} s {cost} {bound} -", file=sys.stderr, flush=True)


def read_schedule(model: Any) -> dict[str, Any]:
    """Egret's reader appends _T or _R to every name."""

    def series(variable: Any, name: str) -> list[float]:
        return [value(variable[name, t]) for t in model.TimePeriods]

    return {
        "units": {
            name[:-2]: {
                "on": [round(state) for state in series(model.UnitOn, name)],
                "power": series(model.PowerGenerated, name),
                "reserve": series(model.ReserveProvided, name),
            }
            for name in model.ThermalGenerators
        },
        "renewables": {
            name[:-2]: {"power": series(model.NondispatchablePowerUsed, name)}
            for name in model.AllNondispatchableGenerators
        },
    }


def main() -> None:
    arguments = peer_arguments(__doc__)
    model = create_tight_unit_commitment_model(create_ModelData(arguments.case))
    highs = highspy.Highs()
    highs.setOptionValue("log_to_console", False)
    with tempfile.TemporaryDirectory() as folder:
        file, names = model.write(str(Path(folder) / "model.lp"))
        highs.readModel(file)
    highs.setOptionValue("mip_rel_gap", arguments.gap)
    highs.setOptionValue("time_limit", max(0, arguments.time_limit - (time.monotonic() - BEGAN)))
    highs.setOptionValue("threads", arguments.threads)
    highs.setOptionValue("parallel", "on" if arguments.threads > 1 else "off")
    highs.cbMipLogging.subscribe(show_progress)
    highs.run()

    info = highs.getInfo()
    result: dict[str, Any] = {"format": "ucsolve-result", "version": 1, "status": "unknown"}
    if highs.getSolution().value_valid and math.isfinite(info.objective_function_value):
        variables = model.solutions.symbol_map[names].bySymbol
        for name, number in zip(
            highs.getLp().col_names_, highs.getSolution().col_value, strict=True
        ):
            if name in variables:
                variables[name].set_value(number, skip_validation=True)
        solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        result |= read_schedule(model) | {"status": "optimal" if solved else "feasible"}
        if math.isfinite(info.mip_gap):
            result["gap"] = info.mip_gap
    arguments.o.write_text(json.dumps(result))


if __name__ == "__main__":
    main()
