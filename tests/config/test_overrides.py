"""`--set` and `system_overrides`."""

from datetime import date

import numpy as np
import pytest
from inputs.studies import only_problem, two_plants
from support import CASES

from gomcli.config.reading.overrides import parse_overrides
from gomcli.errors import InputError
from gomcli.system.prepare import examine, prepare

PUMPED = CASES / "two-plants" / "case2_pump.yaml"


def with_set(*settings, path=PUMPED):
    return prepare(path, parse_overrides(settings))


def with_lines(folder, lines):
    return two_plants(folder, scenario=[("pump_mw: 100", f"pump_mw: 100\n{lines}")])


def test_scenario_keys_are_read_as_in_a_file_and_the_last_wins():
    settings = (
        "pump_mw=1",
        "pump_mw=3e2",
        "wind_penetration=30%",
        "solver.name=highs",
        "start=2027-06-01 06:00",
    )
    scenario = with_set(*settings).scenario
    assert (scenario.pump_mw, scenario.wind_penetration, scenario.solver.name) == (300, 30, "highs")
    assert scenario.start.isoformat() == "2027-06-01T06:00:00"


def test_python_values_work_too():
    overrides = {"pump_mw": np.int64(50), "end": date(2027, 5, 29), "pump.min_load": np.float64(0.5)}
    inputs = prepare(PUMPED, overrides).inputs
    assert (inputs.pump.size_mw, inputs.pump.min_load, len(inputs.time)) == (50, 0.5, 24)


@pytest.mark.parametrize(
    ("lines", "settings"),
    [
        ("", ["reserves.charge=plants"]),
        ("", ["system_overrides.reserves.charge=plants"]),
        ("", ["reserves={charge: plants}"]),
        ("", ["system_overrides={reserves: {charge: plants}}"]),
        ("system_overrides: {reserves.charge: plants}", []),
        ("system_overrides: {reserves: {charge: plants}}", []),
        ("system_overrides: {reserves: {charge: requirement}}", ["reserves.charge=plants"]),
        ("system_overrides: {reserves: {charge: plants}}", ["reserves={sold_over: south}"]),
    ],
)
def test_every_way_to_change_a_system_key_keeps_its_neighbours(tmp_path, lines, settings):
    reserves = with_set(*settings, path=with_lines(tmp_path, lines)).inputs.reserves
    assert (reserves.charge, reserves.sold_over, reserves.spinning_max_sale_mw[0]) == ("plants", "south", 120)


def test_null_restores_a_default():
    inputs = with_set(
        "pump_mw=null", "start=null", "plants.lower.max_outflow_m3s=null", "markets.east=null"
    ).inputs
    assert (inputs.pump, inputs.plants[1].max_outflow_m3s[0], len(inputs.markets)) == (None, np.inf, 1)


def test_a_quantity_is_replaced_whole_unless_a_branch_is_named():
    key = "wind.regulation_mw"
    replaced = with_set(f"{key}={{by_wind_penetration: {{20: 9}}}}").system.wind.regulation_mw
    changed = with_set(f"{key}.by_wind_penetration.12.5=9").system.wind.regulation_mw
    assert replaced.by_wind_penetration == {20: 9}
    assert changed.by_wind_penetration == {10: 3, 12.5: 9, 20: 5, 40: 8}


def test_list_items_count_from_one():
    system = with_set("plants.upper.units_mw.3=260", "tables.1.timezone=UTC").system
    assert system.plants["upper"].units_mw == (200, 200, 260)
    assert (system.tables[0].file, system.tables[0].timezone) == ("series.csv", "UTC")


def test_a_name_may_hold_dots(tmp_path):
    path = two_plants(tmp_path, system=[(" lower", " G.M. Shrum")])
    assert with_set("plants.G.M. Shrum.agc=true", path=path).inputs.plants[1].agc


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("pump=300", "Did you mean 'pump_mw'?"),
        ("wind=20", "Did you mean 'wind_penetration'?"),
        ("reserve.charge=plants", "Did you mean 'reserves'?"),
        ("reserves.charge=plant", "must be 'requirement' or 'plants'"),
        ("plants.uper.agc=false", "there is no 'uper' under plants. Did you mean 'upper'?"),
        ("reserves.sold_ovr=null", "Did you mean 'sold_over'?"),
        ("real_time.markt=null", "Did you mean 'market'?"),
        ("plants.upper.outages.0.unit=2", "name an item by its number from 1"),
        ("pump_mw=1,000", "expected a number"),
        ("solver" + ".a" * 2000 + "=1", "30 levels of nesting"),
    ],
    ids=lambda text: text[:30],
)
def test_a_mistaken_setting_is_named(setting, words):
    problem = only_problem(PUMPED, parse_overrides([setting]))
    assert problem.startswith(f"--set {setting.partition('=')[0][:40]}")
    assert words in problem


@pytest.mark.parametrize("setting", ["pump_mw", "pump_mw=", "=3", "pump_mw=[1"])
def test_a_setting_that_is_not_key_and_value(setting):
    with pytest.raises(InputError, match="--set"):
        parse_overrides([setting])


def test_a_new_name_is_added_but_never_silently():
    assert "Did you mean 'biomass'?" in with_set("fixed_generation_mw.biomas=0").warnings[0]
    added = with_set("fixed_generation_mw.gas=10")
    assert added.inputs.fixed_generation_mw[0] == pytest.approx(118.8 + 40 + 10)
    assert "An override adds 'gas' to fixed_generation_mw." in added.notes


def test_a_block_that_is_commented_out_does_not_remove_the_systems(tmp_path):
    path = with_lines(tmp_path, "system_overrides:\n  reserves:\n  #  charge: plants")
    assert "line 7: system_overrides.reserves: has no value" in only_problem(path)


def test_a_bad_value_is_reported_where_it_was_written(tmp_path):
    path = with_lines(tmp_path, "system_overrides:\n  pump.min_load: 10")
    assert only_problem(path).startswith(f"{path}, line 7: pump.min_load: ")
    (problem,) = examine(PUMPED, {"case": 9}, {"case": "study.yaml, line 4"}).findings.problems
    assert problem.startswith("study.yaml, line 4: case: ")
