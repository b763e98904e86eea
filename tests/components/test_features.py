"""Each key beyond the thesis against a hand solution. `hand.py` has the system; every run is audited too."""

import pytest
from components.hand import HM3_PER_MWH, RESERVOIR, hand_study

from gomcli.study.single import run_prepared

pytestmark = pytest.mark.usefixtures("in_this_process")

BELOW = {"plants.below": {"units_mw": [100], "mw_per_m3s": 0.5}, "plants.solo.downstream": "below"}
NO_POND = {"plants.solo.reservoir": None}
CALM = {"load_mw": 0, "plants": None, "reserves.required": False, "reserves.rules": None}
SPINNING = {"reserves.sold_over": "grid", "reserves.price_usd_per_mw.spinning": 4}
STATION = {"from": "pond", "to": "solo", "round_trip_efficiency": 0.8, "min_load": 0.5}
LOOP = {"plants.pond": {"reservoir": RESERVOIR}, "plants.solo.downstream": "pond"}
LOOP |= {"plants.solo.inflow_m3s": 0, "solver.gap_usd": 0}
PUMP = LOOP | {"pump": STATION, "pump_mw": 50}
CELL = {"power_mw": 10, "energy_mwh": 20, "round_trip_efficiency": 0.8, "start_share": 0}
GAS = {"capacity_mw": 30, "cost_usd_per_mwh": 20}
ZONES = {"load_mw": None, "zones": {"hills": {}, "town": {"load_mw": 20}}, "wind.zone": "hills"}
ZONES |= {"plants.solo.zone": "hills", "markets.grid.zone": "town"}
ZONES["lines.pass"] = {"from": "hills", "to": "town", "limit_mw": 30}


@pytest.fixture
def solve(tmp_path):
    def run(overrides, prices=(10, 50)):
        return run_prepared(hand_study(tmp_path, overrides, prices), tmp_path / "run", overwrite=True)

    return run


def series(run, table, name, column):
    frame = run.table(table)
    return pytest.approx(list(frame[frame.iloc[:, 1] == name][column]), abs=1e-4)


def trade(*output_mw, prices=(10, 50), load_mw=20):
    return pytest.approx(sum((mw - load_mw) * p for mw, p in zip(output_mw, prices, strict=True)), abs=0.01)


@pytest.mark.parametrize(
    ("hours", "before", "arrivals_m3s", "on_its_way_m3s_h"),
    [
        (1, 8, [8, 10, 20, 30], 40),
        (1.25, 8, [8, 0.75 * 10 + 0.25 * 8, 17.5, 27.5], 40 + 0.25 * 30),
        (0.5, None, [10, 15, 25, 35], 20),
        (6, 8, [8, 8, 8, 8], 100 + 2 * 8),
    ],
)
def test_water_arrives_after_its_travel_time(solve, hours, before, arrivals_m3s, on_its_way_m3s_h):
    keys = {"inflow_m3s": "price", "travel_time_h": hours, "initial_outflow_m3s": before}
    run = solve(BELOW | NO_POND | {"plants.solo": keys}, prices=(10, 20, 30, 40))
    assert series(run, "plants", "below", "outflow_m3s") == arrivals_m3s
    assert run.summary["in_transit_hm3"] == pytest.approx(on_its_way_m3s_h * 0.0036)


def test_water_is_released_early_enough_to_meet_the_dear_hour_below(solve):
    """1 m3/s earns 30 + 50 x 0.5 in the second hour, and 50 in the last."""
    run = solve(BELOW | {"plants.solo": {"travel_time_h": 1, "inflow_m3s": 20}}, prices=(10, 30, 50))
    assert run.objective_usd == trade(10, 60, 30, prices=(10, 30, 50))


def test_the_flow_before_the_run_is_all_that_drains_there_by_downstream(solve):
    plants = {"a": {"inflow_m3s": 3, "downstream": "b"}, "b": {"inflow_m3s": 4, "downstream": "solo"}}
    plants["aside"] = {"inflow_m3s": 100, "spill_to": "solo"}
    run = solve(BELOW | {"plants": plants, "plants.solo.travel_time_h": 2})
    assert series(run, "plants", "below", "outflow_m3s") == [57, 57]


def test_spill_that_takes_another_route_is_late_too_and_none_was_on_its_way(solve):
    keys = {"spill_to": "side", "travel_time_h": 1, "inflow_m3s": 130, "min_spill_m3s": 30}
    run = solve(BELOW | NO_POND | {"plants.side": {}, "plants.solo": keys})
    assert series(run, "plants", "side", "outflow_m3s") == [0, 30]
    assert series(run, "plants", "below", "outflow_m3s") == [130, 100]


