import pytest
from commands import gom
from results.helpers import copy_of, edit_document, edit_table, solve
from support import CASES

from gomcli.economics.compare import compare, difference
from gomcli.economics.compare_inputs import Candidate
from gomcli.economics.compare_intervals import daily_differences_usd
from gomcli.results.run import load_run


@pytest.mark.parametrize(("name", "case"), [("load_uncertainty_cost", 2), ("scheduling_cost", 3)])
def test_the_causes_sum_to_the_cost(solved, name, case):
    cost = compare(solved(case), solved(case + 1)).figure(name)
    assert sum(cost.causes_usd.values()) == pytest.approx(cost.total_usd, abs=0.05)
    assert cost.causes_usd["shortfall"] == pytest.approx(cost.terms_usd["shortfall"], abs=0.01)
    assert "by month and cause" in gom("compare", solved(case).path, solved(case + 1).path).stdout


def test_spill_costs_the_value_that_the_water_loses_on_its_way_down(solved, tmp_path):
    def spill_one_hm3(plants):
        plants.loc[5, "spill_m3s"] += 1 / 0.0036

    folder = copy_of(solved(4), tmp_path / "spilled")
    edit_table(folder, "plants", spill_one_hm3)
    before, after = (compare(solved(3), run).figures[0].causes_usd["spill"] for run in (solved(4), folder))
    upper_usd, lower_usd = solved(2).plants.loc[[5, 72 + 5], "water_value_usd_per_hm3"]
    assert after - before == pytest.approx(upper_usd - lower_usd) and upper_usd > lower_usd > 0


def test_a_term_that_only_one_run_has_is_cash_and_energy_shift(solved, tmp_path):
    folder = copy_of(solved(2, 100), tmp_path / "started")
    edit_document(folder, "summary", "terms_usd.start_cost", -500)
    before, after = (compare(solved(2), run).figure("pump_benefit") for run in (solved(2, 100), folder))
    assert after.cash_usd == pytest.approx(before.cash_usd - 500)
    assert after.split_usd["energy_shift"] == pytest.approx(before.split_usd["energy_shift"] - 500)
    assert "Pump starts -$500" in " ".join(gom("compare", solved(2).path, folder).stdout.split())


def test_the_gap_of_a_time_limited_run_widens_a_sampled_interval_too(solved, tmp_path):
    folder = copy_of(solved(2), tmp_path / "stopped")
    edit_document(folder, "summary", "status", "time_limit")
    edit_document(folder, "summary", "gap_usd", lambda gap_usd: gap_usd + 900)
    before, after = (compare(run, solved(3)).figures[0].interval for run in (solved(2), folder))
    assert (after.low_usd, after.high_usd) == pytest.approx((before.low_usd, before.high_usd + 900))
    assert "stopped at its time limit" in gom("compare", folder, solved(3).path).stdout


def test_a_small_systems_money_is_shown_to_more_decimals(solved, tmp_path):
    folders = [copy_of(solved(case), tmp_path / str(case)) for case in (1, 2)]
    for folder, trade_usd in zip(folders, (12.5, 12.4321), strict=True):
        terms = dict.fromkeys(solved(2).terms_usd, 0) | {"energy_trade": trade_usd}
        edit_document(folder, "summary", "terms_usd", terms)
        edit_document(folder, "summary", "wind_mwh", 20)
    assert "Total $0.0679 per MWh of wind $0.0034" in " ".join(gom("compare", *folders).stdout.split())


def test_a_difference_is_the_second_run_less_the_first_whatever_they_are(solved):
    found = difference(solved(3, 100), solved(3))
    assert found.total_usd == pytest.approx(solved(3).objective_usd - solved(3, 100).objective_usd)
    assert (found.name, found.interval.kind) == ("difference", "sampled")


