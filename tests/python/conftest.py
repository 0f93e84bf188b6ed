from pathlib import Path

import pytest

import ucsolve

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def small():
    """Coal runs throughout, and gas for the peak."""
    return ucsolve.Case(
        name="small",
        periods=3,
        load_mw=[80, 140, 90],
        units=[
            {
                "name": "coal",
                "min_mw": 40,
                "max_mw": 100,
                "cost": {"linear": 20},
                "initial": "free",
            },
            {
                "name": "gas",
                "min_mw": 10,
                "max_mw": 60,
                "startup_cost": 100,
                "cost": {"linear": 50},
                "initial": {"on": False, "hours": 4},
            },
        ],
    )


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def hard():
    """Its gap does not reach 0 in any time that a test waits."""
    return ROOT / "examples" / "fleet-187.json"
