"""Seeded PyPSA networks with commitment: a thermal fleet, wind, sun and batteries, in zones."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any, NamedTuple


class Technology(NamedTuple):
    share: float
    """Of the units."""
    mw: float
    p_min_pu: float
    marginal_cost: float
    start_cost_per_mw: float
    min_time: int
    ramp: float


TECHNOLOGIES = {
    "nuclear": Technology(0.04, 900, 0.6, 9, 120, 24, 0.2),
    "coal": Technology(0.26, 400, 0.4, 28, 80, 8, 0.3),
    "CCGT": Technology(0.35, 300, 0.4, 45, 50, 4, 0.5),
    "OCGT": Technology(0.35, 90, 0.3, 80, 20, 1, 1.0),
}


@dataclass(frozen=True)
class Fleet:
    """No two units are alike. The zones lie in a ring, joined by links."""

    units: int
    days: int
    zones: int

    @property
    def name(self) -> str:
        return f"{self.units}-units-{self.days}-days-{self.zones}-zones"

    @staticmethod
    def named(name: str) -> Fleet:
        return Fleet(*map(int, re.findall(r"\d+", name)))

    def network(self) -> Any:
        import numpy as np
        import pandas as pd
        import pypsa

        rng = np.random.default_rng([self.units, self.days, self.zones])
        n = pypsa.Network(name=self.name)
        n.set_snapshots(pd.date_range("2030-01-07", periods=24 * self.days, freq="h"))
        zones = [f"zone {k + 1}" for k in range(self.zones)]
        n.add("Bus", zones)
        n.add("Carrier", [*TECHNOLOGIES, "AC", "wind", "solar", "battery", "shedding"])

        for carrier, kind in TECHNOLOGIES.items():
            count = round(kind.share * self.units)
            if carrier == "OCGT":
                count = self.units - len(n.generators)
            size = (kind.mw * rng.uniform(0.6, 1.4, count)).round()
            price = kind.marginal_cost * rng.uniform(0.85, 1.15, count)
            is_on = rng.random(count) < (1 if kind.min_time >= 8 else 0.4)
            end_of_run = max(kind.p_min_pu, kind.ramp)
            n.add(
                "Generator",
                [f"{carrier} {k + 1}" for k in range(count)],
                bus=[zones[(len(n.generators) + k) % self.zones] for k in range(count)],
                carrier=carrier,
                committable=True,
                p_nom=size,
                p_min_pu=kind.p_min_pu,
                marginal_cost=price.round(2),
                stand_by_cost=(0.08 * price * size).round(),
                start_up_cost=(
                    kind.start_cost_per_mw * size * rng.uniform(0.8, 1.2, count)
                ).round(),
                min_up_time=kind.min_time,
                min_down_time=kind.min_time,
                up_time_before=np.where(is_on, kind.min_time, 0),
                down_time_before=np.where(is_on, 0, kind.min_time),
                ramp_limit_up=kind.ramp,
                ramp_limit_down=kind.ramp,
                ramp_limit_start_up=end_of_run,
                ramp_limit_shut_down=end_of_run,
            )

        def by_zone(values: Any) -> Any:
            return pd.DataFrame(values.round(3), n.snapshots, zones)

        peak = 0.8 * n.generators.p_nom.sum() / self.zones * rng.uniform(0.85, 1.15, self.zones)
        hour = np.arange(24 * self.days)[:, None]
        shape = (len(hour), self.zones)
        daily = (
            0.78 - 0.16 * np.cos((hour - 3) * np.pi / 12) - 0.07 * np.cos((hour - 2) * np.pi / 6)
        )
        weekly = np.where(hour // 24 % 7 >= 5, 0.88, 1.0)
        load = peak * daily * weekly * rng.normal(1, 0.01, shape)
        n.add("Load", zones, bus=zones, p_set=by_zone(load))
        wind = 1 / (1 + np.exp(0.6 - np.cumsum(rng.normal(0, 0.18, shape), axis=0)))
        sun = np.maximum(np.sin((hour % 24 - 6) * np.pi / 12), 0) * rng.uniform(0.6, 0.8, shape)
        for carrier, share, cost, available in (
            ("wind", 0.35, 0, by_zone(wind)),
            ("solar", 0.25, 0, by_zone(sun)),
            ("shedding", 1, 3000, 1),
        ):
            keys = {"p_nom": (share * peak).round(), "marginal_cost": cost, "p_max_pu": available}
            n.add("Generator", zones, suffix=f" {carrier}", bus=zones, carrier=carrier, **keys)
        n.add(
            "StorageUnit",
            zones,
            suffix=" battery",
            bus=zones,
            carrier="battery",
            p_nom=(0.06 * peak).round(),
            max_hours=4,
            efficiency_store=0.93,
            efficiency_dispatch=0.93,
            cyclic_state_of_charge=True,
        )
        for k in range(self.zones if self.zones > 2 else self.zones - 1):
            ends = {"bus0": zones[k], "bus1": zones[(k + 1) % self.zones]}
            n.add("Link", f"tie {k + 1}", p_nom=round(0.15 * peak.mean()), p_min_pu=-1, **ends)
        return n
