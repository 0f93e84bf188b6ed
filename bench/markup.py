"""Times, ratios and tables as the benchmarks print them."""

from __future__ import annotations

from collections.abc import Iterable
from statistics import geometric_mean
from typing import Protocol

from measure import Run
from suite import Entry

# One case can vary threefold from run to run, so a mean of fewer says little.
FEWEST_CASES = 3


class Timed(Protocol):
    @property
    def seconds(self) -> float: ...
    @property
    def capped(self) -> bool: ...


def markdown(header: list[str], rows: Iterable[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def seconds_text(seconds: float | None) -> str:
    return "none" if seconds is None else f"{seconds:.2f}" if seconds < 10 else f"{seconds:.0f}"


def left_text(gap: float | None) -> str:
    return "no schedule" if gap is None else f"{gap:.3%} left"


def settled(entry: Entry, run: Run | None) -> str:
    """The time of a run, or how far it came."""
    if run is None:
        return ""
    text = seconds_text(run.seconds)
    if run.capped and run.seconds < entry.cap_s:
        text = f"more than {text}"
    elif run.infeasible:
        text += f" (infeasible; {seconds_text(run.whole_s)} in all)"
    elif run.capped:
        text = f"{left_text(run.gap)} at {seconds_text(run.whole_s)}"
    return text + (" (fails the checker)" if run.rejected else "")


def ratio_text(ratio: float) -> str:
    return f"{ratio:.1f}" if ratio < 10 else f"{ratio:.0f}"


def mean_ratio(pairs: Iterable[tuple[Timed | None, Timed | None]], counted: bool = True) -> str:
    """The geometric mean of the ratios of the times, and the number of cases that it rests on.

    It is a lower bound if only first runs were stopped, and no bound if a second one was.
    """
    made = [(above, below) for above, below in pairs if above and below]
    if len(made) < FEWEST_CASES:
        return ""
    mean = geometric_mean(above.seconds / below.seconds for above, below in made)
    stopped = sum(below.capped for _, below in made)
    is_bound = any(above.capped for above, _ in made) and not stopped
    notes = [f"{len(made)} cases"] * counted + [f"{stopped} open"] * bool(stopped)
    return "at least " * is_bound + ratio_text(mean) + f" ({', '.join(notes)})" * bool(notes)
