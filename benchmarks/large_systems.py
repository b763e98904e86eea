"""Larger synthetic systems made from the bundled one, to show how cost grows."""

import copy
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from gomcli.config.bundled import bundled_systems

_BUNDLED = bundled_systems()["bc_hydro"]


# Invented limits for the bundled plants, tight enough to bind on most days.
RIVER_LIMITS = (
    "plants.GMS.travel_time_h=1.5",
    "plants.MCA.travel_time_h=4",
    "plants.REV.travel_time_h=9.5",
    "plants.GMS.ramp_mw_per_h=600",
    "plants.MCA.ramp_mw_per_h=700",
    "plants.PCN.outflow_rise_m3s_per_h=300",
    "plants.PCN.outflow_fall_m3s_per_h=200",
    "plants.REV.outflow_rise_m3s_per_h=500",
    "plants.REV.outflow_fall_m3s_per_h=400",
)
REVERSIBLE_PUMP = ("pump_mw=500", "pump.reversible=true", "pump.start_cost_usd=2000", "pump.min_load=0.3")

_ZONE_SHARES = {"north": 0.15, "east": 0.25, "coast": 0.6}  # of the load
_GENERATORS, _FARMS = 70, 4


def write_scenario(folder: Path, *, years: int = 1, rivers: int = 1, zoned: bool = False) -> Path:
    """The normal year at 20% wind in Case 2, over more years or with more copies of its five plants.

    Each year and each copy differs at random, so that the solver gains nothing from symmetry.
    `zoned` spreads it over three zones, with 70 generators and four wind farms.
    """
    random = np.random.default_rng(0)
    system = yaml.safe_load(_BUNDLED.read_text())
    hourly, inflows = (_repeated(name, years) for name in ("hourly.csv", "inflows.csv"))
    for column in ("energy_usd_per_mwh", "load_mw"):
        swing = 0.1 if "usd" in column else 0.01
        hourly[column] *= 1 + swing * np.repeat(random.normal(size=len(hourly) // 24), 24)

    plants, flows = {}, {}
    for river in range(rivers):
        for name, original in system["plants"].items():
            plant = plants[f"{name}{river}"] = _over_years(original, years)
            efficiency = random.uniform(0.95, 1.05)
            plant["power_curve"] = [[flow, power * efficiency] for flow, power in plant["power_curve"]]
            if "downstream" in plant:
                plant["downstream"] += str(river)
            if "inflow_m3s" in plant:
                normal = inflows[plant["inflow_m3s"]["by_water_year"]["normal"]]
                plant["inflow_m3s"] = f"inflow_{name}{river}"
                flows[plant["inflow_m3s"]] = normal * random.uniform(0.9, 1.15, len(normal))

    hourly[["load_mw", "small_hydro_normal_mw"]] *= rivers
    system["fixed_generation_mw"] = _scaled(system["fixed_generation_mw"], rivers)
    system["reserves"]["max_sale_mw"] = _scaled(system["reserves"]["max_sale_mw"], rivers)
    for block, keys in (
        (system["wind"], ("reference_peak_mw", "regulation_mw")),
        *((market, ("export_limit_mw", "import_limit_mw")) for market in system["markets"].values()),
    ):
        block.update({key: _scaled(block[key], rivers) for key in keys})
    del (
        system["pump"],
        system["real_time"],
        system["wind"]["history"],
        system["wind"]["forecast_capacity_factor"],
    )

    system |= {"plants": plants, "tables": ["hourly.csv", "inflows.csv"]}
    if zoned:
        _spread_over_zones(system, hourly, rivers, random)

    folder.mkdir(parents=True, exist_ok=True)
    hourly.round(3).to_csv(folder / "hourly.csv")
    pd.DataFrame(flows).round(1).to_csv(folder / "inflows.csv")
    (folder / "system.yaml").write_text(yaml.safe_dump(system))
    scenario = {"system": "system.yaml", "case": 2, "wind_penetration": 20, "water_year": "normal"}
    (folder / "scenario.yaml").write_text(yaml.safe_dump(scenario))
    return folder / "scenario.yaml"


def _spread_over_zones(system: dict, hourly: pd.DataFrame, rivers: int, random: np.random.Generator) -> None:
    """The rivers are inland and the markets on the coast. Half of the generators have ramp limits."""
    zones, wind = list(_ZONE_SHARES), system["wind"]
    del system["load_mw"], system["load_forecast_mw"]
    hourly["load_mw"] *= 1.15  # work for the generators
    system["zones"] = {
        zone: {"load_mw": {"product": ["load_mw", share]}} for zone, share in _ZONE_SHARES.items()
    }
    system["zones"]["coast"]["fixed_generation_mw"] = system.pop("fixed_generation_mw")
    system["lines"] = {
        f"{start}_{end}": {"from": start, "to": end, "limit_mw": limit_mw * rivers, "loss_share": 0.03}
        for start, end, limit_mw in (
            ("north", "coast", 1800),
            ("east", "coast", 2800),
            ("north", "east", 400),
        )
    }
    for name, plant in system["plants"].items():
        plant["zone"] = "north" if name.startswith(("GMS", "PCN")) else "east"
    for market in system["markets"].values():
        market["zone"] = "coast"
    wind |= {"farms": {}, "curtailment_usd_per_mwh": 5}
    capacity_factor = hourly[wind.pop("capacity_factor")]
    for farm in range(_FARMS):
        hourly[f"farm{farm}_cf"] = np.roll(capacity_factor, 7 * farm)
        wind["farms"][f"farm{farm}"] = {
            "zone": zones[farm % len(zones)],
            "share": 1 / _FARMS,
            "capacity_factor": f"farm{farm}_cf",
        }
    system["generators"] = {}
    for number in range(_GENERATORS):
        capacity_mw = round(random.uniform(10, 50) * rivers)
        generator = system["generators"][f"unit{number}"] = {
            "zone": zones[number % len(zones)],
            "capacity_mw": capacity_mw,
            "cost_usd_per_mwh": round(random.uniform(15, 110), 2),
            "reserves": "none" if number % 3 else "spinning",
        }
        if number % 2:
            generator |= {"min_mw": capacity_mw / 10, "ramp_mw_per_h": capacity_mw / 3}


def _repeated(name: str, years: int) -> pd.DataFrame:
    """A leap day repeats the day before it."""
    year = pd.read_csv(_BUNDLED.parent / name, index_col="time", parse_dates=True).astype(float)
    start, step = year.index[0], year.index[1] - year.index[0]
    time = pd.date_range(start, start + pd.DateOffset(years=years), freq=step, inclusive="left", name="time")
    year.index = year.index.strftime("%m-%d %H")
    return year.loc[time.strftime("%m-%d %H").str.replace("02-29", "02-28")].set_axis(time)


def _over_years(original: dict, years: int) -> dict:
    plant = copy.deepcopy(original)
    plant["outages"] = [
        outage | {end: outage[end].replace(year=outage[end].year + later) for end in ("start", "end")}
        for later in range(years)
        for outage in plant["outages"]
    ]
    targets = plant["reservoir"]["targets_m"]
    if isinstance(targets, dict):
        levels_m = targets["by_water_year"]["normal"] if "by_water_year" in targets else targets
        plant["reservoir"]["targets_m"] = {
            date.replace(year=date.year + later): level_m
            for later in range(years)
            for date, level_m in levels_m.items()
        }
    return plant


def _scaled(quantity: object, factor: int) -> object:
    if isinstance(quantity, dict):
        return {key: _scaled(value, factor) for key, value in quantity.items()}
    return quantity * factor if isinstance(quantity, int | float) else quantity