@pytest.mark.parametrize(
    ("key", "prices", "output_mw"),
    [
        ("outflow_rise_m3s_per_h", (10, 50), [40, 60]),
        ("outflow_rise_m3s_per_h", (50, 10), [100, 0]),
        ("outflow_fall_m3s_per_h", (10, 50), [0, 100]),
        ("outflow_fall_m3s_per_h", (50, 10), [60, 40]),
        ("ramp_mw_per_h", (10, 50), [40, 60]),
        ("ramp_mw_per_h", (50, 10), [60, 40]),
    ],
)
def test_a_ramp_limit_binds_its_own_way_but_not_in_the_first_hour(solve, key, prices, output_mw):
    assert series(solve({f"plants.solo.{key}": 20}, prices), "plants", "solo", "power_mw") == output_mw


def test_a_ramp_limit_leaves_reserves_alone(solve):
    run = solve(SPINNING | {"plants.solo.ramp_mw_per_h": 0})
    assert list(run.hourly["spinning_sale_mw"]) == pytest.approx([50, 50])


def test_water_cannot_slip_past_a_full_spillway_through_idle_turbines(solve):
    """The 40 m3/s that cannot be spilled make at least 0.75 MW each, the curve's mean slope, at a loss."""
    keys = {"max_spill_m3s": 10, "power_curve": [[0, 0], [50, 50], [100, 75]]}
    run = solve(NO_POND | {"plants.solo": keys}, prices=(-10, 50))
    assert series(run, "plants", "solo", "power_mw") == [30, 50]
    assert series(run, "plants", "solo", "wasted_m3s") == [10, 0]


@pytest.mark.parametrize(("most_m3s", "gate_m3s"), [(None, 45), (30, 30)])
def test_a_dam_without_turbines_sends_water_downstream_through_its_gate(solve, most_m3s, gate_m3s):
    dam = {"inflow_m3s": 50, "downstream": "solo", "spill_to": "side", "min_spill_m3s": 5}
    plants = {"dam": dam | {"max_gate_m3s": most_m3s}, "side": {}}
    run = solve({"plants": plants, "plants.solo.inflow_m3s": 0} | NO_POND)
    assert run.objective_usd == trade(gate_m3s, gate_m3s)
    assert series(run, "plants", "side", "outflow_m3s") == [50 - gate_m3s] * 2


def test_available_mw_scales_the_whole_curve(solve):
    """At half the rating, the steep part ends at 25 m3/s and the curve at 50."""
    run = solve({"plants.solo": {"available_mw": 50, "power_curve": [[0, 0], [50, 60], [100, 100]]}})
    assert series(run, "plants", "solo", "power_mw") == [50, 50]
    run = solve(
        {"plants.solo": {"available_mw": 50, "power_curve": [[0, 0], [50, 60], [100, 100]], "inflow_m3s": 20}}
    )
    assert series(run, "plants", "solo", "power_mw") == [0, 30 + 15 * 0.8]


def test_mw_per_m3s_is_a_line_up_to_the_units(solve):
    run = solve({"plants.solo": {"power_curve": None, "mw_per_m3s": 2, "units_mw": [70, 50]}})
    assert run.objective_usd == trade(80, 120)


@pytest.mark.parametrize(
    ("keys", "prices", "output_mw"),
    [
        ({"capacity_hm3": 1 + 30 * HM3_PER_MWH}, (10, 50), [20, 80]),
        ({"max_storage_hm3": 1 + 10 * HM3_PER_MWH}, (10, 50), [40, 60]),
        ({"min_storage_hm3": 1 - 10 * HM3_PER_MWH}, (50, 10), [60, 40]),
        ({"target_band_hm3": 5 * HM3_PER_MWH, "water_value_usd_per_hm3": 0}, (10, 50), [5, 100]),
    ],
)
def test_a_reservoir_given_by_volume(solve, keys, prices, output_mw):
    pond = {"capacity_hm3": 2, "targets_hm3": 1} | keys
    run = solve({"plants.solo.reservoir": dict.fromkeys(RESERVOIR) | pond}, prices)
    assert series(run, "plants", "solo", "power_mw") == output_mw
    assert run.plants["forebay_m"].isna().all()


