"""Larger synthetic systems made from the bundled one, to show how cost grows."""

import copy
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from gomcli.config.bundled import bundled_systems

_BUNDLED = bundled_systems()["bc_hydro"]


def write_scenario(folder: Path, *, years: int = 1, rivers: int = 1) -> Path:
    """The normal year at 20% wind in Case 2, over more years or with more copies of its five plants.

    Each year and each copy differs at random, so that the solver gains nothing from symmetry.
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

    folder.mkdir(parents=True, exist_ok=True)
    hourly.round(3).to_csv(folder / "hourly.csv")
    pd.DataFrame(flows).round(1).to_csv(folder / "inflows.csv")
    system |= {"plants": plants, "tables": ["hourly.csv", "inflows.csv"]}
    (folder / "system.yaml").write_text(yaml.safe_dump(system))
    scenario = {"system": "system.yaml", "case": 2, "wind_penetration": 20, "water_year": "normal"}
    (folder / "scenario.yaml").write_text(yaml.safe_dump(scenario))
    return folder / "scenario.yaml"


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
