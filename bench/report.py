"""Makes one table and one plot by family from the single runs of one or more benchmarks."""

from __future__ import annotations

import argparse
from pathlib import Path
from statistics import geometric_mean

import rows
from baseline import COMMIT
from markup import FEWEST_CASES, left_text, markdown, mean_ratio, ratio_text, seconds_text
from rows import Case, Row
from suite import SCALINGS

NOTES = f"""
Times are seconds of the whole process. Typical times and ratios are geometric means, and a ratio
needs {FEWEST_CASES} cases. A run that was stopped counts as its limit: a ratio is "at least" if a
peer was stopped, and "open" counts the cases in it on which ucsolve was.
"""
# The legend, colour and place within a family's band of each of a case's runs.
SERIES = {
    "own": ("ucsolve", "#0072b2", -0.25),
    "baseline": (f"commit {COMMIT}", "#777777", 0),
    "peer": ("fastest peer", "#d55e00", 0.25),
}


def _finished(cases: list[Case]) -> list[str]:
    """How often a peer finished, and the least and the most ratio that was measured whole."""
    pairs = [(case.peer, case.own) for case in cases if case.peer]
    finished = [(peer, own) for peer, own in pairs if not peer.capped]
    ratios = sorted(peer.seconds / own.seconds for peer, own in finished if not own.capped)
    ends = dict.fromkeys(map(ratio_text, ratios[:1] + ratios[-1:]))
    return [f"{len(finished)} of {len(pairs)}" if pairs else "", " to ".join(ends)]


def _line(family: str, cases: list[Case]) -> list[str]:
    own = [case.own for case in cases]
    worst = seconds_text(max(run.seconds for run in own))
    if left := [run.gap for run in own if run.capped]:
        widest = None if None in left else max(gap or 0 for gap in left)
        worst += f" ({len(left)} open{': at worst' if len(left) > 1 else ','} {left_text(widest)})"
    return [
        family,
        str(len(own)),
        ", ".join(f"{100 * gap:g}%" for gap in sorted({run.asked_gap for run in own})),
        seconds_text(geometric_mean(run.seconds for run in own)),
        worst,
        f"{max(run.megabytes for run in own):.0f}",
        mean_ratio(((case.peer, case.own) for case in cases), counted=False),
        *_finished(cases),
        mean_ratio((case.baseline, case.own) for case in cases),
    ]


def table(families: dict[str, list[Case]]) -> str:
    header = ["Family", "Cases", "Gap", "Typical s", "Worst s", "Most MB"]
    header += [
        "Times faster than the fastest peer",
        "A peer finished",
        "Times faster where both did",
    ]
    header += [f"Times faster than {COMMIT}"]
    lines = [_line(family, cases) for family, cases in families.items()]
    every = [case for cases in families.values() for case in cases]
    # A mean over all families says something only where they share a gap.
    if len(families) > 1 and len({case.own.asked_gap for case in every}) == 1:
        lines.append(_line("all", every))
    filled = [column for column in range(len(header)) if any(line[column] for line in lines)]
    header, *lines = ([line[column] for column in filled] for line in (header, *lines))
    return markdown(header, lines) + NOTES


def plot(families: dict[str, list[Case]], file: Path) -> None:
    """A band for each family, and in it a mark at the time of each run."""
    import matplotlib.figure

    figure = matplotlib.figure.Figure(figsize=(9, 1.3 + 0.36 * len(families)), layout="constrained")
    axes = figure.add_subplot()
    for field, (label, colour, offset) in SERIES.items():
        marks = [
            (run, band + offset)
            for band, cases in enumerate(families.values())
            for case in cases
            if (run := getattr(case, field))
        ]
        for capped, marker, face in ((False, "o", colour), (True, ">", "none")):
            points = [(run.seconds, y) for run, y in marks if run.capped == capped]
            axes.plot(*zip(*points, strict=True), marker, color=colour, mfc=face, ms=5, alpha=0.85)
        if marks:
            axes.plot([], [], "o", color=colour, label=label)
    axes.plot([], [], ">", color="black", mfc="none", label="stopped short of the gap")
    for band in range(0, len(families), 2):
        axes.axhspan(band - 0.5, band + 0.5, color="#f2f2f2", zorder=0)
    axes.set(xscale="log", xlabel="seconds to the gap", ylim=(len(families) - 0.5, -0.5))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.tick_params(axis="x", which="minor", labelbottom=False)
    axes.tick_params(axis="y", length=0)
    axes.set_yticks(range(len(families)), list(families))
    axes.grid(axis="x", color="#cccccc")
    figure.legend(loc="outside upper center", ncols=len(SERIES) + 1, frameon=False)
    figure.savefig(file, dpi=110)


def publish(made: list[Row], stem: Path) -> str:
    """Writes STEM-runs.csv and STEM-family.png, and gives the table."""
    rows.write(made, Path(f"{stem}-runs.csv"))
    families = {name: cases for name, cases in rows.by_family(made).items() if name not in SCALINGS}
    if not families:
        return "No case has been run.\n"
    # A family's variants stand together, where its first case does.
    roots = [name.split(",")[0] for name in families]
    families = dict(sorted(families.items(), key=lambda item: roots.index(item[0].split(",")[0])))
    plot(families, Path(f"{stem}-family.png"))
    return table(families)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", type=Path, nargs="+", help="such as build/bench/public-runs.csv")
    parser.add_argument(
        "-o",
        type=Path,
        required=True,
        metavar="STEM",
        help="writes STEM-runs.csv and STEM-family.png; the table is printed",
    )
    arguments = parser.parse_args()
    print(publish([made for file in arguments.runs for made in rows.read(file)], arguments.o))


if __name__ == "__main__":
    main()
