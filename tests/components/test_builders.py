"""Each builder against a hand solution."""

import numpy as np
import pytest
from components.hand import HM3_PER_MWH, RESERVOIR, hand_study, hand_window

from gomcli.components.batteries.results import ENERGY, VALUE
from gomcli.components.plants.results import STORAGE, WATER_VALUE
from gomcli.model.registry import registered
from gomcli.solve.backends.clp import solve_lp
from gomcli.study.single import run_prepared

HALF_MW_PLANT = {"units_mw": [50], "power_curve": [[0, 0], [100, 50]]}
REGULATION_10_MW = {"reserves.rules.regulation_light_share": 0.5}
SPINNING_SALES = {"reserves.sold_over": "grid", "reserves.price_usd_per_mw.spinning": 4}
HOURLY_TARGETS = {"plants.solo.reservoir.targets_m": {f"2027-01-04 0{hour}:00": 105 for hour in (0, 1, 3)}}
PUMP = {
    "plants.pond": {"reservoir": RESERVOIR},
    "plants.solo.downstream": "pond",
    "plants.solo.inflow_m3s": 0,
    "pump": {"from": "pond", "to": "solo", "round_trip_efficiency": 0.8, "min_load": 0.5},
    "pump_mw": 50,
    "solver.gap_usd": 0,
}
EMPTY = {"plants.solo.reservoir.targets_m": 100}
GAS = {"capacity_mw": 30, "min_mw": 5, "cost_usd_per_mwh": 20}
BATTERY = {"power_mw": 10, "energy_mwh": 20, "round_trip_efficiency": 0.8, "start_share": 0}
BATTERY |= {"wear_usd_per_mwh": 1, "reserve_hours": 2}
TWO_ZONES = {
    "load_mw": None,
    "zones": {"hills": {}, "town": {"load_mw": 20}},
    "lines.pass": {"from": "hills", "to": "town", "limit_mw": 50, "loss_share": 0.1},
    "plants.solo.zone": "hills",
    "markets.grid.zone": "town",
    "wind.zone": "town",
}


def trade(first_mw, second_mw):
    """What the two hours' output earns, less the load, at $10 and $50."""
    return (first_mw - 20) * 10 + (second_mw - 20) * 50


