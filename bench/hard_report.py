"""The tables of the hard family and its studies."""

from __future__ import annotations

from statistics import geometric_mean

from baseline import COMMIT
from measure import Run
from suite import Entry

from report import Results, markdown, seconds_text

NEAR = 0.02
# A quicker case says little about a second thread.
THREADS_FROM_S = 2
NOTES = f"""\
Times are seconds of the whole process. PyPSA's are of its `optimize()` call, without imports and
reading, on a network built from the same case file; "n/a" means that it cannot state the case
exactly. A blank is a run not made. A proof of infeasibility is timed to the end of the solve's
stages, before the diagnosis; {COMMIT} shows no stages, so its whole time counts.
"""


def settled(entry: Entry, run: Run | None) -> str:
    if run is None:
        return ""
    text = seconds_text(run.seconds)
    if run.capped and run.seconds < entry.cap_s:
        text = f"more than {text}"
    elif run.infeasible:
        text += f" (infeasible; {seconds_text(run.whole_s)} in all)"
    elif run.capped:
        text = "no schedule" if run.gap is None else f"{run.gap:.3%} left"
        text += f" at {seconds_text(run.whole_s)}"
    return text + (" (fails the checker)" if run.rejected else "")


def _near(run: Run | None) -> str:
    return "" if run is None else seconds_text(run.seconds_to(NEAR))


def _mean(ratios: list[float], what: str) -> str:
    if not ratios:
        return ""
    return (
        f"\nGeometric mean of the ratios: {geometric_mean(ratios):.2f}, over the {len(ratios)}"
        f" {what}. A capped run counts as the cap.\n"
    )


def family(results: Results) -> str:
    rows, ratios = [], []
    for entry, runs in results:
        own, old = runs.get("auto"), runs.get(COMMIT)
        if own and old:
            ratios.append(old.seconds / own.seconds)
        rows.append(
            [
                entry.name,
                seconds_text(own.first_schedule_s) if own else "",
                _near(own),
                settled(entry, own),
                f"{own.megabytes:.0f}" if own else "",
                _near(old),
                settled(entry, old),
                f"{ratios[-1]:.1f}" if own and old else "",
                settled(entry, runs.get("tight")),
                settled(entry, runs.get("pypsa")) if "pypsa" in entry.peers else "n/a",
            ]
        )
    header = ["Case", "First schedule", "To 2%", "To 0.1%", "MB"]
    header += [f"{COMMIT} to 2%", f"{COMMIT} to 0.1%", "Ratio", "tight", "PyPSA"]
    return markdown(header, rows) + _mean(ratios, "cases that both ran") + "\n" + NOTES


def growth(pairs: list[tuple[Entry, float, Run, Run]]) -> str:
    """Each pair has the larger case, its multiple of the periods, and the two runs."""
    header = ["Case", "Times the periods", "Smaller: s to 1%", "MB", "Larger: s to 1%", "MB"]
    rows = (
        [
            entry.name,
            f"{multiple:g}",
            *(cell for r in (small, large) for cell in (settled(entry, r), f"{r.megabytes:.0f}")),
            f"{large.seconds / small.seconds:.1f}" + " (capped)" * (small.capped or large.capped),
            f"{large.megabytes / small.megabytes:.1f}",
        ]
        for entry, multiple, small, large in pairs
    )
    return markdown([*header, "Time ratio", "Memory ratio"], rows)


def threads(pairs: list[tuple[Entry, Run, Run]]) -> str:
    """Each pair has the run on one thread, then that on two."""
    rows = (
        [entry.name, settled(entry, one), settled(entry, two), f"{one.seconds / two.seconds:.2f}"]
        for entry, one, two in pairs
    )
    ratios = [one.seconds / two.seconds for _, one, two in pairs if one.seconds > THREADS_FROM_S]
    return (
        markdown(["Case", "One thread: s to 0.1%", "Two threads", "Ratio"], rows)
        + _mean(ratios, f"cases that take one thread more than {THREADS_FROM_S} s")
        + "\nA case that two threads do not settle within the cap is left out.\n"
    )
