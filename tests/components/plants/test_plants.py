"""Levels, head, availability, capacity and the pump's lift, against values worked out by hand."""

import numpy as np
import pytest
from inputs.studies import PLANT, hours_from, monthly, only_problem, with_plant, write_study
from pytest import approx

from gomcli.system.prepare import prepare

CURVE = [[100, 0], [110, 100], [120, 300]]
RISING = {"2027-01-04 00:00": 108, "2027-01-04 02:00": 112, "2027-01-04 04:00": 110}
INF = np.inf


def reservoir(targets_m=RISING, **keys):
    return {"storage_curve": CURVE, "targets_m": targets_m} | keys


def plant_of(folder, hours=None, scenario=None, **keys):
    return prepare(write_study(folder, with_plant(**keys), scenario, hours)).inputs.plants[0]


def test_levels_are_joined_in_time_and_then_turned_into_storage(tmp_path):
    plant = plant_of(tmp_path, reservoir=reservoir(target_band_m=0.5))
    assert plant.initial_storage_hm3 == approx(80)
    assert plant.planned_storage_hm3 == approx([100, 140, 120, 100])
    assert plant.band_low_hm3 == approx([-INF, 130, -INF, 95])
    assert plant.band_high_hm3 == approx([INF, 150, INF, 110])
    assert (plant.min_storage_hm3, plant.max_storage_hm3) == (approx([0] * 4), approx([300] * 4))
    assert (plant.final_low_hm3, plant.final_high_hm3) == (100, 100)


def test_a_water_value_opens_the_end_to_the_band(tmp_path):
    plant = plant_of(tmp_path, reservoir=reservoir(110, target_band_m=0.5, water_value_usd_per_hm3=9))
    assert (plant.final_low_hm3, plant.final_high_hm3, plant.water_value_usd_per_hm3) == (95, 110, 9)
    assert np.isinf(plant.band_high_hm3).all()


def test_a_run_between_targets_starts_and_ends_on_the_plan(tmp_path):
    scenario = {"start": "2027-01-04 01:00", "end": "2027-01-04 03:00"}
    plant = plant_of(tmp_path, scenario=scenario, reservoir=reservoir())
    assert (plant.initial_storage_hm3, plant.final_low_hm3) == approx((100, 120))
    assert plant.band_low_hm3 == approx([140, -INF])


def test_targets_follow_the_water_year(tmp_path):
    targets = {"by_water_year": {"dry": 102, "wet": RISING}}
    for year, storage_hm3 in (("dry", 20), ("wet", 80)):
        plant = plant_of(tmp_path, scenario={"water_year": year}, reservoir=reservoir(targets))
        assert plant.initial_storage_hm3 == approx(storage_hm3)


@pytest.mark.parametrize(
    ("day", "next_day", "count"),
    [("2019-03-10", "2019-03-11", 23), ("2019-11-03", "2019-11-04", 25), ("2020-02-28", "2020-03-01", 48)],
)
def test_levels_move_evenly_through_short_long_and_leap_days(tmp_path, day, next_day, count):
    hours = hours_from(day, count, "America/Vancouver")
    plant = plant_of(tmp_path, hours, reservoir=reservoir({day: 100, next_day: 110}))
    assert plant.planned_storage_hm3 == approx(np.arange(1, count + 1) * 100 / count)
    assert np.flatnonzero(np.isfinite(plant.band_low_hm3)).tolist() == [count - 1]


def test_forebay_limits_are_those_of_the_month_in_which_the_hour_starts(tmp_path):
    limits = reservoir(105, min_forebay_m=101, max_forebay_m=monthly(115, feb=108))
    plant = plant_of(tmp_path, hours_from("2027-01-31 22:00", 4), reservoir=limits)
    assert plant.min_storage_hm3 == approx([10] * 4)
    assert plant.max_storage_hm3 == approx([200, 200, 80, 80])


def test_head_is_taken_at_the_start_of_the_hour_and_the_units_cap_the_power(tmp_path):
    plant = plant_of(tmp_path, reservoir=reservoir(), tailwater_m=10, reference_head_m=100)
    assert plant.head_factor == approx([0.98, 1, 1.02, 1.01])
    assert plant.capacity_mw == approx([98, 100, 100, 100])