RUNS = [
    ("water_balance", {}, trade(0, 100)),
    ("water_balance", {"plants.below": HALF_MW_PLANT, "plants.solo.downstream": "below"}, trade(0, 150)),
    ("releases", {"plants.solo.min_outflow_m3s": 30}, trade(30, 70)),
    ("releases", {"plants.solo.max_outflow_m3s": 60}, trade(40, 60)),
    (
        "releases",
        {"plants.side": HALF_MW_PLANT, "plants.solo.spill_to": "side", "plants.solo.inflow_m3s": 140},
        trade(80, 100 + 100 / 2),
    ),
    ("power_curve", {"plants.solo.power_curve": [[0, 0], [50, 50], [100, 55]]}, trade(50, 50)),
    ("power_curve", {"plants.solo.tailwater_m": 55, "plants.solo.reference_head_m": 100}, trade(0, 50)),
    ("power_curve", {"plants.solo.min_generation_mw": 25}, trade(25, 75)),
    (
        "power_curve",
        {
            "plants.solo.units_mw": [40, 60],
            "plants.solo.outages": [{"unit": 1, "start": "2027-01-04 01:00", "end": "2027-01-05"}],
        },
        trade(40, 60),
    ),
    ("day_ahead_trade", {"markets.grid.wheeling_usd_per_mwh": 2}, -20 * 12 + 80 * 48),
    ("day_ahead_trade", {"markets.grid.export_limit_mw": 60}, trade(20, 80)),
    ("energy_balance", {"markets.grid.import_limit_mw": 0, "plants.solo.inflow_m3s": 5}, -30 * 2000),
    ("energy_balance", {"markets.grid.export_limit_mw": 0, "fixed_generation_mw": 50}, -60 * 2000),
    ("storage_limits", {"plants.solo.reservoir.max_forebay_m": 105 + 30 * HM3_PER_MWH / 10}, trade(20, 80)),
    ("storage_limits", HOURLY_TARGETS, trade(50, 50)),
    (
        "final_storage_value",
        {
            "plants.solo.inflow_m3s": 20,
            "plants.solo.reservoir.target_band_m": 1,
            "plants.solo.reservoir.water_value_usd_per_hm3": 30 / HM3_PER_MWH,
        },
        trade(0, 100) - 60 * 30,
    ),
    ("reserve_requirements", {"reserves.rules.contingency_share": 0.25}, trade(20, 80)),
    ("reserve_requirements", REGULATION_10_MW, trade(10, 90)),
    ("reserve_requirements", REGULATION_10_MW | {"plants.solo.agc": False}, trade(0, 100) - 40 * 1000),
    (
        "reserve_charge",
        REGULATION_10_MW | {"reserves.price_usd_per_mw": {"regulation_up": 3, "regulation_down": 2}},
        trade(10, 90) - 20 * 5,
    ),
    ("reserve_sales", SPINNING_SALES, trade(0, 100) + 100 * 4),
    ("tie_limits", SPINNING_SALES | {"markets.grid.export_limit_mw": 50}, trade(30, 70) + 40 * 4),
    ("pump_station", PUMP, trade(-50, 40)),
    # Only 20 MW can be bought, so the plant makes the 5 MW that bring the pump to its minimum load.
    ("pump_station", PUMP | {"markets.grid.import_limit_mw": 40}, trade(-20, 25 * 0.8 - 5)),
    # The pump keeps 10 MW of room, and holds 30 of the 40 MWh of following reserve.
    (
        "reserve_charge",
        PUMP
        | {"reserves.charge": "plants", "reserves.rules.following_load_share": 0.5}
        | {"reserves.price_usd_per_mw.spinning": 1},
        trade(-40, 32) - 10,
    ),
    ("pump_station", PUMP | {"pump.start_cost_usd": 70}, trade(-50, 40) - 70),
    ("load_and_fixed_generation", {"fixed_generation_mw": 5}, trade(5, 105)),
    ("spillways_and_gates", {"plants.solo.min_spill_m3s": 10}, trade(0, 80)),
    ("output_ramps", {"plants.solo.ramp_mw_per_h": 20}, trade(40, 60)),
    ("releases", {"plants.solo.outflow_rise_m3s_per_h": 20}, trade(40, 60)),
    # The first hour's inflow is all the water that could stand behind a sale.
    ("plant_reserves", SPINNING_SALES | EMPTY | {"reserves.backing_hours": 1}, trade(0, 100) + 50 * 4),
    (
        "wind_output",
        {"wind_penetration": 300, "markets.grid.export_limit_mw": 0, "wind.curtailment_usd_per_mwh": 3},
        -80 * 3,
    ),
    ("generator_output", {"generators.gas": GAS}, trade(5, 130) - 35 * 20),
    ("battery_energy", {"batteries.cell": BATTERY}, trade(-10, 108) - 8),
    # Empty, it sells nothing in the second hour; after the first, its 8 MWh back 4 MW for two hours.
    ("battery_reserves", SPINNING_SALES | {"batteries.cell": BATTERY}, trade(-10, 108) - 8 + (100 + 4) * 4),
    # The town gets 45 of the 50 MW that can be sent, and the plant's other 50 MWh go the same way.
    ("line_flows", TWO_ZONES, trade(45, 45)),
    ("day_ahead_trade", {"markets.grid.depth": [[30, 5], [60, 45]]}, trade(20, 80) - 30 * 5),
]

REAL_TIME = {"price_factor_over": 2, "extreme_over_mw": 36, "price_factor_under": 0.5, "extreme_under_mw": 10}
WINDOWS = [
    ("window_aim", {}, 0, 100 * 33 + 0.7 * 60 * 30),
    # Errors of +18 and -42 MW make the prices $49.50 and $16.50, and nothing is sold a day ahead.
    (
        "real_time_trade",
        {"real_time": {"market": "grid"} | REAL_TIME},
        0,
        0.7 * 160 * 49.5 + 0.3 * (20 * 16.5 + 80 * 30),
    ),
    ("soft_bands", HOURLY_TARGETS, -10, 100 * 33 + 0.7 * 60 * 30 - 10 * 3 * 40),
    (
        "soft_bands",
        HOURLY_TARGETS | {"plants.solo.max_spill_m3s": 0},
        10,
        100 * 33 + 0.7 * 60 * 30 - 10 * 3 * 40,
    ),
    # It sells what the windy scenario can give, and buys the calm one's lack back.
    (
        "real_time_trade",
        {"real_time": {"market": "grid", "export_limit_mw": 0, "import_limit_mw": 99}}
        | {"markets.grid.wheeling_usd_per_mwh": 1},
        0,
        160 * (33 - 1) - 0.3 * 60 * (33 + 1),
    ),
]