def test_a_reserve_is_backed_by_spare_spill_and_by_storage_above_its_least(solve):
    """At no price for energy, all is spilled or stored, and the plant has 100 MW of room."""
    backing = SPINNING | {"reserves.backing_hours": 2, "plants.solo.min_spill_m3s": 20}
    assert list(solve(backing | NO_POND, (0,)).hourly["spinning_sale_mw"]) == pytest.approx([30])
    low = {"plants.solo.reservoir.min_forebay_m": 105 - 40 * HM3_PER_MWH / 10}
    assert list(solve(backing | low, (0,)).hourly["spinning_sale_mw"]) == pytest.approx([30 + 40 / 2])
    steep = {"plants.solo.power_curve": [[0, 0], [10, 20], [100, 100]]}
    assert list(solve(backing | NO_POND | steep, (0,)).hourly["spinning_sale_mw"]) == pytest.approx([2 * 30])


def test_a_reserve_without_water_behind_it_is_warned_of(solve):
    summary = solve(SPINNING | NO_POND | {"plants.solo.inflow_m3s": 30}).summary
    assert summary["unbacked_reserve"] == {
        "hours": 2,
        "mwh": pytest.approx(140),
        "peak_mw": pytest.approx(70),
    }
    assert "reserves.backing_hours" in summary["warnings"][0]


def test_existing_pumps_run_beside_the_candidate(solve):
    run = solve(PUMP | {"pumps.old": STATION | {"size_mw": 20, "round_trip_efficiency": 0.5}})
    assert run.objective_usd == trade(-70, 40 + 10)
    assert series(run, "pumps", "old", "pump_m3s") == [10, 0]
    assert solve(LOOP | {"pumps.old": STATION | {"size_mw": 20}}).objective_usd == trade(-20, 16)


@pytest.mark.parametrize(("start_usd", "starts"), [(10, 2), (150, 1), (5000, 0)])
def test_a_pump_stays_on_through_a_dear_hour_if_that_costs_less_than_a_start(solve, start_usd, starts):
    """Pumping 25 MW at $44 for water worth $40 loses $100."""
    run = solve(PUMP | {"pump.start_cost_usd": start_usd}, prices=(10, 44, 10, 50))
    assert run.summary["pump_starts"] == starts
    assert run.terms_usd["start_cost"] == pytest.approx(-start_usd * starts)


@pytest.mark.parametrize(("reversible", "sales_mw"), [(False, [100 + 50, 60]), (True, [50, 60])])
def test_a_reversible_machine_holds_only_its_load_as_reserve_while_it_pumps(solve, reversible, sales_mw):
    unrequired = {"reserves.required": False, "reserves.rules": None, "pump.min_load": 1}
    run = solve(PUMP | SPINNING | unrequired | {"pump.reversible": reversible})
    assert list(run.hourly["spinning_sale_mw"]) == pytest.approx(sales_mw)


@pytest.mark.parametrize(("reversible", "burnt_mw"), [(False, 5), (True, 0)])
def test_either_of_two_reversible_machines_stops_the_plant(solve, reversible, burnt_mw):
    """With no spillway, a pump can burn energy at a negative price only beside the turbines."""
    old = STATION | {"size_mw": 25, "reversible": reversible, "round_trip_efficiency": 1}
    keys = {"pumps.old": old, "pump_mw": 25, "pump.reversible": reversible}
    run = solve(PUMP | keys | {"plants.solo.max_spill_m3s": 0}, prices=(-10,))
    assert run.objective_usd == pytest.approx(10 * (20 + burnt_mw))


def test_the_turbines_of_a_scheme_grow_with_its_pump(solve):
    """At 30 MW in place of 100, the curve's knee is at 15 m3/s and its end at 30."""
    keys = {"pump.turbine_share": 0.6, "plants.solo.power_curve": [[0, 0], [50, 60], [100, 100]]}
    assert solve(PUMP | keys, (10, 100)).objective_usd == trade(-45, 30, prices=(10, 100))
    assert solve(PUMP | keys | {"pump_mw": 0, "plants.solo.inflow_m3s": 50}).objective_usd == trade(0, 0)


def test_a_generator_keeps_to_its_ramp_its_floor_and_its_capacity(solve):
    gas = GAS | {"ramp_mw_per_h": 10}
    solar = {"capacity_mw": "price", "min_mw": 25, "cost_usd_per_mwh": 99}
    run = solve(CALM | {"generators": {"gas": gas, "solar": solar}})
    assert series(run, "generators", "gas", "power_mw") == [20, 30]
    assert series(run, "generators", "solar", "power_mw") == [10, 25]
    assert run.terms_usd["generation_cost"] == pytest.approx(-50 * 20 - 35 * 99)


