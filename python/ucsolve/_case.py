from __future__ import annotations

import copy
import json
import math
import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ucsolve import _core
from ucsolve._files import AnyPath


class CaseWarning(UserWarning):
    """A doubt about a case that does not stop it from being solved."""


class Case(dict[str, Any]):
    """A case, as a dictionary with the keys of the native format (docs/formats.md).

    Build one from keywords, or read one, and change it as any dictionary. A series may be a list,
    a NumPy array or a pandas Series, and infinity means no limit. It is validated when it is used.
    """

    def unit(self, name: str) -> dict[str, Any]:
        """The entry of "units" with this name, to read or to change."""
        units: list[dict[str, Any]] = self["units"]
        for entry in units:
            if entry["name"] == name:
                return entry
        raise KeyError(f"The case has no unit {name!r}.")

    def copy(self) -> Case:
        """A copy that shares nothing with this one."""
        return copy.deepcopy(self)

    def describe(self) -> str:
        """Its size and rules, as `ucsolve info` prints them."""
        return _core.describe(case_text(self))

    def write(self, path: AnyPath) -> None:
        """Writes a workbook for .xlsx, CSV tables for a folder or a final /, and else JSON."""
        if _is_workbook(path):
            from ucsolve._workbook import write_workbook

            write_workbook(Path(path), case_text(self))
        else:
            _core.write_case(
                path, case_text(self), os.fspath(path).endswith("/") or os.path.isdir(path)
            )

    def export(self, file: AnyPath, formulation: str = "tight", *, user_cuts: bool = False) -> None:
        """Writes a formulation as a .mps or a .lp file, with its pool of cuts if asked for."""
        _core.export(file, case_text(self), formulation, user_cuts)


CaseLike = Mapping[str, Any] | AnyPath


def read_case(
    path: AnyPath,
    *,
    load_profile: AnyPath = "",
    unit_table: AnyPath = "",
    all_outages: bool = False,
) -> Case:
    """Reads a case in any format that the command line reads, or an .xlsx workbook of its tables.

    The keywords are the command line's options of the same names. Counts are spelt out as units,
    and costs as points. Raises InputError, and warns with CaseWarning.
    """
    with case_warnings() as found:
        if _is_workbook(path):
            from ucsolve._workbook import read_workbook

            text = read_workbook(Path(path), all_outages, found.append)
        else:
            text = _core.read_case(
                path, os.fspath(load_profile), os.fspath(unit_table), all_outages, found.append
            )
    return Case(json.loads(text))


@contextmanager
def case_warnings() -> Iterator[list[str]]:
    """Collects messages, and warns of them in the name of the public function's caller."""
    found: list[str] = []
    try:
        yield found
    finally:
        for message in found:
            warnings.warn(message, CaseWarning, stacklevel=4)


def case_text(case: CaseLike) -> str:
    if not isinstance(case, Mapping):
        return case_text(read_case(case))
    document = {"format": "ucsolve-case", "version": 1, **case}
    try:
        return json.dumps(document, allow_nan=False, default=_listed)
    except ValueError:
        return json.dumps(_finite(json.loads(json.dumps(document, default=_listed))))


def _is_workbook(path: AnyPath) -> bool:
    return Path(path).suffix.lower() == ".xlsx"


def _listed(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    raise _core.InputError(f"case: a {type(value).__name__} is no number, text, list or dict.")


def _finite(value: Any) -> Any:
    """NaN becomes text, which the reader then refuses by its place."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_finite(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return "NaN" if math.isnan(value) else math.copysign(1e30, value)
    return value