def test_reversing_a_trade_in_real_time_costs_the_wheeling_twice(solved, tmp_path):
    def reversing(case, name, mw):
        def trade(hourly):
            hourly.loc[5, ["real_time_export_mw", "real_time_import_mw"]] += mw

        edit_table(folder := copy_of(solved(case), tmp_path / name), "hourly", trade)
        return folder

    def imbalance_usd(*runs):
        return compare(*runs).figures[0].causes_usd["real_time_imbalance"]

    inputs = solved(3).inputs
    wheeling_usd = inputs.market(inputs.real_time.market).wheeling_usd_per_mwh[5]
    before_usd = imbalance_usd(solved(3), solved(4))
    assert wheeling_usd > 0
    assert imbalance_usd(solved(3), reversing(4, "4", 10)) == pytest.approx(before_usd + 20 * wheeling_usd)
    assert imbalance_usd(reversing(3, "3", 10), solved(4)) == pytest.approx(before_usd - 20 * wheeling_usd)


def test_reserves_are_a_cause_with_their_sales_and_their_charge(everything):
    cost = compare(everything(2), everything(3)).figures[0]
    sales_usd, charge_usd = cost.terms_usd["reserve_sales"], cost.terms_usd["reserve_charge"]
    assert abs(charge_usd) > 1
    assert cost.causes_usd["reserves"] == pytest.approx(sales_usd + charge_usd, abs=0.05)


def test_a_sampled_interval_lies_around_its_own_figure(solved):
    found = difference(solved(1), solved(3))
    assert abs(found.total_usd - found.cash_usd) > 1000
    for interval, usd in ((found.interval, found.total_usd), (found.cash_interval, found.cash_usd)):
        assert (
            interval.low_usd
            <= usd
            <= interval.high_usd
            < interval.low_usd + abs(found.terms_usd["reserve_charge"])
        )


def test_the_share_of_a_figure_that_is_penalties(solved, tmp_path):
    folder = copy_of(solved(2), tmp_path / "short")
    cost_usd = compare(solved(1), folder).figures[0].total_usd
    edit_document(folder, "summary", "terms_usd.shortfall", lambda usd: usd - 3 * cost_usd)
    assert compare(solved(1), folder).figures[0].shortfall_share == pytest.approx(0.75)


@pytest.mark.parametrize(
    ("without", "proven"), [(["pumps"], False), (["batteries"], False), (["pumps", "batteries"], True)]
)
def test_cash_is_proven_only_where_no_one_holds_uncharged_shares(tmp_path, in_this_process, without, proven):
    day = {"pump_mw": 0, "end": "2027-09-13 06:00"} | dict.fromkeys(without)
    runs = [solve(tmp_path / str(case), CASES / "everything.yaml", case=case, **day) for case in (1, 2)]
    assert (compare(*runs).figures[0].cash_interval is not None) == proven


def test_energy_kept_overnight_counts_on_the_day_that_kept_it(everything, tmp_path):
    def keep_one_more_mwh(batteries):
        batteries.loc[23, "energy_mwh"] += 1

    edit_table(folder := copy_of(everything(3), tmp_path / "kept"), "batteries", keep_one_more_mwh)
    before, after = (
        daily_differences_usd(Candidate("3", run), Candidate("2", everything(2)))["storage_value"]
        for run in (everything(3), load_run(folder))
    )
    value_usd = sum(everything(case).table("batteries").energy_value_usd_per_mwh[23] for case in (2, 3)) / 2
    assert value_usd > 1 and (after - before)[:2] == pytest.approx([value_usd, -value_usd])


def test_a_battery_that_only_one_rolling_run_has_still_gets_an_interval(
    everything, tmp_path, in_this_process
):
    without = solve(tmp_path / "without", CASES / "everything.yaml", case=3, batteries=None)
    for runs in ((without, everything(3)), (everything(3), without)):
        found = difference(*runs)
        assert found.interval.kind == "sampled"
        assert found.interval.low_usd <= found.total_usd <= found.interval.high_usd
