from __future__ import annotations

import html
import json
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ucsolve import _core
from ucsolve._case import CaseLike, case_text, case_warnings
from ucsolve._files import AnyPath
from ucsolve._times import given_index

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray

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
    "shortage": ("shortage", None),
    "flows": ("lines", "flow"),
    "prices": ("prices", None),
    "reserve_prices": ("reserve_prices", None),
}


@dataclass(frozen=True)
class Reason:
    """One cause of a case's having no schedule. Periods count from 1."""

    rule: str
    where: str
    period: int
    mw: float
    text: str


@dataclass(frozen=True)
class Verdict:
    """What the checker found. It is true if no rule is broken."""

    violations: list[str]
    cost: float

    def __bool__(self) -> bool:
        return not self.violations


class Result:
    """What `solve`, `roll` or `read_result` gives. Printing it shows the command line's summary,
    and a notebook shows its report.

    The series are: on, power, reserve, renewables, flexible_loads, charge, discharge, level,
    shortage, flows, prices and reserve_prices. Each has a row for each period, and a column for
    each of its `names`.
    """

    status: str
    """optimal, feasible, infeasible or unknown."""
    stopped_by: str
    """gap, time, interrupt or trouble, which `data["trouble"]` explains."""
    cost: float | None
    bound: float | None
    """No schedule costs less."""
    gap: float | None
    seconds: float
    diagnosis: list[Reason]
    """Why there is no schedule."""
    periods_done: int
    """All the periods if there is a schedule; else those that a rolling run had done."""
    _given_index: Any = None
    data: dict[str, Any]
    """Everything, with the keys of the result file. `check` and `write` see changes to it."""

    def __init__(self, case: str, text: str, periods_done: int = 0, index: Any = None) -> None:
        self._case = case
        self._given_index = index
        self._periods = int(json.loads(case)["periods"])
        self.data = json.loads(text)
        for key in ("status", "stopped_by", "cost", "bound", "gap", "seconds"):
            setattr(self, key, self.data[key])
        self.diagnosis = [Reason(**reason) for reason in self.data.get("diagnosis", [])]
        self.periods_done = self._periods if "units" in self.data else periods_done

    def __repr__(self) -> str:
        figures = {"cost": ",.2f", "bound": ",.2f", "gap": ".4%"}
        known = [
            f", {key} {value:{form}}"
            for key, form in figures.items()
            if (value := getattr(self, key)) is not None
        ]
        return f"<Result {self.status}{''.join(known)}>"

    def _repr_html_(self) -> str:
        """The report, in a frame that runs no script and shares no style with the notebook."""
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "report.html"
            self.write_report(file)
            page = html.escape(file.read_text(encoding="utf-8"))
        style = "width:100%;height:44em;border:0;resize:vertical"
        return f'<iframe sandbox="" title="Report" style="{style}" srcdoc="{page}"></iframe>'

    def __str__(self) -> str:
        return _core.summary(self._case, json.dumps(self.data))

    def names(self, series: str = "power") -> list[str]:
        """The units, renewables, stores, lines, buses or reserves of a series' columns."""
        return list(self._section(series))

    def array(self, series: str) -> NDArray[np.float64]:
        """A series, by period and name. Raises ValueError if the result has no such thing."""
        import numpy as np

        entries = self._section(series).values()
        key = _SERIES[series][1]
        rows = [entry[key] if key else entry for entry in entries]
        return np.array(rows, dtype=float).reshape(len(rows), self._periods).T

    def frame(self, series: str = "power") -> pd.DataFrame:
        """A series as a data frame. Its index is the case's times, or else periods from 1."""
        import pandas as pd

        values = self.on if series == "on" else self.array(series)
        return pd.DataFrame(values, index=self._index(), columns=self.names(series))

    def plot(self, series: str = "dispatch", ax: Any = None) -> Any:
        """Draws the dispatch by kind, or any series by name, and returns matplotlib's axes."""
        from ucsolve._plot import plot

        return plot(self, json.loads(_core.spelt_out(self._case, len)), series, ax)

    @property
    def on(self) -> NDArray[np.bool_]:
        """Whether each unit is on, by period and unit."""
        return self.array("on") > 0

    @property
    def power(self) -> NDArray[np.float64]:
        """Output in MW, by period and unit."""
        return self.array("power")

    @property
    def reserve(self) -> NDArray[np.float64]:
        """Spinning reserve in MW, by period and unit."""
        return self.array("reserve")

    @property
    def prices(self) -> NDArray[np.float64]:
        """In $/MWh, by period and bus."""
        return self.array("prices")

    def write(self, file: AnyPath) -> None:
        """Writes the result file."""
        _core.write_result(file, self._case, json.dumps(self.data))

    def write_tables(self, folder: AnyPath) -> None:
        """Writes a folder of CSV tables."""
        with case_warnings() as found:
            found += _core.write_tables(folder, self._case, json.dumps(self.data))

    def write_report(self, file: AnyPath) -> None:
        """Writes one HTML page with charts."""
        _core.write_report(file, self._case, json.dumps(self.data))

    def _index(self) -> pd.Index:
        import pandas as pd

        if "times" not in self.data:
            return pd.RangeIndex(1, self._periods + 1, name="period")
        times = pd.DatetimeIndex([pd.Timestamp(at) for at in self.data["times"]], name="time")
        given = self._given_index
        if given is not None and given.tz and times.tz:
            times = times.tz_convert(given.tz)
        is_given = given is not None and len(given) == len(times) and list(given) == list(times)
        return given.copy() if is_given else times

    def _section(self, series: str) -> dict[str, Any]:
        if series not in _SERIES:
            raise ValueError(f"There is no series {series!r}; there are {', '.join(_SERIES)}.")
        if "units" not in self.data:
            raise ValueError(f"The result has no schedule:\n{self}")
        if series.endswith("prices") and "prices" not in self.data:
            raise ValueError("The result has no prices; solve with prices=True.")
        section: dict[str, Any] = self.data.get(_SERIES[series][0], {})
        return section


def read_result(file: AnyPath, case: CaseLike) -> Result:
    """Reads a result file that belongs to the case."""
    text = case_text(case)
    return Result(text, _core.read_result(file, text), index=given_index(case))


def check(case: CaseLike, result: Result | AnyPath) -> Verdict:
    """Tests a result against every rule of the case, and adds up its cost."""
    text = case_text(case)
    known = (
        json.dumps(result.data) if isinstance(result, Result) else _core.read_result(result, text)
    )
    return Verdict(*_core.check(text, known))
