"""Seeded random river systems that always have a solution, and a solver that works in this process."""

import numpy as np
from inputs.studies import hours_from, write_study

from gomcli.progress import SILENT
from gomcli.solve.deadline import Deadline
from gomcli.solve.solver import Solver
from gomcli.solve.workers import Workers
from gomcli.study.single import run_prepared
from gomcli.system.prepare import prepare


def inline_solver(back_end="clp"):
    workers = Workers(0, Deadline(None))
    workers.leave_this_process = lambda: None
    with workers:  # without processes, it needs nothing that closing takes away
        return Solver(back_end, workers, SILENT)


def solved(scenario, name, overrides):
    return run_prepared(prepare(scenario, overrides), scenario.with_name(name))


def random_cascade(folder, seed, hours=48, start="2027-03-12", rename=str, reverse=False):
    """The scenario's path. The clocks go forward on the third day."""
    random = np.random.default_rng(seed)
    count = int(random.integers(2, 5))
    names = [rename(f"plant{index}") for index in range(count)]
    plants = {name: _plant(random, names[index + 1 :], index < 2) for index, name in enumerate(names)}
    plants[names[0]] |= {"agc": True, "downstream": names[1]}
    plants[names[0]].pop("spill_to", None)
    day = np.sin(np.arange(hours) * 2 * np.pi / 24)
    wind = (0.4 + np.cumsum(random.normal(0, 0.08, hours)) % 0.6 - 0.3).clip(0, 1)
    load = 60 * count * (1 + 0.25 * day) + random.normal(0, 4, hours)
    columns = {
        "load": load,
        "load_forecast": load + random.normal(0, 6, hours),
        "wind": wind,
        "wind_forecast": (wind + random.normal(0, 0.1, hours)).clip(0, 1),
        "price": 35 + 30 * day + random.normal(0, 12, hours),
        "reserve_price": random.uniform(0, 12, hours),
    }
    system = {
        "load_forecast_mw": "load_forecast",
        "wind": {
            "reference_peak_mw": 300,
            "capacity_factor": "wind",
            "regulation_mw": 4,
            "price_discount": 0.2,
            "forecast_capacity_factor": "wind_forecast",
        },
        "markets": {
            "near": _market(random, "price", 120, 300),
            "far": _market(random, random.uniform(25, 50), 5, 40),
        },
        "reserves": {
            "price_usd_per_mw": {"regulation_up": "reserve_price", "regulation_down": 3, "spinning": 1.5},
            "sold_over": "near",
            "max_sale_mw": {"regulation_up": 20, "regulation_down": 20},
            "charge": ["requirement", "plants"][seed % 2],
        },
        "plants": dict(reversed(plants.items())) if reverse else plants,
        "pump": {
            "from": names[1],
            "to": names[0],
            "round_trip_efficiency": 0.8,
            "min_load": random.uniform(0.1, 0.7),
        },
        "real_time": {
            "market": "near",
            "import_limit_mw": 20 * (seed % 3),
            "export_limit_mw": 60,
            "price_factor_over": 0.8,
            "price_factor_under": 1.3,
            "extreme_over_mw": 30,
            "extreme_under_mw": 30,
        },
    }
    folder.mkdir(parents=True, exist_ok=True)
    time = hours_from(start, hours, "America/Vancouver")
    return write_study(folder, system, {"wind_penetration": 30}, time, **columns)


def _market(random, price, least_mw, most_mw):
    limits = {f"{way}_limit_mw": random.uniform(least_mw, most_mw) for way in ("export", "import")}
    return {"price_usd_per_mwh": price, "wheeling_usd_per_mwh": random.uniform(0, 3)} | limits


def _plant(random, below, needs_reservoir):
    """Its own inflow covers its floor and its least outflow."""
    flow_m3s, slope = random.uniform(80, 200), random.uniform(0.5, 1.3)
    knee_mw = 0.6 * flow_m3s * slope
    top_mw = knee_mw + 0.4 * flow_m3s * slope * random.uniform(0.5, 0.95)
    plant = {
        "agc": bool(random.integers(2)),
        "units_mw": [top_mw / 2] * 2,
        "power_curve": [[0, 0], [0.6 * flow_m3s, knee_mw], [flow_m3s, top_mw]],
        "inflow_m3s": random.uniform(0.2, 0.7) * flow_m3s,
        "min_outflow_m3s": random.uniform(0, 0.15) * flow_m3s,
        "min_generation_mw": random.uniform(0, 0.1) * top_mw,
        "outages": [{"unit": 1, "start": "2027-03-12 09:00", "end": "2027-03-13 02:00"}][
            : random.integers(2)
        ],
    }
    if below:
        plant |= {key: below[random.integers(len(below))] for key in ("downstream", "spill_to")}
    if needs_reservoir or random.integers(2):
        plant |= {"tailwater_m": 50, "reference_head_m": random.uniform(52, 60)}
        plant["reservoir"] = {
            "storage_curve": [[100, 0], [110, 10 ** random.uniform(0, 2.5)]],
            "targets_m": 105,
        }
        if random.integers(2):
            plant["reservoir"] |= {"target_band_m": 0.5, "water_value_usd_per_hm3": random.uniform(5e3, 2e4)}
    return plant