@pytest.mark.parametrize(("builder", "overrides", "objective_usd"), RUNS)
def test_long_term_builder(tmp_path, builder, overrides, objective_usd):
    run = run_prepared(hand_study(tmp_path, overrides), tmp_path / "run")
    assert run.objective_usd == pytest.approx(objective_usd, abs=0.01)


@pytest.mark.parametrize(("builder", "overrides", "start_mwh", "objective_usd"), WINDOWS)
def test_window_builder(tmp_path, builder, overrides, start_mwh, objective_usd):
    program = hand_window(tmp_path, overrides, start_mwh).program
    assert -program.value(solve_lp(program, None).x) == pytest.approx(objective_usd, abs=0.01)


def window_value_usd(folder, overrides, others):
    program = hand_window(folder, overrides, others=others).program
    return -program.value(solve_lp(program, None).x)


@pytest.mark.parametrize(
    ("usd_per_mwh", "off_aim_usd"), [([20, 20], 0.7 * 40 * 15 - 0.3 * 20 * 25), ([2000, 0], -0.3 * 20 * 2.5)]
)
def test_cheap_water_is_used_beyond_the_aim(tmp_path, usd_per_mwh, off_aim_usd):
    """Where it ends worthless, the margin is taken on 1% of its mean value."""
    reference = {WATER_VALUE.key("solo"): np.array(usd_per_mwh) / HM3_PER_MWH}
    assert window_value_usd(tmp_path, {}, reference) == pytest.approx(120 * 33 + off_aim_usd, abs=0.01)


def test_battery_aim(tmp_path):
    """Each MWh above its aim earns 0.75 x $100, so it charges in both hours, and 20 MW less is sold."""
    reference = {ENERGY.key("cell"): np.zeros(2), VALUE.key("cell"): np.full(2, 100.0)}
    with_battery = window_value_usd(tmp_path, {"batteries.cell": BATTERY}, reference)
    assert with_battery == pytest.approx(80 * 33 + 0.7 * 60 * 30 + 16 * 75, abs=0.01)


def test_water_on_its_way(tmp_path):
    """Half of the last hour's release, 20 or 80 MWh, is on its way to a lake where it is worth $4."""
    lake = {"plants.lake": {"reservoir": RESERVOIR}, "plants.solo.downstream": "lake"}
    worth = np.array([0, 0, 4 / HM3_PER_MWH])
    reference = {STORAGE.key("lake"): np.full(2, 50.0), WATER_VALUE.key("lake"): worth}
    at_once, delayed = (
        window_value_usd(tmp_path, lake | {"plants.solo.travel_time_h": hours}, reference)
        for hours in (0, 0.5)
    )
    assert delayed - at_once == pytest.approx((0.3 * 80 + 0.7 * 20) / 2 * 4, abs=0.02)


def test_every_builder_has_a_hand_solution():
    assert {case[0] for case in RUNS + WINDOWS} | {"battery_aim", "water_on_its_way"} == {
        entry.name for entry in registered()
    }


@pytest.mark.parametrize("solver", [{}, {"solver.method": "single"}, {"solver.name": "highs"}])
def test_prices_and_water_values_are_the_duals(tmp_path, solver):
    """With the tie full in the dear hour, one more MWh there takes water that would earn $10."""
    run = run_prepared(hand_study(tmp_path, {"markets.grid.export_limit_mw": 50} | solver), tmp_path / "run")
    assert list(run.hourly["energy_price_usd_per_mwh"]) == pytest.approx([10, 10])
    assert list(run.plants["water_value_usd_per_hm3"]) == pytest.approx([10 / HM3_PER_MWH] * 2)