@pytest.mark.parametrize(("kind", "earned_usd"), [("none", 0), ("spinning", 30 * 4), ("regulation", 30 * 7)])
def test_the_reserves_that_a_generator_and_a_battery_may_hold(solve, kind, earned_usd):
    prices = CALM | SPINNING | {"reserves.price_usd_per_mw.regulation_up": 7}
    cell = CELL | {"power_mw": 30, "energy_mwh": 99, "start_share": 0.5, "wear_usd_per_mwh": 99}
    for asset in (
        {"generators.gas": GAS | {"reserves": kind}},
        {"batteries.cell": cell | {"reserves": kind}},
    ):
        assert solve(prices | asset, (10,)).objective_usd == pytest.approx(earned_usd)


def test_contingency_follows_generators_and_delivered_wind_but_not_batteries(solve):
    run = solve(
        {"generators.gas": GAS, "batteries.cell": CELL, "reserves.rules.contingency_share": 0.1}
        | {"plants.solo.inflow_m3s": 0, "wind_penetration": 100, "wind.curtailment_usd_per_mwh": 0},
        prices=(-10, 50),
    )
    assert list(run.hourly["contingency_mw"]) == pytest.approx([0, 0.1 * (30 + 20)])
    assert run.summary["wind_mwh"] == 40 and run.summary["curtailed_mwh"] == pytest.approx(20)


@pytest.mark.parametrize(
    ("keys", "prices", "earned_usd"),
    [
        ({}, (10, 50), 8 * 50 - 10 * 10),
        ({"energy_mwh": 4}, (10, 50), 4 * 50 - 5 * 10),
        ({"start_share": 0.25}, (50, 10), 5 * 50 - 6.25 * 10),
        ({"wear_usd_per_mwh": 38}, (10, 50), 0),
        ({"power_mw": 0}, (10, 50), 0),
    ],
)
def test_a_battery_alone_trades(solve, keys, prices, earned_usd):
    assert solve(CALM | {"batteries.cell": CELL | keys}, prices).objective_usd == pytest.approx(earned_usd)


def test_a_battery_may_share_an_hour_between_charge_and_discharge(solve):
    """5.56 MW in and 4.44 out leave it empty."""
    run = solve(CALM | {"batteries.cell": CELL}, prices=(-90,))
    assert run.objective_usd == pytest.approx(90 * 10 * 0.2 / 1.8)
    assert run.summary["batteries"][0]["hours_both_ways"] == 1


@pytest.mark.parametrize(
    ("product", "hours", "sale_mw"),
    [("up", 1, 5), ("up", 0.25, 10), ("down", 2, 15 / 2 / 0.8), ("down", 1, 10)],
)
def test_a_batterys_reserve_needs_power_and_energy(solve, product, hours, sale_mw):
    cell = CELL | {"start_share": 0.25, "reserve_hours": hours, "wear_usd_per_mwh": 99}
    sales = {"reserves.sold_over": "grid", f"reserves.price_usd_per_mw.regulation_{product}": 1}
    assert solve(CALM | sales | {"batteries.cell": cell}, (10,)).objective_usd == pytest.approx(sale_mw)


@pytest.mark.parametrize(("product", "prices"), [("up", (10.5, 10)), ("down", (10, 10.5))])
def test_a_batterys_energy_is_valued_without_what_it_has_backed_already(solve, product, prices):
    cell = {"power_mw": 100, "energy_mwh": 20, "round_trip_efficiency": 1, "reserve_hours": 2}
    sales = {"reserves.sold_over": "grid", f"reserves.price_usd_per_mw.regulation_{product}": 1}
    run = solve(CALM | sales | {"batteries.cell": cell}, prices)
    assert run.table("batteries")["energy_value_usd_per_mwh"][0] == pytest.approx(prices[1])


@pytest.mark.parametrize(("charge", "charged_mw"), [("requirement", 10), ("plants", 4)])
def test_a_batterys_share_may_go_uncharged(solve, charge, charged_mw):
    reserves = {"rules.regulation_light_share": 0.5, "price_usd_per_mw.regulation_up": 3, "charge": charge}
    cell = CELL | {"power_mw": 6, "start_share": 0.5}
    run = solve(
        {f"reserves.{key}": value for key, value in reserves.items()} | {"batteries.cell": cell}, (10,)
    )
    assert run.terms_usd["reserve_charge"] == pytest.approx(-3 * charged_mw)


