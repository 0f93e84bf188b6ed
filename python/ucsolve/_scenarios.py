"""A case's scenarios, from tables that have a column for each."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ucsolve._core import InputError
from ucsolve._times import is_pandas

Keys = tuple[str, ...]


def scenarios_from(
    *, names: Sequence[object] | None = None, probability: Any = None, **series: Any
) -> list[dict[str, Any]]:
    """The list for a case's `scenarios`, from arrays or frames of periods by scenarios.

    The keywords are a scenario's keys, with such a table in the place of each series:

    >>> case.scenarios = scenarios_from(load_mw=loads, renewables={"wind": {"max_mw": winds}})

    A frame's columns are matched by their names, which name the scenarios. An array's are taken in
    order, and are named s1, s2 and so on unless `names` or a frame says otherwise. `probability` is
    a sequence in that order, or a mapping or a pandas Series by name; without it they are equal.
    """
    tables = dict(_tables(series))
    if not tables:
        raise InputError("scenarios: give at least one series, such as load_mw.")
    if names is None:
        frames = [table for table in tables.values() if is_pandas(table, "DataFrame")]
        count = next(iter(tables.values())).shape[1]
        names = list(frames[0].columns) if frames else [f"s{k + 1}" for k in range(count)]
    scenarios: list[dict[str, Any]] = [{"name": str(name)} for name in names]
    labels = [scenario["name"] for scenario in scenarios]
    if probability is not None:
        for scenario, share in zip(scenarios, _shares(probability, labels), strict=True):
            scenario["probability"] = share
    for keys, table in tables.items():
        for scenario, column in zip(scenarios, _columns(keys, table, labels), strict=True):
            entry = scenario
            for key in keys[:-1]:
                entry = entry.setdefault(key, {})
            entry[keys[-1]] = column
    return scenarios


def _tables(series: Mapping[str, Any], above: Keys = ()) -> Iterator[tuple[Keys, Any]]:
    import numpy as np

    for key, value in series.items():
        keys = (*above, str(key))
        if isinstance(value, Mapping):
            yield from _tables(value, keys)
            continue
        try:
            table = value if is_pandas(value, "DataFrame") else np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            table = np.empty(0)
        if table.ndim != 2:
            raise InputError(
                f"scenarios: {'.'.join(keys)} must be a table of numbers, with a row for each"
                " period and a column for each scenario."
            )
        yield keys, table


def _columns(keys: Keys, table: Any, names: list[str]) -> list[Any]:
    place = ".".join(keys)
    if is_pandas(table, "DataFrame"):
        return [table.iloc[:, at].copy() for at in _places(place, table.columns, names)]
    if table.shape[1] != len(names):
        hint = "; transpose it" if table.shape[0] == len(names) else ""
        raise InputError(
            f"scenarios: {place} has {table.shape[1]} columns, but there are {len(names)}"
            f" scenarios{hint}."
        )
    return list(table.T.copy())


def _shares(probability: Any, names: list[str]) -> list[Any]:
    if isinstance(probability, Mapping) or is_pandas(probability, "Series"):
        labels, shares = zip(*probability.items(), strict=True) if len(probability) else ((), ())
        return [shares[at] for at in _places("probability", labels, names)]
    if not hasattr(probability, "__len__") or len(probability) != len(names):
        raise InputError(f"scenarios: probability must have one value for each of {len(names)}.")
    return list(probability)


def _places(place: str, labels: Any, names: list[str]) -> list[int]:
    """Where each scenario is among the labels, which must be those of the scenarios."""
    at = {str(label): k for k, label in enumerate(labels)}
    if len(at) != len(labels):
        raise InputError(f"scenarios: {place} names a scenario twice.")
    if odd := at.keys() ^ set(names):
        name = min(odd)
        fault = f"has {name!r}, which is no scenario" if name in at else f"lacks {name!r}"
        raise InputError(
            f"scenarios: {place} {fault}. To take its values in order, give its to_numpy()."
        )
    return [at[name] for name in names]
