"""The saved tables and totals, against systems small enough to work by hand."""

import numpy as np
import pandas as pd
import pytest
import yaml
from commands import gom
from results.helpers import solve

from gomcli.results.audit import audit_folder

PLANT = {"agc": True, "units_mw": [100], "power_curve": [[0, 0], [100, 100]]}
NO_RESERVES = dict.fromkeys(
    ["regulation_heavy_share", "regulation_light_share", "following_load_share", "contingency_share"], 0
)


@pytest.fixture
def run_of(tmp_path):
    def run(prices, start="2027-01-04 12:00", case=1, **system):
        time = pd.date_range(start, periods=len(prices), freq="h", tz=system.get("timezone", "UTC"))
        pd.DataFrame({"time": time, "price": prices}).to_csv(tmp_path / "series.csv", index=False)
        market = {"price_usd_per_mwh": "price", "export_limit_mw": 1000, "import_limit_mw": 0}
        defaults = {"timezone": "UTC", "tables": ["series.csv"], "load_mw": 50, "markets": {"grid": market}}
        (tmp_path / "system.yaml").write_text(yaml.safe_dump(defaults | system, sort_keys=False))
        (tmp_path / "scenario.yaml").write_text(f"system: system.yaml\ncase: {case}")
        return solve(tmp_path / f"case{case}", tmp_path / "scenario.yaml")

    return run


def test_water_that_makes_no_power_is_spill(run_of):
    run = run_of([-10, -10], plants={"solo": PLANT | {"inflow_m3s": 80}})
    assert run.plants.loc[0, ["turbine_m3s", "spill_m3s", "wasted_m3s"]].tolist() == pytest.approx(
        [50, 30, 0]
    )
    assert run.summary["spill_hm3"] == pytest.approx(2 * 30 * 0.0036)


def test_it_is_wasted_where_spill_would_go_elsewhere(run_of):
    plants = {
        "top": PLANT | {"inflow_m3s": 80, "downstream": "fishway", "spill_to": "canal"},
        "fishway": {"min_outflow_m3s": 80},
        "canal": {},
    }
    run = run_of([-10, -10], plants=plants)
    assert run.plants.loc[0, ["turbine_m3s", "spill_m3s", "wasted_m3s"]].tolist() == pytest.approx(
        [80, 0, 30]
    )
    assert any("top passes 0.216 hm3" in warning for warning in run.summary["warnings"])


def test_reserves_are_shared_in_proportion_to_the_room_left(run_of):
    plants = {"agc": PLANT | {"inflow_m3s": 58}, "other": PLANT | {"agc": False, "inflow_m3s": 20}}
    held = run_of([10, 10], load_mw=50, plants=plants, reserves={"rules": {"regulation_heavy_share": 0.04}})
    first_hour = held.reserves.groupby("provider", sort=False).first()
    assert first_hour["regulation_up_mw"].tolist() == pytest.approx([2, 0, 0, 0])
    # 5% of 78 MW, on the 40 and 80 MW of room that regulation leaves.
    assert first_hour["contingency_mw"].tolist() == pytest.approx([1.3, 2.6, 0, 0])


def test_no_one_holds_a_contingency_that_negative_fixed_generation_makes_negative(run_of):
    run = run_of([10, 10], fixed_generation_mw=-20, load_mw=0, plants={"solo": PLANT | {"inflow_m3s": 10}})
    assert run.hourly["contingency_mw"].tolist() == pytest.approx([-0.5, -0.5])
    assert not run.reserves["contingency_mw"].any()


def test_the_head_error_is_the_energy_misstated_at_the_real_level(run_of):
    reservoir = {"storage_curve": [[100, 0], [110, 0.36]], "targets_m": 105}
    plant = PLANT | {"inflow_m3s": 50, "tailwater_m": 5, "reference_head_m": 100, "reservoir": reservoir}
    run = run_of([10, 20], load_mw=0, plants={"solo": plant}, reserves={"rules": NO_RESERVES})
    # The first hour's inflow lifts the level by 5 m, so the second hour's 100 MWh would really be 105.
    assert run.summary["head_error"] == pytest.approx({"net_mwh": -5, "absolute_mwh": 5})
    assert "understates hydro energy by 5.0 MWh (5.00%)" in gom("audit", run.path).stdout


def test_a_shortfall_is_counted_and_shown_with_its_hours(run_of, tmp_path):
    system = {"markets": {}, "reserves": {"rules": NO_RESERVES}, "load_mw": "price"}
    run = run_of([40, 40, 70], plants={"solo": PLANT | {"inflow_m3s": 40}}, **system)
    assert run.summary["shortfall"]["unserved"] == {
        "mwh": pytest.approx(30),
        "hours": 1,
        "peak_mw": pytest.approx(30),
        "first": "2027-01-04T14:00:00+00:00",
    }
    shown = gom("run", tmp_path / "scenario.yaml", "--out", tmp_path / "again")
    assert "SHORTFALL in 1 of" in shown.stdout and "2027-01-04 14:00" in shown.stdout
    assert run.markets.empty and gom("export", run.path).exit_code == 0


def test_a_rolling_run_over_a_day_of_25_hours_keeps_every_hour(run_of):
    plants = {"solo": PLANT | {"inflow_m3s": 70}}
    run = run_of(np.arange(73.0), "2021-11-06", case=3, timezone="America/Vancouver", plants=plants)
    assert audit_folder(run.path).passed
    assert run.table("windows")["day"].tolist() == ["2021-11-06", "2021-11-07", "2021-11-08"]
    gom("export", run.path)
    times = pd.read_csv(run.path / "csv" / "hourly.csv")["time"]
    assert times[25:27].tolist() == ["2021-11-07 01:00:00-07:00", "2021-11-07 01:00:00-08:00"]