def test_farms_are_weighted_by_their_shares_and_blow_in_their_own_zones(solve):
    farms = {"a": {"zone": "hills", "share": 0.75, "capacity_factor": 0.8}}
    farms["b"] = {"zone": "town", "share": 0.25, "capacity_factor": 0.4}
    wind = {"capacity_factor": None, "zone": None, "farms": farms}
    wind |= {"curtailment_usd_per_mwh": 2, "price_discount": 0.5}
    run = solve(
        {key: ZONES[key] for key in ZONES if key != "wind.zone"} | {"wind": wind, "wind_penetration": 100}
    )
    assert series(run, "farms", "a", "curtailed_mw") == [30, 30]
    # The discount follows the 70% that is available.
    assert run.objective_usd == pytest.approx((30 + 10 - 20) * 60 * (1 - 0.5 * 0.7) - 60 * 2)


def test_a_full_line_parts_the_prices_and_earns_a_rent(solve):
    run = solve(ZONES | {"lines.pass.loss_share": 0.1})
    assert series(run, "zones", "hills", "energy_price_usd_per_mwh") == [0, 0]
    assert series(run, "zones", "town", "energy_price_usd_per_mwh") == [10, 50]
    (line,) = run.summary["lines"]
    assert (line["hours_at_limit"], line["hours_both_ways"]) == (2, 0)
    assert (line["congestion_rent_usd"], line["lost_mwh"]) == pytest.approx((27 * 60, 6))


@pytest.mark.parametrize(("reverse_mw", "unserved_mw"), [(None, 13), (10, 31)])
def test_a_line_has_its_own_limit_backwards(solve, reverse_mw, unserved_mw):
    dry = {"plants.solo.inflow_m3s": 0, "zones.hills.load_mw": 40}
    run = solve(ZONES | dry | {"lines.pass.reverse_limit_mw": reverse_mw, "lines.pass.loss_share": 0.1})
    assert series(run, "zones", "hills", "unserved_mw") == [unserved_mw] * 2
    assert series(run, "zones", "town", "unserved_mw") == [0, 0]


def test_a_lossy_line_that_runs_both_ways_is_warned_of(solve):
    run = solve(ZONES | {"lines.pass.loss_share": 0.1}, prices=(-10, 50))
    assert any("pass runs both ways in 1 hour" in warning for warning in run.summary["warnings"])


def test_depth_worsens_purchases_too_and_its_steps_do_not_add_up(solve):
    run = solve({"plants.solo.inflow_m3s": 0, "markets.grid.depth": [[5, 2], [15, 7]]}, prices=(10,))
    assert run.terms_usd["energy_trade"] == pytest.approx(-20 * 10 - 10 * 2 - 5 * 7)


@pytest.mark.parametrize(
    ("quantity", "inflow_m3s"),
    [
        ({"sum": ["price", 5, "1000 cfs"]}, [15 + 28.316847, 55 + 28.316847]),
        ({"product": [{"sum": ["price", -4]}, "50%", 3]}, [9, 69]),
    ],
)
def test_sums_products_and_units(tmp_path, quantity, inflow_m3s):
    (plant,) = hand_study(tmp_path, {"plants.solo.inflow_m3s": quantity}).inputs.plants
    assert list(plant.inflow_m3s) == pytest.approx(inflow_m3s)


def test_yearly_targets_join_across_new_year(tmp_path):
    """4 January is ten days into the twenty from 25 December."""
    yearly = {"by_water_year": {"wet": {"every_year": {"01-14": 108, "12-25": 102, "06-01": 100}}}}
    (plant,) = hand_study(
        tmp_path, {"plants.solo.reservoir.targets_m": yearly, "water_year": "wet"}
    ).inputs.plants
    assert plant.initial_storage_hm3 == pytest.approx(50)
    assert plant.planned_storage_hm3[0] == pytest.approx(50 + 60 / 480)


def test_curves_from_files(tmp_path):
    (tmp_path / "lake.csv").write_text("Elevation (ft),Storage (acre-ft)\n990,0\n1000,0\n1100,10000\n")
    (tmp_path / "power.csv").write_text("Output (kW),Flow (cfs)\n0,0\n90000,1000\n")
    keys = {"power_curve": "power.csv", "reservoir": {"storage_curve": "lake.csv", "targets_m": "1050 ft"}}
    (plant,) = hand_study(tmp_path, {"plants.solo": keys}).inputs.plants
    assert plant.storage_curve[0] == pytest.approx((304.8, 0))
    assert plant.initial_storage_hm3 == pytest.approx(5000 * 1233.48184e-6)
    assert plant.power_curve[1] == pytest.approx((28.316847, 90))
