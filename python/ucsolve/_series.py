"""Where each series of a result lies in its file."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

Columns = dict[str, list[float]]
Entry = Mapping[str, Any]

# Each series by its name here: its section of the result file, and its key in each entry.
_SERIES = {
    "on": ("units", "on"),
    "power": ("units", "power"),
    "reserve": ("units", "reserve"),
    "renewables": ("renewables", "power"),
    "flexible_loads": ("flexible_loads", "power"),
    "charge": ("storage", "charge"),
    "discharge": ("storage", "discharge"),
    "level": ("storage", "level"),
    "spill": ("storage", "spill"),
    "storage_reserve": ("storage", "reserves"),
    "shortage": ("shortage", None),
    "surplus": ("surplus", None),
    "flows": ("lines", "flow"),
    "links": ("links", "flow"),
    "reserves": ("units", "reserves"),
    "limits": ("limits", "value"),
    "prices": ("prices", None),
    "reserve_prices": ("reserve_prices", None),
    "limit_prices": ("limits", "price"),
}


def require_series(series: str, reserve: str | None) -> None:
    if series not in _SERIES:
        raise ValueError(f"There is no series {series!r}; there are {', '.join(_SERIES)}.")
    if reserve is not None and series not in ("reserve", "storage_reserve"):
        raise ValueError(f"Only reserve and storage_reserve are by reserve, and {series} is not.")


def columns_of(
    data: Entry, series: str, reserve: str | None, periods: int, case: Callable[[], Entry]
) -> Columns:
    """A series of one schedule, by name. `case` gives its case, spelt out."""
    if series.endswith("prices") and "prices" not in data:
        raise ValueError("The result has no prices; solve with prices=True.")
    section, key = _SERIES[series]
    entries: Entry = data.get(section, {})
    if reserve is not None or key == "reserves":
        return _reserve_columns(data, series, reserve, periods, case())
    if section == "limits":
        blocks = {limit["name"]: _block_length(limit, case()) for limit in case().get("limits", ())}
        return {name: _spread(entry[key], blocks[name], periods) for name, entry in entries.items()}
    zeros = [0.0] * periods
    return {name: entry.get(key, zeros) if key else entry for name, entry in entries.items()}


def _block_length(limit: Entry, case: Entry) -> int:
    over = limit.get("over", "period")
    if isinstance(over, str):
        return 1 if over == "period" else int(case["periods"])
    return int(round(over * 60 / case["period_minutes"]))


def _spread(by_block: list[float], length: int, periods: int) -> list[float]:
    values = [math.nan] * periods
    values[::length] = by_block
    return values


def _reserve_columns(
    data: Entry, series: str, reserve: str | None, periods: int, case: Entry
) -> Columns:
    is_up = {entry["name"]: entry.get("direction") != "down" for entry in case.get("reserves", ())}
    if reserve is not None and reserve not in is_up:
        raise ValueError(f"There is no reserve {reserve!r}; the case has {list(is_up)}.")
    offers = (offer for unit in case["units"] for offer in unit.get("reserve_offers", {}).values())
    # A unit's `reserve` then says all.
    is_plain = list(is_up.values()) == [True] and not any("offline_mw" in one for one in offers)

    def given(entries: Iterable[Entry], names: list[str]) -> list[float]:
        parts = [
            entry["reserve"]
            if is_plain and "reserve" in entry
            else entry.get("reserves", {}).get(name)
            for entry in entries
            for name in names
        ]
        return [sum(mw) for mw in zip([0.0] * periods, *filter(None, parts), strict=True)]

    if series == "reserves":
        givers = [*data["units"].values(), *data.get("storage", {}).values()]
        return {name: given(givers, [name]) for name in is_up}
    names = [name for name, up in is_up.items() if up] if reserve is None else [reserve]
    entries = data.get(_SERIES[series][0], {})
    return {name: given([entry], names) for name, entry in entries.items()}
