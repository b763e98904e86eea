"""A system small enough to solve by hand: two hours, 1 MW for each m3/s, and no reserves unless asked for."""

import numpy as np
from inputs.studies import PLANT, hours_from, write_study

from gomcli.components.markets.results import EXPORT, IMPORT
from gomcli.components.plants.results import GATE, SPILL, STORAGE, TURBINE, WATER_VALUE
from gomcli.model.window import Handover, Steering
from gomcli.scenarios.fans import DayFans, Fan, WindFan
from gomcli.system.models import window_model
from gomcli.system.prepare import prepare

HM3_PER_MWH = 0.0036
RESERVOIR = {"storage_curve": [[100, 0], [110, 100]], "targets_m": 105}
NO_RESERVES = dict.fromkeys(
    (
        "regulation_heavy_share",
        "regulation_light_share",
        "following_ramp_share",
        "following_load_share",
        "following_wind_share",
        "contingency_share",
    ),
    0,
)


def hand_study(folder, overrides=(), prices=(10, 50)):
    """A load of 20 MW, and 100 MWh of inflow for a plant of 100 MW."""
    system = {
        "wind": {"reference_peak_mw": 100, "capacity_factor": 0.2},
        "markets": {"grid": {"price_usd_per_mwh": "price", "export_limit_mw": 1000, "import_limit_mw": 1000}},
        "reserves": {"rules": NO_RESERVES},
        "plants": {"solo": PLANT | {"inflow_m3s": 50, "reservoir": RESERVOIR}},
    }
    hours = hours_from("2027-01-04", len(prices))
    return prepare(write_study(folder, system, hours=hours, load=20, price=list(prices)), dict(overrides))


def hand_window(folder, overrides=(), start_mwh=0, water_usd_per_mwh=40, others=()):
    """Today's wind meets the load. The next hour pays $33, and has 100 MW of wind (70%) or 40 MW (30%).

    The window aims to use 80 MWh of water. Water left over earns $30 a MWh, and more costs $50.
    """
    settings = {"case": 3, "wind_penetration": 100, "plants.solo.inflow_m3s": 0}
    settings |= {"markets.grid.import_limit_mw": 0} | dict(overrides)
    inputs = hand_study(folder, settings, prices=(0, 33)).inputs
    start_hm3 = 50 + start_mwh * HM3_PER_MWH
    reference = {
        STORAGE.key("solo"): np.full(2, start_hm3 - 80 * HM3_PER_MWH),
        WATER_VALUE.key("solo"): np.full(2, water_usd_per_mwh / HM3_PER_MWH),
        **{flow.key(plant.name): np.zeros(2) for flow in (TURBINE, GATE, SPILL) for plant in inputs.plants},
        **{trade.key("grid"): np.zeros(2) for trade in (EXPORT, IMPORT)},
    }
    steering = Steering(reference | dict(others), 0.25)
    handover = Handover(inputs.wind_mw[:1], {STORAGE.key("solo"): np.array([start_hm3])})
    load, wind = (
        Fan(np.array([[20.0]]), np.ones(1)),
        WindFan(np.array([[[100.0]], [[40.0]]]), np.array([0.7, 0.3])),
    )
    return window_model(inputs, steering, handover, range(1), range(1, 2), DayFans(load, wind, None, 0.0))
