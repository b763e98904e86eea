"""What must hold when components meet: on odd systems, and on one that uses every key at once."""

import subprocess
import sys

import pytest
from cascades import solved
from odd_systems import OddSystem
from study.helpers import wait_for
from support import CASES

from gomcli.study.single import run_prepared
from gomcli.system.prepare import prepare

pytestmark = pytest.mark.usefixtures("in_this_process")

EVERYTHING, RIVER = CASES / "everything.yaml", CASES / "valley" / "river.yaml"
CERTAIN = {"case": 3, "short_term": {"load_error": False, "horizon_days": 3, "gap_usd": 0.01}}
MEMBERS = ("plants", "pumps", "generators", "batteries", "markets")


def odd(seed, hours=24):
    """Without on and off states, so that its optimum is exact."""
    system = OddSystem(seed, hours)
    system.scenario |= {"pump_mw": 0, "wind_penetration": 50, "case": 2}
    system.system["pumps"] = {}
    system.system["shortfall"] = {"energy_usd_per_mwh": 2000, "reserve_usd_per_mw": 1000}
    return system


def optimum_usd(system, folder):
    return solved(system.write(folder), "run", {}).objective_usd


def same(objective_usd):
    return pytest.approx(objective_usd, rel=1e-7, abs=0.05)


def with_zones(count):
    return [seed for seed in range(20) if len(OddSystem(seed).zones) > 1][:count]


@pytest.mark.parametrize("seed", with_zones(3))
def test_zones_joined_by_ample_lossless_lines_equal_one_bus(tmp_path, seed):
    zoned, bus = odd(seed), odd(seed)
    hub, *others = zoned.zones
    zoned.system["lines"] = {zone: {"from": hub, "to": zone, "limit_mw": 1e5} for zone in others}
    system, zones = bus.system, bus.system.pop("zones").values()
    system["lines"], system["load_mw"] = {}, {"sum": [zone["load_mw"] for zone in zones]}
    fixed = [mw for zone in zones for mw in zone.get("fixed_generation_mw", {}).values()]
    system["fixed_generation_mw"] = {"sum": [0, *fixed]}
    members = [member for kind in MEMBERS for member in system[kind].values()]
    for member in (
        *members,
        system["wind"],
        *system["wind"].get("farms", {}).values(),
        system.get("pump", {}),
    ):
        member.pop("zone", None)
    assert optimum_usd(zoned, tmp_path / "zoned") == same(optimum_usd(bus, tmp_path / "bus"))


@pytest.mark.parametrize(("seed", "case"), [(0, 2), (4, 2), (3, 4)])
def test_two_identical_farms_equal_one(tmp_path, seed, case):
    found = []
    for shares in ((1,), (0.3, 0.7)):
        system = odd(seed, hours=48)
        wind = system.system["wind"]
        site = {
            key: wind.pop(key)
            for key in ("zone", "capacity_factor", "forecast_capacity_factor", "history")
            if key in wind
        }
        site = site or wind["farms"]["farm0"]
        wind["farms"] = {f"farm{share}": site | {"share": share} for share in shares}
        system.scenario |= {
            "case": case,
            "short_term": {"horizon_days": 2, "load_error": False, "wind_scenarios": 3},
        }
        found.append(optimum_usd(system, tmp_path / str(len(shares))))
    assert found[0] == same(found[1])


@pytest.mark.parametrize("seed", with_zones(3))
def test_an_added_option_never_lowers_the_optimum(tmp_path, seed):
    system = odd(seed)
    keys, (first, second, *_) = system.system, system.zones
    keys["wind"].pop("curtailment_usd_per_mwh", None)
    options = {
        "batteries": {"new": {"zone": first, "power_mw": 20, "energy_mwh": 50, "round_trip_efficiency": 0.8}},
        "lines": {"new": {"from": first, "to": second, "limit_mw": 30, "loss_share": 0.05}},
        "wind": {"curtailment_usd_per_mwh": 10},
        "generators": {
            "new": {"zone": second, "capacity_mw": 40, "cost_usd_per_mwh": 30, "ramp_mw_per_h": 9}
        },
    }
    optima_usd = [optimum_usd(system, tmp_path / "none")]
    for kind, option in options.items():
        keys[kind] = keys[kind] | option
        optima_usd.append(optimum_usd(system, tmp_path / kind))
        assert optima_usd[-1] >= optima_usd[-2] - 0.05, kind
    assert optima_usd[-1] > optima_usd[0] + 1


def assert_case_3_equals_case_2(scenario, overrides, folder):
    prepared = prepare(scenario, CERTAIN | overrides)
    case2 = run_prepared(prepared.as_case2(), folder / "case2")
    assert run_prepared(prepared, folder / "case3", reference=case2).objective_usd == same(
        case2.objective_usd
    )


@pytest.mark.parametrize("seed", range(5))
def test_with_nothing_uncertain_and_one_window_case_3_equals_case_2(tmp_path, seed):
    assert_case_3_equals_case_2(odd(seed, hours=60).write(tmp_path), {"real_time": None}, tmp_path)


@pytest.mark.parametrize(
    ("scenario", "overrides"),
    [
        (RIVER, {"start": "2027-09-13", "end": "2027-09-18", "short_term.horizon_days": 5}),
        (EVERYTHING, {"real_time": None, "pump_mw": 0, "pumps": None}),
    ],
)
def test_so_it_does_with_travel_times_ramps_and_dated_targets(tmp_path, scenario, overrides):
    assert_case_3_equals_case_2(scenario, overrides, tmp_path)


def test_a_system_that_uses_every_key_works_in_all_four_cases(everything):
    runs = {case: everything(case) for case in (1, 2, 3, 4)}
    assert runs[2].objective_usd <= runs[1].bound_usd
    for run in runs.values():
        assert {"wear", "generation_cost", "start_cost", "curtailment"} <= run.terms_usd.keys()
        assert run.summary["in_transit_hm3"] > 0 and " failed, " not in str(run.summary["notes"])
        assert run.objective_usd == pytest.approx(
            runs[2].objective_usd, abs=0.05 * sum(map(abs, runs[2].terms_usd.values()))
        )


def test_a_killed_run_resumes_to_the_same_result_with_water_on_its_way(tmp_path):
    """The weir's water takes 30 hours, so it is handed over two midnights."""
    overrides, out = {"case": 3, "end": "2027-09-18", "pump_mw": 0, "pumps": None}, tmp_path / "killed"
    whole = run_prepared(prepare(EVERYTHING, overrides), tmp_path / "whole")
    code = f"import gomcli; gomcli.run({str(EVERYTHING)!r}, {str(out)!r}, overrides={overrides!r})"
    with subprocess.Popen([sys.executable, "-c", code]) as process:
        wait_for(lambda: list(out.rglob("1.npz")) or process.poll() is not None)
        process.kill()
    assert list(out.rglob("0.npz")) and not (out / "summary.json").exists()
    resumed = run_prepared(prepare(EVERYTHING, overrides), out)
    for table in ("hourly", "plants", "batteries", "generators", "states"):
        assert resumed.table(table).equals(whole.table(table)), table
    assert resumed.table("states")["hours_before"].max() == 30