def test_outages_weigh_units_by_size_and_count_an_overlap_once(tmp_path):
    outages = [
        {"unit": 1, "start": "2027-01-04 01:00", "end": "2027-01-04 03:00"},
        {"unit": 1, "start": "2027-01-04 02:00", "end": "2027-01-04 03:00"},
        {"unit": 2, "start": "2027-01-04 02:00", "end": "2028-01-01"},
    ]
    plant = plant_of(tmp_path, units_mw=[30, 90], outages=outages, min_generation_mw=40)
    assert plant.availability == approx([1, 0.75, 0, 0.25])
    assert plant.capacity_mw == approx([100, 75, 0, 25])
    assert plant.floor_mw == approx([40, 40, 0, 25])


def test_an_outage_of_a_long_day_lasts_25_hours(tmp_path):
    outage = {"unit": 1, "start": "2019-11-03", "end": "2019-11-04"}
    plant = plant_of(tmp_path, hours_from("2019-11-02", 73, "America/Vancouver"), outages=[outage])
    assert plant.availability.tolist() == [1] * 24 + [0] * 25 + [1] * 24


def test_a_plant_needs_neither_reservoir_nor_turbines(tmp_path):
    system = {"plants": {"weir": {"downstream": "solo", "inflow_m3s": -2}, "solo": PLANT}}
    weir, solo = prepare(write_study(tmp_path, system)).inputs.plants
    assert (weir.spill_to, weir.capacity_mw.max(), weir.inflow_m3s.min()) == ("solo", 0, -2)
    assert not solo.max_storage_hm3.any()
    assert solo.head_factor == approx([1] * 4)
    assert np.isinf(solo.max_outflow_m3s).all()


def cascade(folder, top=None, **pump):
    """First slopes of 2, 0.5 and 1 MW per m3/s, with the head at the top changing."""
    head = {"reservoir": reservoir(), "tailwater_m": 10, "reference_head_m": 100}
    plants = {
        "top": PLANT
        | head
        | {"downstream": "middle", "power_curve": [[0, 0], [30, 60], [60, 100]]}
        | (top or {}),
        "middle": PLANT | {"downstream": "bottom", "power_curve": [[0, 0], [200, 100]]},
        "bottom": PLANT,
        "elsewhere": PLANT,
    }
    pump = {"from": "bottom", "to": "top", "round_trip_efficiency": 0.8, "min_load": 0.1} | pump
    return write_study(folder, {"plants": plants, "pump": pump}, {"pump_mw": 50})


def test_the_lift_counts_every_plant_on_the_way_down_but_the_lowest(tmp_path):
    pump = prepare(cascade(tmp_path)).inputs.pump
    assert pump.lift_m3s_per_mw == approx(0.8 / np.array([2.46, 2.5, 2.54, 2.52]))
    assert (pump.size_mw, pump.min_load) == (50, 0.1)
    assert prepare(cascade(tmp_path), {"pump_mw": 0}).inputs.pump is None


def test_a_stated_hk_replaces_the_curves_unless_the_pump_would_make_energy(tmp_path):
    assert prepare(cascade(tmp_path, hk_mw_per_m3s=4)).inputs.pump.lift_m3s_per_mw == approx([0.2] * 4)
    problem = only_problem(cascade(tmp_path, hk_mw_per_m3s=2))
    assert "makes energy at 2027-01-04 02:00 (and in 1 more hour)" in problem
    assert "1.016 MWh" in problem


def test_a_pump_cannot_gain_by_a_spillway_that_leads_to_a_better_plant(tmp_path):
    path = cascade(tmp_path, {"spill_to": "elsewhere"})
    better = {"downstream": "bottom", "power_curve": [[0, 0], [10, 100]]}
    assert "makes energy" in only_problem(path, {"plants.elsewhere": better})


def test_a_pump_to_another_river_needs_a_stated_hk_and_draws_a_warning(tmp_path):
    assert "does not drain" in only_problem(cascade(tmp_path, to="elsewhere"))
    prepared = prepare(cascade(tmp_path, to="elsewhere", hk_mw_per_m3s=2))
    assert prepared.inputs.pump.lift_m3s_per_mw == approx([0.4] * 4)
    assert "diversion" in prepared.warnings[0]


def test_a_target_beyond_a_limit_is_refused_only_if_its_band_is_too(tmp_path):
    path = write_study(tmp_path, with_plant(reservoir=reservoir(max_forebay_m=111.5)))
    assert "112 m at 2027-01-04 02:00 is outside the forebay limits, 100 to 111.5 m" in only_problem(path)
    (warning,) = prepare(path, {"plants.solo.reservoir.target_band_m": 0.6}).warnings
    assert "outside the forebay limits" in warning
