import pytest
from results.helpers import copy_of, edit_document, edit_table, gom

from gomcli.economics.compare import compare, difference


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
