"""The periods of a case, as its series tell them. Nothing here imports pandas for a plain case."""

from __future__ import annotations

import datetime
import re
import sys
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeGuard

from ucsolve._core import InputError

_BY_POSITION = "To take its values in order, whatever its index, give series.to_numpy()."


def is_pandas(value: object, kind: str) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, getattr(pandas, kind))


def values_of(case: Mapping[str, Any]) -> Iterator[tuple[str, str, Any]]:
    """The place, key and value of all that a case holds, the outermost first.

    Left out are the points of costs, and the bounds of a limit whose blocks are not periods.
    """
    for key, value in case.items():
        yield key, key, value
    limits = case.get("limits")
    by_block = {
        str(limit.get("name"))
        for limit in (limits if _is_list_of_entries(limits) else ())
        if isinstance(limit, Mapping) and limit.get("over") not in (None, "period")
    }
    waiting = deque((key, key, value) for key, value in case.items())
    while waiting:
        outer, key, value = waiting.popleft()
        for name, entry in _entries_in(value):
            place = outer if name is None else f'"{name}" in {outer}'
            for inner, item in entry.items():
                if key == "limits" and str(name) in by_block and inner != "terms":
                    continue
                yield f"{inner} of {place}", inner, item
                if inner != "cost" and isinstance(item, Mapping | list | tuple):
                    waiting.append((f"{inner} of {place}", inner, item))


def _is_list_of_entries(value: Any) -> TypeGuard[Sequence[Any]]:
    return isinstance(value, list | tuple) and bool(value) and isinstance(value[0], Mapping)


def _entries_in(value: Any) -> Iterator[tuple[object, Mapping[str, Any]]]:
    """The entries of a list, or of a scenario's object by name, each with its name."""
    if _is_list_of_entries(value):
        yield from ((entry.get("name"), entry) for entry in value if isinstance(entry, Mapping))
    elif isinstance(value, Mapping):
        yield from ((name, entry) for name, entry in value.items() if isinstance(entry, Mapping))


def times_of(index: Any, place: str) -> Any:
    """An index as a DatetimeIndex or a TimedeltaIndex, or None if it holds no times."""
    import pandas as pd

    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    if isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex) or not len(index):
        return index if len(index) else None
    first = str(index[0])
    try:
        if re.match(r"\d{4}-\d\d-\d\d", first):
            # Offsets differ where the clocks change.
            moments = [pd.Timestamp(label) for label in index]
            zone = moments[0].tz
            return pd.DatetimeIndex([at.tz_convert(zone) if zone else at for at in moments])
        if re.fullmatch(r"\d?\d:\d\d(:\d\d)?", first):
            return pd.to_timedelta(
                [f"{at}:00" if first.count(":") == 1 else str(at) for at in index]
            )
    except (TypeError, ValueError) as error:
        raise InputError(f"case: the index of {place} cannot be read as times: {error}") from None
    if re.search(r"\d:\d\d|\d[/.]\d+[/.]\d", first):
        raise InputError(
            f"case: the index of {place} holds text such as {first!r}; make times of it with"
            f" pandas.to_datetime. {_BY_POSITION}"
        )
    return None


def timed_series(case: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """The place and the times of each pandas Series that has any."""
    for place, _, value in values_of(case) if "pandas" in sys.modules else ():
        if is_pandas(value, "Series") and (times := times_of(value.index, place)) is not None:
            yield place, times


def iso_text(time: object) -> object:
    return time.isoformat() if isinstance(time, datetime.date) else time


class Timeline:
    """`periods`, `period_minutes` and `start_time`, from all that tells them. They must agree."""

    def __init__(self) -> None:
        self.known: dict[str, Any] = {}
        self._told_by: dict[str, str] = {}

    def hear(self, place: str, keys: Mapping[str, Any], way_out: str = "") -> None:
        for key in ("start_time", "period_minutes", "periods"):
            if (value := iso_text(keys.get(key))) is None:
                continue
            known = self.known.setdefault(key, value)
            teller = self._told_by.setdefault(key, place)
            if known is not value and not _agree(key, known, value):
                raise InputError(
                    f"case: {key} is {known} by {teller}, but {value} by {place}. {way_out}".strip()
                )

    def hear_series(self, case: Mapping[str, Any]) -> None:
        for place, times in timed_series(case):
            self.hear(f"the index of {place}", _keys_of(times, place), _BY_POSITION)

    def with_count(self, case: Mapping[str, Any]) -> dict[str, Any]:
        """What is known; and if nothing has told `periods`, the length of the first series."""
        for _, key, value in () if "periods" in self.known else values_of(case):
            is_series = str(key).endswith("mw") and not key.endswith("_curve_mw")
            if is_series and (
                isinstance(value, list | tuple | range) or getattr(value, "shape", None)
            ):
                return {**self.known, "periods": len(value)}
        return self.known


def _keys_of(times: Any, place: str) -> dict[str, Any]:
    keys: dict[str, Any] = {"periods": len(times)}
    if times.hasnans:
        raise InputError(f"case: the index of {place} has a missing time. {_BY_POSITION}")
    if is_pandas(times, "DatetimeIndex"):
        keys["start_time"] = times[0].isoformat()
    if len(times) == 1 and times.freq is not None:
        times = times.append(times.shift(1))
    steps = ((times[1:] - times[:-1]).total_seconds() / 60).tolist()
    for at, step in enumerate(steps):
        if step <= 0 or step != steps[0]:
            usual = f", not {steps[0]:g} as at first" if at else ""
            raise InputError(
                f"case: the times of {place} must rise evenly, but from {times[at]} to"
                f" {times[at + 1]} is {step:g} minutes{usual}. Where the clocks change, give the"
                f" index its time zone. {_BY_POSITION}"
            )
    if steps:
        keys["period_minutes"] = int(steps[0]) if steps[0].is_integer() else steps[0]
    return keys


def _agree(key: str, first: Any, second: Any) -> bool:
    import pandas as pd

    try:
        if key == "start_time":
            return bool(pd.Timestamp(first) == pd.Timestamp(second))
        return bool(abs(first - second) < 1e-9)
    except (TypeError, ValueError):
        return False


def given_index(case: object) -> Any:
    """The first DatetimeIndex in a case, which knows a time zone where the case has an offset."""
    for _, _, value in values_of(case) if isinstance(case, Mapping) else ():
        if is_pandas(getattr(value, "index", None), "DatetimeIndex"):
            return value.index
    return None
