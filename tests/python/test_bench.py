"""The benchmarks' arithmetic and judgements, on made-up runs."""

import hashlib
import json
import math
import sys
from dataclasses import replace
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).resolve().parents[2] / "bench"))

import ablation_report
import consistency
import differential
import draw
import performance_profile
import report
import rows
import steps
import suite
import tail
from measure import Run
from suite import Entry

SOLVED = Run(
    seconds=1,
    capped=False,
    megabytes=10,
    first_schedule_s=0.5,
    gaps=[],
    gap=0.001,
    cost=1e6,
    bound=999_000,
    rejected=False,
    infeasible=False,
    whole_s=1,
    steps=[],
    exit_status=0,
    status="optimal",
    stopped_by="gap",
    trouble=None,
)


def test_the_seeds_keep_their_cases():
    cases = [draw.draw(seed, market=seed % 3 / 2, odd=seed % 5 < 2) for seed in range(40)]
    assert hashlib.sha256(json.dumps(cases).encode()).hexdigest()[:16] == "dd0dea32f58b4d83"


def test_both_tables_tell_when_the_solve_ended():
    new = [
        "Step          Calls   Work  Seconds  Began  Ended  Gap closed by cost  by bound\n",
        "rough-prices      1   12.3     0.02   0.00   0.03                   -     41.2%\n",
        "engine            2  1,200     1.50   0.03   1.75              100.0%         -\n",
    ]
    old = [
        "stage  from s  took s  cost  bound  gap after\n",
        "the dive  0.25  0.50  first  -  1%\n",
    ]
    assert steps.ends(new) == {"rough-prices": 0.03, "engine": 1.75}
    assert steps.skippable(steps.ends(new)) == ["rough-prices"]
    assert steps.ends(old) == {}
    assert steps.baseline_ends(old) == [0.75]


def test_a_case_that_nobody_finishes_counts_against_every_profile():
    ratios = performance_profile.ratios({"a": [1, 6, math.inf], "b": [2, 2, math.inf]})
    assert ratios == {"a": [1, 3, math.inf], "b": [2, 1, math.inf]}
    assert [performance_profile.share(ratios["a"], f) for f in (2, math.inf)] == [1 / 3, 2 / 3]


def test_the_spread_of_times():
    assert tail.spread([0.9] * 8 + [9.9, 99.9]) == ["1.90", "0.90", "9.90", "100"]


def test_the_peers_sample_is_spread_over_each_family():
    entries = [Entry(family, str(k), Path(), 0.001) for family in "ab" for k in range(9)]
    entries[11:] = [replace(entry, peers=()) for entry in entries[11:]]
    assert suite.sample(entries, 3) == {"a/1", "a/4", "a/7", "b/0", "b/1"}
    assert suite.sample(entries, None) == {entry.label for entry in entries[:11]}


def test_a_stopped_peer_makes_the_mean_a_bound_and_stays_out_of_the_measured_range():
    peers = [replace(SOLVED, seconds=s, capped=s == 100) for s in (2, 40, 100)]
    cases = [
        (Entry("a", str(k), Path(), 0.001), {"auto": SOLVED, "tight": peer})
        for k, peer in enumerate(peers)
    ]
    table = report.table(rows.by_family(rows.of(cases)))
    assert "| a | 3 | 0.1% | 1.00 | 1.00 | 10 | at least 20 | 2 of 3 | 2.0 to 40 |" in table


def test_runs_that_are_both_stopped_compare_their_gaps():
    stopped = replace(SOLVED, seconds=8, capped=True, gap=0.01)
    pairs = [
        ablation_report.Pair("dive", "hard", "a", SOLVED, stopped),
        ablation_report.Pair("dive", "hard", "b", SOLVED, replace(SOLVED, seconds=0.5)),
        ablation_report.Pair("dive", "hard", "c", stopped, replace(stopped, gap=0.03)),
    ]
    line = "| dive | hard | 3 | 2.00 | 8.00 (a) | 0.50 (b) | 3.00 (1 open) | 1.00 |"
    assert line in ablation_report.table(pairs)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({}, None),
        ({"cost": 1_000_100, "bound": 1_000_002}, "of other is above the cost"),
        ({"cost": None, "infeasible": True, "status": "infeasible"}, "other calls it infeasible"),
        ({"cost": None, "rejected": True}, "breaks a rule"),
        ({"bound": 998_000}, "optimal, with the bound"),
        ({"stopped_by": "trouble"}, "trouble"),
        ({"exit_status": 137}, "exits with 137"),
    ],
)
def test_a_wrong_run_is_found(change, words):
    other = replace(SOLVED, **change)
    entry = Entry("drawn", "case", Path(), 0.001)
    found = consistency.faults(entry, {"first": SOLVED, "other": other})
    found += differential.own_faults(other, entry.gap)
    assert words in " ".join(found) if words else not found
