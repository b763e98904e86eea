"""A window's regard for a band beyond its end, against hand solutions."""

import numpy as np
import pytest
from cascades import inline_solver
from components.hand import HM3_PER_MWH, hand_study

from gomcli.components.markets.results import EXPORT, IMPORT
from gomcli.components.plants.results import GATE, SPILL, STORAGE, TURBINE, WATER_VALUE
from gomcli.model.window import Handover, Steering
from gomcli.scenarios.fans import DayFans, Fan, WindFan
from gomcli.solve.window.solve import solve_window
from gomcli.system.models import window_model

HOURS = 5
DEAR, CHEAP = 100, 5  # $/MWh, where the window's aim prices water at $30 to $50 and a band at $120


def final_excess_mwh(folder, price, start_mwh, limits, decomposed):
    """Case 2 passes its inflow of 30 m3/s, on a target that falls due an hour after the window.

    Today is one hour, in which the plant must make 10 MW, and the window has one hour more.
    """
    plant = {"inflow_m3s": 30, "reservoir.targets_m": {f"2027-01-04 0{hour}:00": 105 for hour in (0, 4, 6)}}
    settings = {f"plants.solo.{key}": value for key, value in (plant | limits).items()}
    settings |= {"case": 3, "markets.grid.import_limit_mw": 20, "load_mw": 30}
    inputs = hand_study(folder, settings, prices=[price] * HOURS).inputs
    reference = {STORAGE: 50, WATER_VALUE: 40 / HM3_PER_MWH, TURBINE: 30, GATE: 0, SPILL: 0}
    results = {column.key("solo"): np.full(HOURS, float(value)) for column, value in reference.items()}
    results |= {EXPORT.key("grid"): np.zeros(HOURS), IMPORT.key("grid"): np.full(HOURS, 20.0)}
    handover = Handover(np.zeros(1), {STORAGE.key("solo"): np.array([50 + start_mwh * HM3_PER_MWH])})
    load = Fan(np.full((2, 1), 30.0), np.full(2, 0.5))
    fans = DayFans(load, WindFan(np.zeros((1, 1, 1)), np.ones(1)), None, 0.0)
    model = window_model(inputs, Steering(results, 0.25), handover, range(1, 2), range(2, 3), fans)
    solved, *_ = solve_window(model, 1e-4, decomposed, inline_solver("clp"))
    storage_hm3 = model.results(solved.solution.x, solved.solution.duals)[STORAGE.key("solo")]
    return (storage_hm3[-1] - 50) / HM3_PER_MWH


@pytest.mark.parametrize("decomposed", [True, False])
@pytest.mark.parametrize(
    ("price", "start_mwh", "limits", "final_mwh"),
    [
        # It can regain 20 MWh an hour: 40 from tomorrow on, and 20 after the window.
        (DEAR, -35, {"min_outflow_m3s": 10}, -35 + 20 - 70),
        (DEAR, -45, {"min_outflow_m3s": 10}, -20),
        (CHEAP, 35, {"max_outflow_m3s": 50}, 35 + 20 + 20),
        (CHEAP, 45, {"max_outflow_m3s": 50}, 20),
        # At full output the turbines shed 70 MWh an hour, which is too little. A spillway sheds any amount.
        (CHEAP, 150, {"max_spill_m3s": 0}, 150 + 20 - 70),
        (CHEAP, 150, {}, 150 + 20 + 20),
    ],
)
def test_a_reservoir_that_has_fallen_behind_catches_up(
    tmp_path, price, start_mwh, limits, final_mwh, decomposed
):
    found_mwh = final_excess_mwh(tmp_path, price, start_mwh, limits, decomposed)
    assert found_mwh == pytest.approx(final_mwh, abs=0.01)
