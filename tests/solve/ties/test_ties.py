"""Among equal optima: the flattest spill, and no trade, charge or flow that undoes itself."""

import numpy as np
import pytest
from cascades import inline_solver
from components.hand import NO_RESERVES
from inputs.studies import PLANT, hours_from, write_study
from support import CASES

import gomcli
from gomcli.declared import Key
from gomcli.solve.ties.settle import settle
from gomcli.system.models import long_term_model
from gomcli.system.prepare import prepare

LUMPY = CASES / "traps" / "lumpy_spill.yaml"
LAKE = PLANT | {"inflow_m3s": 150, "reservoir": {"capacity_hm3": 100, "targets_hm3": 50}}
MARKET = {"price_usd_per_mwh": 50, "export_limit_mw": 500, "import_limit_mw": 500}
LAKE_SPILL = Key("plants.spill_m3s", "lake")


def small_study(folder, system, scenario=None, hours=24, **columns):
    system = {"markets": {"grid": MARKET}, "reserves": {"rules": NO_RESERVES}} | system
    return write_study(folder, system, scenario, hours_from("2027-01-04", hours), **({"load": 0} | columns))


def settled(scenario, solver=None):
    """Each result of a long-term model, by (name, owner), once its cost is seen to be unchanged."""
    model, solver = long_term_model(prepare(scenario, {}).inputs), solver or inline_solver()
    found = solver.lp(model.program)
    chosen = settle(model, found, solver)
    assert model.program.value(chosen.x) == pytest.approx(model.program.value(found.x), abs=1e-6)
    return model.results(chosen.x, chosen.duals)


@pytest.mark.parametrize("solver", [{}, {"method": "single"}, {"name": "highs"}])
def test_a_lake_that_must_spill_does_so_evenly(tmp_path, solver):
    run = gomcli.run(LUMPY, tmp_path / "run", overrides={"solver": solver})
    assert run.plants["spill_m3s"].to_numpy() == pytest.approx(50)
    assert run.objective_usd == pytest.approx(300 * 50 * len(run.hourly))


def test_a_long_run_is_flattened_lake_by_lake_and_period_by_period(tmp_path, monkeypatch):
    monkeypatch.setattr("gomcli.solve.ties.parts._COLUMNS_A_PART", 10)
    monkeypatch.setattr("gomcli.solve.ties.settle._FLAT_HOURS", 12)
    monkeypatch.setattr("gomcli.solve.ties.settle._HEAVY_PEAK_WEIGHT", 0)
    plants = {
        name: LAKE | {"inflow_m3s": name, "reservoir": {"capacity_hm3": 100, "targets_hm3": 50}}
        for name in ("lake", "pond")
    }
    flood = np.tile(np.repeat([400, 100], [3, 9]), 2)
    results = settled(small_study(tmp_path, {"plants": plants}, lake=flood, pond=2 * flood))
    for name, mean_m3s in (("lake", 75), ("pond", 250)):
        spill = results[Key("plants.spill_m3s", name)]
        assert spill.mean() == pytest.approx(mean_m3s)
        assert np.ptp(spill.reshape(2, 12), axis=1) == pytest.approx(0, abs=1e-6)


def test_spill_is_as_flat_as_a_full_reservoir_allows(tmp_path):
    """Half a day's flood leaves 200 m3/s beyond the turbines, and the pond holds 50 m3/s of that."""
    pond = {"capacity_hm3": 50 * 12 * 0.0036, "targets_hm3": 0}
    plants = {"lake": LAKE | {"inflow_m3s": "flood", "reservoir": pond}}
    results = settled(small_study(tmp_path, {"plants": plants}, flood=np.repeat([300, 100], 12)))
    assert results[LAKE_SPILL] == pytest.approx(np.repeat([150, 50], 12))


def test_spill_keeps_to_its_limits_and_makes_up_for_them(tmp_path):
    plants = {"lake": LAKE | {"max_spill_m3s": "most"}}
    results = settled(small_study(tmp_path, {"plants": plants}, most=np.repeat([20, 1000], 12)))
    assert results[LAKE_SPILL] == pytest.approx(np.repeat([20, 80], 12))


