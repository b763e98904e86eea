import itertools
import json
from collections import Counter

import pytest
from commands import gom
from results.helpers import FORMAT_1, copy_of, edit_document, edit_table, solve
from support import CASES

from gomcli.economics.compare import compare, compare_alike
from gomcli.errors import InputError

EIGHT = list(itertools.product((1, 2, 3, 4), (0, 100)))
FIGURES = [
    ("reserve_cost", (1, 0), (2, 0)),
    ("reserve_cost", (1, 100), (2, 100)),
    ("load_uncertainty_cost", (2, 0), (3, 0)),
    ("scheduling_cost", (3, 100), (4, 100)),
    ("pump_benefit", (2, 100), (2, 0)),
    ("pump_benefit", (4, 100), (4, 0)),
]


def compared(*folders):
    result = gom("compare", *folders, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_the_reference_week_gives_its_known_cost_and_benefit(tmp_path):
    names = ("case1", "case2", "case2_pump")
    found = compared(*(solve(tmp_path / name, CASES / "two-plants" / f"{name}.yaml").path for name in names))
    cost_usd, benefit_usd = 1632051.09 - 1586323.78, 1599100.04 - 1586323.78
    assert found["reserve_cost_usd"] == pytest.approx(cost_usd, abs=1)
    assert found["reserve_cost_usd_per_mwh"] == pytest.approx(cost_usd / 16114.2, abs=1e-4)
    interval = found["figures"][1]["interval"]
    assert interval["low_usd"] - 1 <= benefit_usd <= interval["high_usd"] + 1 < benefit_usd + 102


@pytest.mark.parametrize(("name", "plus", "minus"), FIGURES)
def test_a_like_pair_gives_its_figure_in_either_order(solved, name, plus, minus):
    plus, minus = solved(*plus), solved(*minus)
    found, backwards = compared(plus.path, minus.path), compared(minus.path, plus.path)
    assert found | {"runs": 0, "warnings": 0} == backwards | {"runs": 0, "warnings": 0}
    total_usd = plus.objective_usd - minus.objective_usd
    charge_usd = plus.terms_usd["reserve_charge"] - minus.terms_usd["reserve_charge"]
    assert {key: value for key, value in found.items() if "_usd" in key} == pytest.approx(
        {f"{name}_usd": total_usd, f"{name}_usd_per_mwh": total_usd / plus.hourly["wind_mw"].sum()}
    )
    (figure,) = found["figures"]
    assert figure["cash_usd"] == pytest.approx(total_usd - charge_usd)
    assert figure["interval"]["kind"] == (
        "sampled" if None in (plus.bound_usd, minus.bound_usd) else "proven"
    )
    assert figure["interval"]["low_usd"] <= figure["total_usd"] <= figure["interval"]["high_usd"]


@pytest.mark.parametrize("count", range(2, 9))
def test_any_number_of_runs_accounts_for_every_pair_whatever_their_order(solved, count):
    runs = [solved(*setting) for setting in EIGHT[:count]]
    comparison = compare(*runs)
    pairs = [figure for figure in comparison.figures if figure.name != "integration_cost"]
    assert len(pairs) + len(comparison.differences) == count * (count - 1) / 2
    assert len(pairs) == count // 2 + count - 2  # a benefit for each case, and a cost for each step of case
    assert compare(*runs[1:], runs[0]).figures == comparison.figures


def test_eight_runs_give_no_ambiguous_headline(solved):
    found = compared(*(solved(*setting).path for setting in EIGHT))
    assert Counter(figure["name"] for figure in found["figures"]) == {
        "reserve_cost": 2,
        "load_uncertainty_cost": 2,
        "scheduling_cost": 2,
        "integration_cost": 2,
        "pump_benefit": 4,
    }
    assert not [key for key in found if "_usd" in key]


def test_integration_cost_is_reserve_cost_plus_scheduling_cost(solved):
    one, two, three, four = (solved(case) for case in (1, 2, 3, 4))
    comparison = compare(four, two, one, three)
    reserve, scheduling, integration = (
        comparison.figure(f"{name}_cost") for name in ("reserve", "scheduling", "integration")
    )
    right_usd = one.objective_usd - two.objective_usd + three.objective_usd - four.objective_usd
    assert comparison.to_dict()["integration_cost_usd"] == pytest.approx(right_usd)
    assert integration.interval.kind == "sampled"
    assert integration.interval.low_usd == reserve.interval.low_usd + scheduling.interval.low_usd
    assert "integration_cost_usd" not in compare(one, two, solved(3, 100), solved(4, 100)).to_dict()


def test_the_price_effect_is_real_time_trade_at_the_price_premium(solved):
    run = solved(4)
    sold_mw = run.hourly["real_time_export_mw"] - run.hourly["real_time_import_mw"]
    day_ahead = run.markets.query("market == 'south'")["price_usd_per_mwh"].to_numpy()
    gain_usd = sold_mw @ (run.table("scheduled")["real_time_price_usd_per_mwh"] - day_ahead)
    assert abs(gain_usd) > 100
    assert compare(solved(3), run).figure("scheduling_cost").real_time_price_effect_usd == pytest.approx(
        -gain_usd
    )


def test_the_benefit_splits_into_its_four_parts(solved):
    def sales_usd(run, *products):
        prices = run.table("inputs_hourly")
        return sum(run.hourly[f"{name}_sale_mw"] @ prices[f"{name}_price_usd_per_mw"] for name in products)

    without, with_pump = solved(2), solved(2, 100)
    benefit = compare(without, with_pump).figure("pump_benefit")
    for part, products in (("agc", ("regulation_up", "regulation_down")), ("non_agc", ("spinning",))):
        right_usd = sales_usd(with_pump, *products) - sales_usd(without, *products)
        assert benefit.split_usd[f"{part}_capacity"] == pytest.approx(right_usd, abs=0.01)
    assert sum(benefit.split_usd.values()) == pytest.approx(benefit.total_usd)


def test_uncharged_pump_reserves_leave_the_cash_part_without_an_interval(solved, tmp_path):
    run = solve(tmp_path / "run", system_overrides={"reserves.charge": "plants"})
    benefit = compare(solved(2), run).figure("pump_benefit")
    assert benefit.terms_usd["reserve_charge"] > 0
    assert benefit.interval.kind == "proven" and benefit.cash_interval is None
    assert "reserves.charge: plants" in gom("compare", solved(2).path, run.path).stdout
    assert not compare(solved(1, 100), run).figures


@pytest.mark.parametrize(
    ("overrides", "named"),
    [
        ({"wind_penetration": 30}, "wind_penetration: 20 and 30"),
        ({"end": "2027-05-30"}, "end: 2027-05-31"),
        ({"system_overrides": {"markets.east.price_usd_per_mwh": 46}}, "east.price_usd_per_mwh: 45 and 46"),
        ({"system_overrides": {"reserves.rules.following_load_share": 0.03}}, "following_load_share"),
    ],
)
def test_an_unlike_pair_is_never_labelled(solved, tmp_path, overrides, named):
    unlike = solve(tmp_path / "unlike", pump_mw=0, **overrides)
    for other in (solved(1), solved(2, 100), solved(3)):
        found = compared(other.path, unlike.path)
        assert [key for key in found if "_usd" in key] == ["difference_usd"] and not found["figures"]
        assert found["difference_usd"] == pytest.approx(unlike.objective_usd - other.objective_usd)
        shown = gom("compare", other.path, unlike.path).stdout
        assert named in shown and "cost" not in shown.lower() and "benefit" not in shown.lower()


@pytest.mark.parametrize("pair", [[(1, 0), (2, 100)], [(1, 0), (3, 0)], [(2, 0), (4, 0)], [(2, 0), (2, 0)]])
def test_only_one_step_of_case_or_the_pump_alone_makes_a_figure(solved, pair):
    comparison = compare(*(solved(*setting) for setting in pair))
    assert not comparison.figures
    with pytest.raises(InputError, match="no reserve_cost"):
        comparison.figure("reserve_cost")


def test_two_sizes_of_pump_give_a_plain_difference(solved, tmp_path):
    (pair,) = compare(solved(2, 100), solve(tmp_path / "run", pump_mw=50)).differences
    assert pair.differs == ("pump_mw: 100 and 50",)


def test_one_changed_cell_of_a_table_makes_a_pair_unlike(solved, tmp_path):
    for path in (FORMAT_1 / "config").iterdir():
        (tmp_path / path.name).write_text(path.read_text().replace(",544.3,", ",544.4,"))
    run = solve(tmp_path / "run", tmp_path / "case2_pump.yaml", pump_mw=0)
    for other in (solved(1), solved(2, 100)):
        (pair,) = compare(other, run).differences
        assert "derived input load_mw" in pair.differs


def test_derived_inputs_decide_even_when_the_files_agree(solved, tmp_path):
    folder = copy_of(solved(2), tmp_path / "run")
    edit_table(folder, "inputs_plants", lambda frame: frame.assign(inflow_m3s=frame["inflow_m3s"] + 1))
    assert not compare(solved(1), folder).figures


@pytest.mark.parametrize(
    ("key", "value", "alike"),
    [
        ("short_term.wind_method", "forecast", True),
        ("short_term.method", "extensive", True),
        ("solver.name", "highs", True),
        ("short_term.seed", 1, False),
        ("short_term.horizon_days", 3, False),
        ("short_term.load_scenarios", 3, False),
    ],
)
def test_only_settings_that_both_runs_depend_on_count(solved, tmp_path, key, value, alike):
    folder = copy_of(solved(4), tmp_path / "run")
    edit_document(folder, "scenario", key, value)
    assert bool(compare(solved(3), folder).figures) == alike


def test_a_key_that_an_older_release_lacked_counts_as_its_default(solved, tmp_path):
    folder = copy_of(solved(1), tmp_path / "run")
    edit_document(folder, "system", "reserves.rules", {})
    assert compare(folder, solved(2)).figure("reserve_cost").differs == ("case: 1 and 2",)


def test_a_study_may_vouch_for_runs_whose_saved_settings_differ(solved, tmp_path):
    shared = solve(tmp_path / "run", case=1, pump_mw=0, system_overrides={"wind.regulation_mw": 10})
    cost = compare_alike(shared, solved(2)).figure("reserve_cost")
    assert cost.total_usd == pytest.approx(compare(solved(1), solved(2)).figure("reserve_cost").total_usd)


def test_folders_of_the_same_name_are_told_apart(solved, tmp_path):
    folders = [copy_of(solved(case), tmp_path / str(case) / "run") for case in (1, 2)]
    figure = compare(*folders).figure("reserve_cost")
    assert figure.plus + figure.minus == tuple(map(str, folders))


def test_the_frames_hold_the_same_figures(solved):
    comparison = compare(solved(1), solved(2), solved(2, 100))
    totals = comparison.to_frame().set_index("name")["total_usd"].to_dict()
    assert list(totals) == ["reserve_cost", "pump_benefit", "difference"]
    assert comparison.terms_frame().groupby("name")["value_usd"].sum().to_dict() == pytest.approx(totals)


def test_one_run_is_refused(solved):
    result = gom("compare", solved(1).path)
    assert result.exit_code == 2 and "at least two" in result.stderr
