"""The solver's diagnosis in PyPSA's words. The components already have their own names."""

from __future__ import annotations

import re

from ucsolve.pypsa._draft import PORT_BALANCE
from ucsolve.pypsa._tables import Horizon

_WORDS = {
    "its commitment fixes it off": "its p_min_pu, p_max_pu and p_set allow no output",
    "its commitment fixes it on": "its p_set or its p_init keeps it on",
    "off by its commitment": "off by its p_min_pu, p_max_pu or p_set",
    "on by its commitment": "on by its p_set or p_init",
    "must_run is set": "it is not committable",
    "min_mw": "p_min_pu x p_nom",
    "max_mw": "p_max_pu x p_nom",
    "startup_limit_mw": "ramp_limit_start_up x p_nom",
    "shutdown_limit_mw": "ramp_limit_shut_down x p_nom",
    "startup_min_mw": "(ramp_limit_shut_down - ramp_limit_down) x p_nom",
    "shutdown_min_mw": "(ramp_limit_start_up - ramp_limit_up) x p_nom",
    "min_up_h": "min_up_time",
    "min_down_h": "min_down_time",
    "inflow_mw": "inflow",
}
_NUMBER = r"[\d.]+(?:e[-+]\d+)?(?<!\.)"
_TIME = r"(?: \(\d{4}-[^)]*\))?"


def in_pypsa_words(text: str, horizon: Horizon, names: set[str]) -> str:
    """`names` are those of the case, which stay as they are even if they look like its keys."""

    def snapshot(period: str) -> str:
        return str(horizon.snapshots[min(int(period), horizon.count) - 1])

    def periods(found: re.Match[str]) -> str:
        if found["last"]:
            return f"snapshots {snapshot(found['first'])} to {snapshot(found['last'])}"
        return f"snapshot {snapshot(found['first'])}"

    def steps(hours: str) -> str:
        return f"{float(hours) / horizon.hours:g}"

    def ramp(found: re.Match[str]) -> str:
        return f"ramp_limit_{found['way']} x p_nom of {float(found['rate']) * horizon.hours:g}"

    def imbalance(found: re.Match[str]) -> str:
        way = "more than it can take" if found["way"] == "above" else "less than it needs"
        return f"bus {found['bus']} gets {found['mw']} MW {way}"

    ports = f"limit {PORT_BALANCE} (?P<bus>.*?) is"
    rules = {
        rf"the {ports} (?P<mw>\S+) (?P<way>above|below) its m.. of 0": imbalance,
        rf"The {ports} at its m.. of 0": lambda found: f"Bus {found['bus']} is in balance",
        rf"[Pp]eriods? (?P<first>\d+)(?: (?:to|and) (?P<last>\d+))?{_TIME}": periods,
        rf"min_(?P<way>up|down)_h is (?P<hours>{_NUMBER})": (
            lambda found: f"min_{found['way']}_time is {steps(found['hours'])}"
        ),
        rf"ramp_(?P<way>up|down)_mw_per_h of (?P<rate>{_NUMBER})": ramp,
        rf"(?P<hours>{_NUMBER}) h\b": lambda found: f"{steps(found['hours'])} snapshot(s)",
        **{rf"{key}\b": lambda found: _WORDS[found[0]] for key in _WORDS},
        r"periods?\b": lambda found: found[0].replace("period", "snapshot"),
    }
    patterns = [(re.compile(rf"\b{pattern}"), change) for pattern, change in rules.items()]
    kept = [name for name in names if any(pattern.search(name) for pattern, _ in patterns)]
    spared = "|".join(map(re.escape, sorted(kept, key=len, reverse=True))) or "(?!)"
    pieces = re.split(f"({spared})", text)
    for pattern, change in patterns:
        pieces[::2] = [pattern.sub(change, piece) for piece in pieces[::2]]
    return "".join(pieces)
