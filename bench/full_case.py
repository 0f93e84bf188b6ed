"""Turns a plain day into a whole power system: zones, hydro, batteries, reserves and a CO2 cap.

Everything is sized from the day and its solved schedule, so its unit of money does not matter.
"""

from __future__ import annotations

import copy
import math
import random
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from perturb import Document

# The cap, as a share of what the plain day's schedule emits.
CAP_SHARE = 0.95
# As shares of the peak load.
HYDRO_SHARE = 0.06
BATTERY_SHARE = 0.03
# Each as a share of a zone's mean load.
LINK_SHARE = 0.05
ZONE_SKEW = 0.1


@dataclass(frozen=True)
class Kind:
    name: str
    until: float
    """Where it ends in the merit order, as a share of the mean thermal output."""
    mmbtu_per_mwh: float
    tonnes_per_mmbtu: float


KINDS = (
    Kind("nuclear", 0.2, 0, 0),
    Kind("coal", 0.7, 10, 0.095),
    Kind("combined cycle", 1.5, 7.2, 0.053),
    Kind("gas turbine", math.inf, 11, 0.053),
)
TONNES_PER_MMBTU = {kind.name: kind.tonnes_per_mmbtu for kind in KINDS}


def _rounded(values: Any) -> list[float]:
    return [round(value, 2) for value in values]


def _figures(value: float) -> float:
    return float(f"{value:.4g}")


def _full_load_cost(unit: Document) -> float:
    mw, cost = unit["cost"]["points"][-1]
    return float(cost / mw) if mw else 0.0


def _at(points: list[list[float]], mw: float) -> float:
    for (low, below), (high, above) in zip(points, points[1:], strict=False):
        if mw <= high:
            return below + (above - below) * (mw - low) / (high - low)
    return points[-1][1]


