"""The benchmark's tables and plot."""

from __future__ import annotations

import math
from collections.abc import Iterable
from pathlib import Path
from statistics import geometric_mean

from measure import Run
from suite import Entry

Results = list[tuple[Entry, dict[str, Run]]]


def markdown(header: list[str], rows: Iterable[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def seconds_text(seconds: float | None) -> str:
    return "none" if seconds is None else f"{seconds:.2f}" if seconds < 10 else f"{seconds:.0f}"


def _time(run: Run) -> str:
    left = "no schedule" if run.gap is None else f"{run.gap:.3%} left"
    return seconds_text(run.seconds) + (f" (capped, {left})" if run.capped else "")


def _faster_peer(runs: dict[str, Run]) -> Run:
    return min(
        (run for solver, run in runs.items() if solver != "auto"), key=lambda run: run.seconds
    )


def _ratio(compared: list[dict[str, Run]]) -> str:
    if not compared:
        return ""
    ratio = geometric_mean(_faster_peer(runs).seconds / runs["auto"].seconds for runs in compared)
    if any(runs["auto"].capped for runs in compared):
        return f"{ratio:.1f}, with auto capped"
    return (
        "at least " if any(_faster_peer(runs).capped for runs in compared) else ""
    ) + f"{ratio:.0f}"


def _family_row(family: str, results: Results) -> list[str]:
    chosen = [runs for entry, runs in results if entry.family == family]
    own = [runs["auto"] for runs in chosen]
    near = [run.seconds_to(0.01) for run in own]
    return [
        family,
        str(len(own)),
        seconds_text(geometric_mean(run.seconds for run in own)),
        _time(max(own, key=lambda run: run.seconds)),
        seconds_text(None if None in near else max(moment or 0 for moment in near)),
        f"{max(run.megabytes for run in own):.0f}",
        _ratio([runs for runs in chosen if len(runs) > 1]),
    ]


def _case_rows(results: Results) -> Iterable[list[str]]:
    for entry, runs in results:
        for solver, run in runs.items():
            cost = (
                "not comparable"
                if run.rejected
                else "none"
                if run.cost is None
                else f"{run.cost:,.2f}"
            )
            ratio = _ratio([runs]) if solver == "auto" and len(runs) > 1 else ""
            yield [
                entry.label,
                solver,
                _time(run),
                seconds_text(run.first_schedule_s),
                f"{run.megabytes:.0f}",
                cost,
                ratio,
            ]


def _scaling_rows(results: Results) -> Iterable[list[str]]:
    by_label = {entry.label: runs["auto"] for entry, runs in results}
    for entry, runs in results:
        if base := by_label.get(entry.scaled_from or ""):
            run = runs["auto"]
            yield [
                entry.name,
                entry.family,
                _time(run),
                f"{run.seconds / base.seconds:.1f}",
                f"{run.megabytes:.0f}",
                f"{run.megabytes / base.megabytes:.1f}",
            ]


def tables(results: Results) -> str:
    plain = [(entry, runs) for entry, runs in results if not entry.scaled_from]
    families = sorted({entry.family for entry, _ in plain})
    return "\n".join(
        [
            "### By family\n",
            markdown(
                [
                    "Family",
                    "Cases",
                    "Typical s",
                    "Worst s",
                    "Worst s to 1%",
                    "Most MB",
                    "Times faster than the faster peer",
                ],
                (_family_row(family, plain) for family in families),
            ),
            "### By case\n",
            markdown(
                [
                    "Case",
                    "Solver",
                    "Seconds",
                    "First schedule, s",
                    "MB",
                    "Checked cost",
                    "Times faster",
                ],
                _case_rows(
                    [(entry, runs) for entry, runs in plain if len(runs) > 1 or entry.known]
                ),
            ),
            "### Scaling\n",
            markdown(
                ["Case", "Change", "Seconds", "Times the time", "MB", "Times the memory"],
                _scaling_rows(results),
            ),
        ]
    )


def plot(results: Results, file: Path) -> None:
    """Gap against time, for the last case of each family on which a peer ran."""
    import matplotlib.figure

    shown = {entry.family: (entry, runs) for entry, runs in results if len(runs) > 1}
    if not shown:
        return
    columns = min(4, len(shown))
    rows = math.ceil(len(shown) / columns)
    figure = matplotlib.figure.Figure(figsize=(3.1 * columns, 3.0 * rows), layout="constrained")
    panels = [figure.add_subplot(rows, columns, place + 1) for place in range(len(shown))]
    for axes, (entry, runs) in zip(panels, shown.values(), strict=True):
        for solver, run in runs.items():
            moments = [moment for moment, _ in run.gaps]
            percents = [100 * max(gap, 2e-5) for _, gap in run.gaps]
            label = solver if run.gaps else f"{solver}: no schedule"
            axes.step(
                moments,
                percents,
                where="post",
                label=label,
                marker="o",
                markevery=[-1] if moments else None,
                ms=4,
            )
        axes.axhline(100 * entry.gap, color="grey", linestyle=":")
        axes.set(xscale="log", yscale="log", xlim=(0.03, 500), ylim=(0.001, 100), xlabel="seconds")
        axes.set_title(entry.label, fontsize=10)
        axes.legend(fontsize=8, loc="upper left")
    for axes in panels[::columns]:
        axes.set_ylabel("gap, %")
    figure.savefig(file, dpi=110)