def test_spill_keeps_to_a_ramp_on_outflow(tmp_path):
    """From no spill in the first hour it may rise by 20 m3/s an hour, and 1,200 must go in all."""
    plants = {"lake": LAKE | {"max_spill_m3s": "most", "outflow_rise_m3s_per_h": 20}}
    results = settled(small_study(tmp_path, {"plants": plants}, most=[0] + [1000] * 23))
    assert results[LAKE_SPILL] == pytest.approx([0, 20, 40] + [1140 / 21] * 21)


def test_spill_that_a_plant_below_can_use_leaves_in_time_to_arrive(tmp_path):
    below = {"units_mw": [500], "power_curve": [[0, 0], [500, 500]]}
    plants = {"lake": LAKE | {"downstream": "below", "travel_time_h": 4}, "below": below}
    results = settled(
        small_study(tmp_path, {"plants": plants, "markets": {"grid": MARKET | {"export_limit_mw": 900}}})
    )
    assert results[LAKE_SPILL][20:] == pytest.approx(0)


@pytest.mark.parametrize(("case", "travel_time_h"), [(3, 0), (4, 0), (4, 3)])
@pytest.mark.filterwarnings("ignore:Shortfall")
def test_each_kept_day_spills_evenly(tmp_path, case, travel_time_h):
    """Thirteen wind scenarios are enough for a window to be split."""
    sea = {"inflow_m3s": 0, "reservoir": {"capacity_hm3": 900, "targets_hm3": 400}}
    system = {
        "wind": {"reference_peak_mw": 100, "capacity_factor": "wind"},
        "plants": {"lake": LAKE | {"downstream": "sea", "travel_time_h": travel_time_h}, "sea": sea},
    }
    scenario = {"case": case, "wind_penetration": 20, "end": "2027-01-07"}
    scenario["short_term"] = {"horizon_days": 2, "wind_scenarios": 13, "wind_classes": 1}
    wind = np.random.default_rng(0).uniform(size=24 * 20)
    run = gomcli.run(small_study(tmp_path, system, scenario, len(wind), wind=wind), tmp_path / "run")
    spill = run.plants.query("plant == 'lake'")["spill_m3s"].to_numpy().reshape(3, 24)
    days = [
        *spill[:2],
        spill[2, : 24 - travel_time_h],
    ]  # what arrives after the run cannot meet the sea's target
    assert spill.sum() > 3000 and [np.ptp(day) for day in days] == pytest.approx([0] * 3, abs=1e-6)
    assert (run.table("windows")["rounds"][0] > 0) == (case == 4)


def test_nothing_goes_both_ways_at_once_or_changes_for_no_gain(tmp_path):
    """At one price and with no losses, any such operation would be an optimum."""
    system = {
        "zones": {"hill": {"load_mw": 10}, "town": {"load_mw": 20}},
        "lines": {"pass": {"from": "hill", "to": "town", "limit_mw": 300}},
        "markets": {"grid": MARKET | {"zone": "town"}},
        "batteries": {"depot": {"zone": "town", "power_mw": 9, "energy_mwh": 30, "round_trip_efficiency": 1}},
        "plants": {"lake": LAKE | {"zone": "hill", "inflow_m3s": 60}},
    }
    scenario = small_study(tmp_path, system)
    path = scenario.with_name("system.yaml")
    path.write_text(path.read_text().replace("load_mw: load\n", ""))
    results = settled(scenario)
    expected_mw = {
        ("plants.power_mw", "lake"): 60,
        ("lines.forward_mw", "pass"): 50,
        ("lines.reverse_mw", "pass"): 0,
        ("markets.export_mw", "grid"): 30,
        ("markets.import_mw", "grid"): 0,
        ("batteries.charge_mw", "depot"): 0,
    }
    for key, value in expected_mw.items():
        assert results[Key(*key)] == pytest.approx(value, abs=1e-6), key


def test_a_failure_leaves_the_optimum_as_it_was_with_a_note(monkeypatch):
    monkeypatch.setattr("gomcli.solve.ties.settle._best", lambda moves, x, *_: x + 1)
    solver = inline_solver()
    assert settled(LUMPY, solver)[LAKE_SPILL].mean() == pytest.approx(50)
    assert "Flattening spill failed" in solver.notes[-1]