class _Builder:
    def __init__(self, plain: Document, schedule: Document, seed: int) -> None:
        self.case: Document = copy.deepcopy(plain)
        self.case["version"] = 2
        self.schedule = schedule
        self.draw = random.Random(seed)
        self.units: list[Document] = self.case["units"]
        self.load: list[float] = self.case.pop("load_mw")
        self.periods = range(len(self.load))
        self.zones = [f"zone {n + 1}" for n in range(3 if len(self.units) < 800 else 5)]
        self.thermal_mw = sum(fmean(unit["power"]) for unit in schedule["units"].values())
        # What a MWh is worth: the cost of the unit that is last in the merit order at mean output.
        self.price = next(
            _full_load_cost(unit) for unit, below in self._merit_order() if below >= 1
        )

    def _merit_order(self) -> list[tuple[Document, float]]:
        """Each unit, and the capacity that is cheaper as a share of the mean thermal output."""
        order, below = [], 0.0
        for unit in sorted(self.units, key=_full_load_cost):
            order.append((unit, below / self.thermal_mw))
            below += unit["max_mw"]
        return order

    def _series(self, value: float | list[float]) -> list[float]:
        return value if isinstance(value, list) else [value for _ in self.periods]

    def _dollars(self, low: float, high: float) -> float:
        return _figures(self.price * self.draw.uniform(low, high))

    def add_fuel(self) -> None:
        """A fuel curve has the shape of the unit's cost curve, and a colder start burns more."""
        for unit, below in self._merit_order():
            place = below * self.draw.uniform(0.85, 1.15)
            kind = next(kind for kind in KINDS if place < kind.until)
            unit["kind"] = kind.name
            if not (kind.mmbtu_per_mwh and _full_load_cost(unit)):
                continue
            heat_rate = kind.mmbtu_per_mwh * self.draw.uniform(0.92, 1.08)
            factor = heat_rate / _full_load_cost(unit)
            unit["fuel"] = {"points": [[mw, cost * factor] for mw, cost in unit["cost"]["points"]]}
            if isinstance(tiers := unit.get("startup_cost"), list):
                for number, tier in enumerate(tiers):
                    tier["fuel"] = _figures(0.2 * (1 + number) * heat_rate * unit["max_mw"])

    def add_cap(self) -> None:
        burning = [unit for unit in self.units if "fuel" in unit]
        emitted = 0.0
        for unit in burning:
            run = self.schedule["units"][unit["name"]]
            outputs = (mw for on, mw in zip(run["on"], run["power"], strict=True) if on)
            burnt = sum(_at(unit["fuel"]["points"], mw) for mw in outputs)
            emitted += TONNES_PER_MMBTU[unit["kind"]] * burnt
        terms = [
            {"unit": unit["name"], "quantity": "fuel", "weight": TONNES_PER_MMBTU[unit["kind"]]}
            for unit in burning
        ]
        cap = float(f"{CAP_SHARE * emitted:.3g}")
        self.case["limits"] = [{"name": "CO2", "over": "horizon", "max": cap, "terms": terms}]

    def _deal_plants(self) -> dict[str, list[float]]:
        """Puts each plant in a zone, and returns each zone's output in the plain schedule."""
        plants = [(unit, self.schedule["units"][unit["name"]]["power"]) for unit in self.units]
        sources = []
        for source in self.case.get("renewables", []):
            power = self.schedule["renewables"][source["name"]]["power"]
            # A source that stands for a whole region's is spread over the zones.
            parts = len(self.zones) if len(self.case["renewables"]) < len(self.zones) else 1
            for part in range(parts):
                piece = source | {"name": f"{source['name']} {part + 1}"} if parts > 1 else source
                for key in piece.keys() & {"min_mw", "max_mw"}:
                    piece[key] = [mw / parts for mw in self._series(piece[key])]
                sources.append(piece)
                plants.append((piece, [mw / parts for mw in power]))
        self.case["renewables"] = sources
        output = {zone: [0.0 for _ in self.periods] for zone in self.zones}
        plants.sort(key=lambda plant: (plant[0].get("kind", ""), -sum(plant[1])))
        for first in range(0, len(plants), len(self.zones)):
            hand = self.draw.sample(self.zones, len(self.zones))
            for (plant, power), zone in zip(plants[first:], hand, strict=False):
                plant["bus"] = zone
                output[zone] = [sum(mw) for mw in zip(output[zone], power, strict=True)]
        return output

    def add_zones(self) -> None:
        """Zones import and export by turns, and peak at hours of their own.

        They begin in balance, since the units' initial outputs leave little choice in period 1.
        """
        output = self._deal_plants()
        shares = {}
        for number, zone in enumerate(self.zones):
            skew = 1 + (-1) ** number * ZONE_SKEW * self.draw.uniform(0.5, 1)
            usual, first = skew * sum(output[zone]) / sum(self.load), output[zone][0] / self.load[0]
            phase = self.draw.uniform(0, 2 * math.pi)
            daily = (usual * (1 + 0.03 * math.sin(t * math.pi / 12 + phase)) for t in self.periods)
            shares[zone] = [s + (first - s) * math.exp(-t / 4) for t, s in enumerate(daily)]
        whole = [sum(column) for column in zip(*shares.values(), strict=True)]
        # The load grows by what the rivers bring, which leaves the units as much to do as before.
        inflow = sum(fmean(store.get("inflow_mw", [0])) for store in self.case["storage"])
        growth = 1 + inflow / fmean(self.load)
        self.case["buses"] = [
            {
                "name": zone,
                "load_mw": _rounded(
                    growth * self.load[t] * shares[zone][t] / whole[t] for t in self.periods
                ),
            }
            for zone in self.zones
        ]
        self.case["shortage_cost_per_mwh"] = _figures(300 * self.price)
        self.case["surplus_cost_per_mwh"] = _figures(30 * self.price)

    def add_links(self) -> None:
        """A ring of ties, closed by a lossy DC cable with a toll, which is a link each way."""

        def capacity() -> float:
            usual = LINK_SHARE * fmean(self.load) / len(self.zones)
            return round(usual * self.draw.uniform(0.8, 1.3), 1)

        links: list[Document] = [
            {"name": f"{a} to {b}", "from": a, "to": b, "min_mw": -capacity(), "max_mw": capacity()}
            for a, b in zip(self.zones, self.zones[1:], strict=False)
        ]
        cable = {
            "max_mw": capacity(),
            "efficiency": 0.97,
            "cost_per_mwh": self._dollars(0.01, 0.03),
        }
        ends = self.zones[0], self.zones[-1]
        for a, b in (ends, ends[::-1]):
            links.append({"name": f"cable from {a}", "from": a, "to": b} | cable)
        self.case["links"] = links

    def _hydro(self, zone: str, seasonal: bool) -> Document:
        """A seasonal reservoir may save water for later; a river's pond holds a few hours."""
        draw = self.draw
        mw = round(HYDRO_SHARE * max(self.load) / len(self.zones) / 2 * draw.uniform(0.6, 1.4), 1)
        flow = mw * (draw.uniform(0.2, 0.35) if seasonal else draw.uniform(0.45, 0.65))
        phase = draw.uniform(0, 2 * math.pi)
        store = {
            "name": f"{'reservoir' if seasonal else 'river'}, {zone}",
            "bus": zone,
            "kind": "hydro",
            "max_level_mwh": round(mw * (200 if seasonal else draw.uniform(3, 6))),
            "max_charge_mw": 0,
            "max_discharge_mw": mw,
            "inflow_mw": _rounded(flow * (1 + 0.3 * math.sin(t / 6 + phase)) for t in self.periods),
        }
        if not seasonal:
            return store | {"cyclic": True}
        level = round(mw * draw.uniform(80, 150))
        return store | {
            "initial_level_mwh": level,
            "final_min_level_mwh": level,
            "final_value_per_mwh": self._dollars(0.8, 1.2),
            "reserve_offers": {
                "spinning": {"max_mw": round(0.3 * mw, 1)},
                "down": {"max_mw": round(0.3 * mw, 1)},
            },
        }

    def _battery(self, zone: str, number: int) -> Document:
        draw = self.draw
        mw = round(BATTERY_SHARE * max(self.load) / len(self.zones) / 3 * draw.uniform(0.5, 1.5), 1)
        mwh = round(mw * draw.choice((2, 4, 4)), 1)
        efficiency = round(draw.uniform(0.92, 0.95), 3)
        store: Document = {
            "name": f"battery {number + 1}, {zone}",
            "bus": zone,
            "kind": "battery",
            "max_level_mwh": mwh,
            "max_charge_mw": mw,
            "max_discharge_mw": mw,
            "charge_efficiency": efficiency,
            "discharge_efficiency": efficiency,
            "discharge_cost_per_mwh": self._dollars(0.03, 0.1),
            "initial_level_mwh": mwh / 2,
            "final_min_level_mwh": mwh / 2,
        }
        if number > 0:
            offer = {"max_mw": round(0.4 * mw, 1), "cost_per_mwh": self._dollars(0.03, 0.15)}
            store["reserve_offers"] = {"regulation up": offer, "regulation down": offer}
            if number > 1:
                store["reserve_offers"]["spinning"] = {}
        return store

    def add_stores(self) -> None:
        self.case["storage"] = [
            store
            for zone in self.zones
            for store in (
                self._hydro(zone, seasonal=True),
                self._hydro(zone, seasonal=False),
                *(self._battery(zone, number) for number in range(3)),
            )
        ]

    def add_reserves(self) -> None:
        """Regulation counts as spinning reserve, and that as operating reserve."""

        def reserve(name: str, share: float, penalty: float, **more: Any) -> Document:
            mw = _rounded(share * load for load in self.load)
            price = _figures(penalty * self.price)
            return {"name": name, "mw": mw, "shortfall_cost_per_mwh": price} | more

        spinning = reserve("spinning", 0.03, 60, counts_toward=["operating"])
        for own in self.case.get("reserves", []):
            spinning["mw"] = _rounded(map(max, spinning["mw"], self._series(own["mw"])))
        operating = reserve("operating", 0.025, 30)
        operating["mw"] = _rounded(map(sum, zip(operating["mw"], spinning["mw"], strict=True)))
        self.case["reserves"] = [
            reserve("regulation up", 0.01, 40, counts_toward=["spinning"], duration_h=0.5),
            spinning,
            operating,
            reserve(
                "regulation down",
                0.01,
                40,
                direction="down",
                counts_toward=["down"],
                duration_h=0.5,
            ),
            reserve("down", 0.025, 20, direction="down"),
        ]
        for unit in self.units:
            self._offer(unit)

    def _offer(self, unit: Document) -> None:
        unit["reserves"] = [] if unit["kind"] == "nuclear" else ["spinning", "operating", "down"]
        if not unit["reserves"]:
            return
        room = unit["max_mw"] - unit["min_mw"]
        offers: Document = {}
        if room > 0 and self.draw.random() < 0.4:
            for name in ("regulation up", "regulation down"):
                cap = round(0.15 * room, 2)
                offers[name] = {"max_mw": cap, "cost_per_mwh": self._dollars(0.05, 0.3)}
        if room > 0 and self.draw.random() < 0.3:
            cap = round(0.5 * room, 2)
            offers["spinning"] = {"max_mw": cap, "cost_per_mwh": self._dollars(0.01, 0.1)}
        quick = unit["max_mw"] <= 100 and unit.get("min_down_h", 0) <= 3
        if quick and unit["kind"] == "gas turbine" and not unit.get("must_run"):
            offline_mw = min(unit["max_mw"], unit.get("startup_limit_mw", math.inf))
            offers["operating"] = {
                "offline_mw": offline_mw,
                "cost_per_mwh": self._dollars(0.005, 0.05),
            }
        if offers:
            unit["reserve_offers"] = offers


def whole_system(plain: Document, schedule: Document, seed: int) -> Document:
    """`plain` is an hourly pglib-uc day in the native format, and `schedule` its result."""
    builder = _Builder(plain, schedule, seed)
    builder.add_fuel()
    builder.add_cap()
    builder.add_stores()
    builder.add_zones()
    builder.add_links()
    builder.add_reserves()
    return builder.case
