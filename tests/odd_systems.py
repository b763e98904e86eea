"""Seeded odd systems that draw every key: no pond, no turbines, forks, zero limits, a huge pump and more.

Most have a solution. `mw` and `usd` multiply all sizes and all prices, and change nothing else.
"""

from datetime import datetime, timedelta

import numpy as np
import yaml
from inputs.studies import hours_from, monthly, write_table

DATA_HOURS = 14 * 24
# An ordinary week, New Year, and both changes of the clocks.
STARTS = [
    ("UTC", "2027-06-28"),
    ("UTC-8", "2027-12-31"),
    ("Europe/Oslo", "2027-03-27"),
    ("Europe/Oslo", "2027-10-30"),
]


class OddSystem:
    def __init__(self, seed, hours=48, mw=1.0, usd=1.0):
        self.random, self.hours, self.mw, self.usd = np.random.default_rng(seed), hours, mw, usd
        self.columns, self.fullness = {}, self.pick(0.25, 0.5, 0.9)
        timezone, start = self.pick(*STARTS)
        self.start, self.time = (
            datetime.fromisoformat(start),
            hours_from(start, DATA_HOURS, timezone.replace("UTC-8", "Etc/GMT+8")),
        )
        self.zones = [f"zone{index}" for index in range(self.pick(0, 0, 1, 2, 3))]
        self.system = {"timezone": timezone, "tables": ["series.csv"], "synthetic": True}
        self.scenario = {
            "system": "system.yaml",
            "case": self.pick(1, 2, 2),
            "water_year": "wet",
            "start": start,
        }
        self.scenario["end"] = (self.time[0] + timedelta(hours=hours)).isoformat()
        for add in (
            self._grid,
            self._wind,
            self._markets,
            self._river,
            self._pumps,
            self._others,
            self._reserves,
        ):
            add()

    def write(self, folder):
        """The scenario's path."""
        folder.mkdir(parents=True, exist_ok=True)
        write_table(folder / "series.csv", self.time, **self.columns)
        for name, data in (("system", self.system), ("scenario", self.scenario)):
            (folder / f"{name}.yaml").write_text(yaml.safe_dump(data, sort_keys=False))
        return folder / "scenario.yaml"

    def pick(self, *choices):
        return choices[self.random.integers(len(choices))]

    def chance(self, probability):
        return self.random.random() < probability

    def between(self, low, high):
        return float(self.random.uniform(low, high))

    def some(self, share=1.0, **keys):
        return {key: value for key, value in keys.items() if self.chance(share * self.fullness)}

    def column(self, values):
        self.columns[name := f"series{len(self.columns)}"] = values
        return name

    def wave(self, swing):
        """Between 1 - swing and 1 + swing."""
        day = np.sin(np.arange(DATA_HOURS) * 2 * np.pi / 24 + self.between(0, 6))
        return 1 + swing * (0.7 * day + self.random.uniform(-0.3, 0.3, DATA_HOURS))

    def quantity(self, size, swing=0.2):
        """About `size`, in any form that a quantity may take."""
        return self.pick(
            lambda: size,
            lambda: size,
            lambda: self.column(size * self.wave(swing)),
            lambda: monthly(size, jan=size * (1 - swing), jul=size * (1 + swing)),
            lambda: {"by_water_year": {"dry": 0, "wet": size}},
            lambda: {"sum": [size / 2, self.column(size / 2 * self.wave(swing))]},
            lambda: {"product": [self.column(size * 2 * self.wave(swing)), 0.5]},
        )()

    def limit(self, low, high):
        return 0 if self.chance(0.12) else self.quantity(self.between(low, high) * self.mw, 0.4)

    def zone(self):
        return {"zone": self.pick(*self.zones)} if self.zones else {}

    def _grid(self):
        loads = [self.pick(0, 30, 150, 150) * self.mw * self.wave(0.3) for _ in self.zones or [None]]
        fixed = lambda: {"small": self.quantity(self.between(-5, 20) * self.mw)}  # noqa: E731
        buses = [{"load_mw": self.column(load)} | self.some(fixed_generation_mw=fixed()) for load in loads]
        self.system |= {"zones": dict(zip(self.zones, buses, strict=True))} if self.zones else buses[0]
        self.system |= self.some(2, load_forecast_mw=self.column(sum(loads) * self.wave(0.08)))
        pairs = [(one, other) for one in self.zones for other in self.zones if one != other]
        self.system["lines"] = {
            f"{one} to {other}": {"from": one, "to": other, "limit_mw": self.limit(20, 300)}
            | self.some(reverse_limit_mw=self.limit(10, 200), loss_share=self.between(0, 0.1))
            for one, other in pairs
            if self.chance(0.6)
        }

    def _wind(self):
        def site():
            factor, other = (
                np.abs(np.cumsum(self.random.normal(0, 0.08, (2, DATA_HOURS)), axis=1) % 2.4 - 1.2) - 0.1
            )
            forecast = factor + self.random.normal(0, 0.1, DATA_HOURS)
            named = {"capacity_factor": factor, "forecast_capacity_factor": forecast} | self.some(
                history=other
            )
            return self.zone() | {key: self.column(values.clip(0, 1)) for key, values in named.items()}

        shares = self.pick((), (), (1,), (0.7, 0.3), (0.5, 0.5, 0))
        farms = {f"farm{index}": site() | {"share": share} for index, share in enumerate(shares)}
        self.scenario["wind_penetration"] = self.pick(0, 20, 30, 50, 100)
        self.system["wind"] = ({"farms": farms} if farms else site()) | {"reference_peak_mw": 200 * self.mw}
        self.system["wind"] |= self.some(
            regulation_mw={"by_wind_penetration": {10: self.mw, 100: 8 * self.mw}},
            price_discount=0.2,
            curtailment_usd_per_mwh=self.quantity(self.pick(0, 5, 40) * self.usd),
        )

    def _markets(self):
        markets = self.system["markets"] = {
            f"market{index}": self.zone()
            | {
                "price_usd_per_mwh": self.quantity(self.pick(40, 40, 25, -5, 0) * self.usd, 1.5)
                if index
                else self.column(40 * self.usd * self.wave(self.pick(0, 0.6, 1.6)))
            }
            | {"export_limit_mw": self.limit(50, 500), "import_limit_mw": self.limit(50, 500)}
            | self.some(
                wheeling_usd_per_mwh=self.quantity(self.between(0, 3) * self.usd),
                depth=[[self.pick(0, 20) * self.mw, 3 * self.usd], [80 * self.mw, 12 * self.usd]],
            )
            for index in range(self.pick(0, 1, 1, 1, 1, 2, 2))
        }
        if markets and self.chance(0.7):
            moves = {"price_factor_over": 0.7, "price_factor_under": 1.4}
            moves |= {"extreme_over_mw": 20 * self.mw, "extreme_under_mw": 30 * self.mw}
            self.system["real_time"] = {"market": self.pick(*markets)} | self.pick({}, moves, moves)
            self.system["real_time"] |= self.some(
                export_limit_mw=self.limit(10, 80), import_limit_mw=self.limit(10, 80), settlement="two_price"
            )

    def _river(self):
        names = [f"plant{index}" for index in range(self.pick(0, 1, 2, 2, 3, 3, 4))]
        self.system["plants"], flood_m3s = {}, dict.fromkeys(names, 0.0)
        for index, name in enumerate(names):
            inflow_m3s, below = self.pick(0, 0.5, 40, 40, 100, 600) * self.mw, names[index + 1 :]
            flood_m3s[name] += 1.2 * inflow_m3s
            plant = {"downstream": self.pick(below[0], *below)} if below and self.chance(0.9) else {}
            plant |= self.some(0.5, spill_to=self.pick(*below)) if below else {}
            for receiver in set(plant.values()):
                flood_m3s[receiver] += flood_m3s[name]
            plant |= self.some(travel_time_h=self.pick(0.4, 1, 2.5, 7, 30, 60)) if plant else {}
            if "travel_time_h" in plant:
                plant |= self.some(initial_outflow_m3s=self.between(0, 1) * flood_m3s[name])
            plant |= self._water(inflow_m3s, flood_m3s[name])
            if self.chance(0.8):
                plant |= self._turbines(inflow_m3s, flood_m3s[name])
            else:
                plant |= self.some(max_gate_m3s=self.quantity(self.pick(0, 0.7, 2) * flood_m3s[name]))
            if plant.get("units_mw") and "storage_curve" in plant.get("reservoir", ()) and self.chance(0.5):
                plant |= {"tailwater_m": 50, "reference_head_m": self.between(48, 62)}
            self.system["plants"][name] = plant

    def _water(self, inflow_m3s, flood_m3s):
        ramp_m3s = flood_m3s + 10 * self.mw
        keys = {"inflow_m3s": self.quantity(inflow_m3s)} | self.some(
            0.6,
            min_outflow_m3s=self.quantity(self.between(0, 0.5) * inflow_m3s),
            max_outflow_m3s=self.quantity(self.between(1.1, 3) * flood_m3s),
            min_spill_m3s=self.quantity(self.between(0, 0.15) * inflow_m3s),
            max_spill_m3s=self.quantity(self.between(0.8, 2) * flood_m3s),
            outflow_rise_m3s_per_h=self.quantity(self.between(0.15, 0.6) * ramp_m3s),
            outflow_fall_m3s_per_h=self.quantity(self.between(0.15, 0.6) * ramp_m3s),
        )
        return keys | {"reservoir": self._reservoir(inflow_m3s)} if self.chance(0.7) else keys

    def _reservoir(self, inflow_m3s):
        """Its plan stays near the middle, where its own inflow can follow it."""
        size_hm3 = 10 ** self.between(-1, 3.5) * self.mw
        by_level = self.chance(0.6)
        bottom, span, unit, limit = (
            (100, 10, "m", "forebay_m") if by_level else (0, size_hm3, "hm3", "storage_hm3")
        )
        middle, step = bottom + span / 2, span * min(0.1, 0.005 * inflow_m3s / size_hm3)
        days = [self.start + timedelta(days=days) for days in (0, 1, 30)]
        dated = dict(zip(days, (middle, middle + step, middle - step), strict=True))
        yearly = {"every_year": {f"{day:%m-%d}": level for day, level in dated.items()}}
        targets = self.pick(middle, {f"{day:%Y-%m-%d}": level for day, level in dated.items()}, yearly)
        keys = {f"targets_{unit}": self.pick(targets, {"by_water_year": {"wet": targets}})}
        keys |= (
            {"storage_curve": [[100, 0], [104, 0.3 * size_hm3], [110, size_hm3]]}
            if by_level
            else {"capacity_hm3": size_hm3}
        )
        return keys | self.some(
            water_value_usd_per_hm3=self.pick(0, 4e3, 2e4) * self.usd,
            **{
                f"target_band_{unit}": 0.05 * span,
                f"min_{limit}": bottom + 0.3 * span,
                f"max_{limit}": self.column(middle + 0.25 * span * self.wave(0.002)),
            },
        )

    def _turbines(self, inflow_m3s, flood_m3s):
        flow_m3s, slope = self.pick(0.6, 1.5, 3) * (flood_m3s or 50 * self.mw), self.pick(0.1, 0.8, 1.3, 5)
        top_mw = 0.9 * flow_m3s * slope
        curve = [[0, 0], [0.6 * flow_m3s, 0.6 * flow_m3s * slope], [flow_m3s, top_mw]]
        keys = self.pick(
            {"mw_per_m3s": slope}, {"power_curve": curve}, {"power_curve": [*curve, [1.2 * flow_m3s, top_mw]]}
        )
        keys |= {
            "units_mw": [share * top_mw for share in self.pick((1,), (0.6, 0.3), (0.6, 0.6))],
            "agc": self.chance(0.7),
        }
        day = f"{self.start:%Y-%m-%d}"
        return (
            self.zone()
            | keys
            | self.some(
                0.6,
                available_mw=self.quantity(self.pick(0, 0.7, 0.7, 1.1) * top_mw),
                min_generation_mw=self.quantity(self.between(0, 0.3) * inflow_m3s * slope),
                ramp_mw_per_h=self.quantity(self.pick(0, 0.1, 0.3, 0.3, 0.5) * top_mw),
                outages=[{"unit": 1, "start": f"{day} 09:00", "end": f"{day} 20:00"}],
            )
        )

    def _pumps(self):
        plants = self.system["plants"]
        tops = [name for name, plant in plants.items() if plant.get("units_mw") and "downstream" in plant]
        if not tops:
            return

        def station():
            top = self.pick(*tops)
            keys = {
                "from": plants[top]["downstream"],
                "to": top,
                "round_trip_efficiency": self.pick(0.7, 0.8, 1),
            }
            keys |= self.some(1.3, min_load=self.pick(0.2, 0.6, 1), start_cost_usd=100 * self.mw * self.usd)
            keys |= {} if "min_generation_mw" in plants[top] else self.some(reversible=True)
            # A spillway may lead to better turbines, on which the pump would gain energy.
            forked = plants[top].get("spill_to", keys["from"]) < keys["from"]
            return self.zone() | keys | ({"hk_mw_per_m3s": 15} if self.chance(0.1) or forked else {})

        if self.chance(0.75):
            self.system["pump"] = station() | self.some(0.4, turbine_share=1.1)
            self.scenario["pump_mw"] = self.pick(0, 0.5, 40, 40, 100, 5000) * self.mw
        self.system["pumps"] = {
            f"pump{index}": station() | {"size_mw": self.pick(0, 20, 60) * self.mw}
            for index in range(self.pick(0, 0, 0, 1, 2))
        }
        scheme = self.system.get("pump", {})
        for pump in self.system["pumps"].values():
            if "turbine_share" in scheme and pump["to"] == scheme["to"]:
                pump["hk_mw_per_m3s"] = 15

    def _others(self):
        self.system["generators"] = {
            f"generator{index}": self.zone()
            | {
                "capacity_mw": self.pick(
                    self.limit(20, 300), self.column(50 * self.mw * (self.wave(2) - 1).clip(0))
                )
            }
            | self.some(
                min_mw=self.quantity(self.between(0, 15) * self.mw),
                cost_usd_per_mwh=self.quantity(self.pick(-10, 30, 70) * self.usd),
                ramp_mw_per_h=self.quantity(self.between(20, 60) * self.mw),
                reserves=self.pick("spinning", "regulation"),
            )
            for index in range(self.pick(0, 0, 1, 2))
        }
        needed = not (self.system["plants"] or self.system["generators"])
        self.system["batteries"] = {
            f"battery{index}": self.zone()
            | {
                "power_mw": self.pick(0, 0.2, 50, 50) * self.mw,
                "energy_mwh": self.pick(0, 25, 200, 200) * self.mw,
            }
            | {"round_trip_efficiency": self.pick(0.6, 0.88, 1)}
            | self.some(
                start_share=self.pick(0, 0.25, 1),
                wear_usd_per_mwh=3 * self.usd,
                reserves=self.pick("none", "spinning"),
                reserve_hours=self.pick(0, 0.25, 4),
            )
            for index in range(self.pick(0, 0, 1, 2) or needed)
        }

    def _reserves(self):
        products = ("regulation_up", "regulation_down", "spinning")
        prices = {product: self.quantity(self.pick(0, 3, 9) * self.usd, 1.2) for product in products}
        rules = {
            "regulation_heavy_share": 0.04,
            "regulation_light_share": 0,
            "first_heavy_hour": 22,
            "last_heavy_hour": 5,
        }
        rules |= {
            "following_ramp_share": 0.2,
            "following_load_share": 0,
            "following_wind_share": 0.3,
            "contingency_share": 0.1,
        }
        reserves = {
            "price_usd_per_mw": prices,
            "required": self.chance(0.75),
            "rules": self.some(0.5, **rules),
        }
        reserves |= self.some(0.7, charge="plants", backing_hours=self.pick(0.25, 1, 6))
        if self.system["markets"] and self.chance(0.7):
            reserves["sold_over"] = self.pick(*self.system["markets"])
            reserves["max_sale_mw"] = self.some(**{product: self.limit(5, 50) for product in products})
        self.system["reserves"] = reserves
        if self.chance(0.5):
            self.system["shortfall"] = {
                "energy_usd_per_mwh": 2000 * self.usd,
                "reserve_usd_per_mw": 1000 * self.usd,
            }
