"""Charts of a result, on matplotlib."""

from __future__ import annotations

import datetime
import itertools
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

try:
    from matplotlib import dates, pyplot, ticker
except ModuleNotFoundError as error:
    raise ImportError('A plot needs matplotlib; install "ucsolve[plot]".') from error

if TYPE_CHECKING:
    from ucsolve._result import Result

Layers = dict[str, NDArray[np.float64]]

_MOST_LAYERS = 12
_NOISE_MW = 1e-6
# By the beginning of a word in a label.
_CUSTOMARY = {
    "nuclear": "#9c3f6b",
    "lignite": "#8a7560",
    "coal": "#4a4f59",
    "gas|ccgt": "#e6953c",
    "oil|diesel": "#7a3b22",
    "hydro": "#2f6db5",
    "wind": "#7fc4dd",
    "solar|pv": "#f2cf4a",
    "batter|stor": "#6c5bc4",
    "not served": "#e02020",
}
_SPARE = "#33487f #c9552f #3f9c9a #d9c27a #c79ac9 #5fae6e #4c8fc4 #b5838d #a3a05a #8d939b"
_MEASURES = {
    "on": "on",
    "level": "MWh",
    "prices": "$/MWh",
    "reserve_prices": "$/MWh",
    "limits": "in each limit's measure",
    "limit_prices": "$",
}


def plot(result: Result, case: Mapping[str, Any], series: str, ax: Any) -> Any:
    values = result.array("power" if series == "dispatch" else series)
    if series in ("limits", "limit_prices"):
        for t in range(1, len(values)):
            values[t] = np.where(np.isnan(values[t]), values[t - 1], values[t])
    if ax is None:
        ax = pyplot.subplots(figsize=(10, 4.5), layout="constrained")[1]
    edges = _set_time_axis(ax, case, result.data.get("times"))
    if series == "dispatch":
        _draw_dispatch(ax, edges, result, case)
    else:
        for name, column in zip(result.names(series), values.T, strict=True):
            ax.step(edges, _held(column), where="post", label=name)
    ax.set_ylabel(_literal(_MEASURES.get(series, "MW")))
    ax.set_title(_literal(f"{case['name']}: {series.replace('_', ' ')}"), loc="left")
    ax.spines[["top", "right"]].set_visible(False)
    # The legend reads as the stack does, from the top. Labels are passed, or matplotlib would
    # leave out those that begin with an underscore.
    drawn = [*ax.lines, *reversed(ax.collections)]
    if 0 < len(drawn) <= 2 * _MOST_LAYERS:
        labels = [_literal(_short(artist.get_label())) for artist in drawn]
        ax.legend(drawn, labels, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)
    return ax


def _set_time_axis(ax: Any, case: Mapping[str, Any], times: list[str] | None) -> list[Any]:
    """Gives the edges of the periods."""
    steps = range(case["periods"] + 1)
    edges: list[Any] = [step + 0.5 for step in steps]
    if times:
        start = datetime.datetime.fromisoformat(times[0])
        length = datetime.timedelta(minutes=case["period_minutes"])
        edges = [start.replace(tzinfo=None) + step * length for step in steps]
        ticks = dates.AutoDateLocator()
        ax.xaxis.set_major_locator(ticks)
        ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(ticks, show_offset=False))
        ax.set_xlabel(f"from {start:%Y-%m-%d %H:%M %Z}".strip())
    else:
        ax.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
        ax.set_xlabel("period")
    ax.set_xlim(edges[0], edges[-1])
    return edges


def _draw_dispatch(ax: Any, edges: list[Any], result: Result, case: Mapping[str, Any]) -> None:
    supply: Layers = {}
    taken_by_sources = np.minimum(result.array("renewables"), 0).sum(axis=1)
    for series, key in (("power", "units"), ("renewables", "renewables"), ("discharge", "storage")):
        for entry, mw in zip(case.get(key, []), result.array(series).T, strict=True):
            label = entry.get("kind") or entry["name"]
            supply[label] = supply.get(label, 0) + np.maximum(mw, 0)
    supply = _largest(supply)
    supply["not served"] = supply.get("not served", 0) + result.array("shortage").sum(axis=1)
    taken = {
        "charging": -result.array("charge").sum(axis=1),
        "flexible load": taken_by_sources - result.array("flexible_loads").sum(axis=1),
        "surplus": -result.array("surplus").sum(axis=1),
    }
    colours = _colours([*supply]) | {
        "charging": "#b5aee2",
        "flexible load": "#c3c7cc",
        "surplus": "#f0a8a0",
    }
    for layers in (taken, supply):
        base = np.zeros(len(edges))
        for label, mw in layers.items():
            if np.abs(mw).max() > _NOISE_MW:
                top = base + _held(mw)
                ax.fill_between(
                    edges, base, top, step="post", label=label, color=colours[label], lw=0
                )
                base = top
    load = np.sum([bus["load_mw"] for bus in case.get("buses") or [case]], axis=0)
    ax.step(edges, _held(load), where="post", color="black", linewidth=1.2, label="load")
    ax.yaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,g}"))
    ax.set_ylim(bottom=min(0, 1.1 * sum(mw.min() for mw in taken.values()), load.min()))


def _largest(layers: Layers) -> Layers:
    """The layers that give most, in their order, and the rest as one."""
    used = [label for label in layers if layers[label].max() > _NOISE_MW]
    if len(used) <= _MOST_LAYERS:
        return {label: layers[label] for label in used}
    kept = sorted(used, key=lambda label: -layers[label].sum())[: _MOST_LAYERS - 1]
    rest = np.sum([layers[label] for label in used if label not in kept], axis=0)
    others = {f"{len(used) - len(kept)} others": rest}
    return {label: layers[label] for label in used if label in kept} | others


def _colours(labels: list[str]) -> dict[str, str]:
    colours = {}
    for words, colour in _CUSTOMARY.items():
        match = re.compile(rf"(?<![a-z])({words})", re.IGNORECASE)
        if found := [label for label in labels if label not in colours and match.search(label)]:
            colours[found[0]] = colour
    unused = [colour for colour in _CUSTOMARY.values() if colour not in colours.values()]
    spare = itertools.cycle([*_SPARE.split(), *unused])
    return {label: colours.get(label) or next(spare) for label in labels}


def _held(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """With the last value again, for the end of its period."""
    return np.append(values, values[-1])


def _short(label: str) -> str:
    return label if len(label) <= 32 else f"{label[:18]}...{label[-11:]}"


def _literal(text: str) -> str:
    """Between two dollar signs, matplotlib would read a formula."""
    return text.replace("$", r"\$")
