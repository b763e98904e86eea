import numpy as np
import pytest
from results.helpers import copy_of, edit_document, edit_table
from scipy.signal import lfilter

from gomcli.economics.compare import compare
from gomcli.economics.compare_inputs import Candidate
from gomcli.economics.compare_intervals import daily_differences_usd, sampled


def test_a_proven_interval_is_the_figure_less_one_gap_and_plus_the_other(solved, tmp_path):
    folders = []
    for pump_mw, trade_usd, charge_usd, gap_usd in ((0, 1000, -100, 7), (100, 1500, -130, 40)):
        folders.append(copy_of(solved(2, pump_mw), tmp_path / str(pump_mw)))
        terms = dict.fromkeys(solved(2).terms_usd, 0) | {
            "energy_trade": trade_usd,
            "reserve_charge": charge_usd,
        }
        edit_document(folders[-1], "summary", "terms_usd", terms)
        edit_document(folders[-1], "summary", "gap_usd", gap_usd)
    benefit = compare(*folders).figure("pump_benefit")
    assert (benefit.interval.low_usd, benefit.total_usd, benefit.interval.high_usd) == (463, 470, 510)
    assert (benefit.cash_interval.low_usd, benefit.cash_usd, benefit.cash_interval.high_usd) == (
        493,
        500,
        540,
    )


@pytest.mark.parametrize("pair", [[(2, 0), (3, 0)], [(3, 0), (4, 0)], [(4, 100), (4, 0)]])
def test_the_days_sum_to_each_term(solved, pair):
    plus, minus = (solved(*setting) for setting in pair)
    daily_usd = daily_differences_usd(Candidate("", plus), Candidate("", minus))
    assert {term: days.sum() for term, days in daily_usd.items()} == pytest.approx(
        {term: plus.terms_usd[term] - minus.terms_usd[term] for term in plus.terms_usd}, abs=0.05
    )


def test_water_kept_overnight_counts_on_the_day_that_keeps_it(solved, tmp_path):
    def keep_one_hm3(plants):
        plants.loc[23, "storage_hm3"] += 1

    folder = copy_of(solved(3), tmp_path / "kept")
    edit_table(folder, "plants", keep_one_hm3)
    kept, other = (Candidate(*item) for item in compare(folder, solved(3)).runs.items())
    value_usd = solved(2).plants.loc[23, "water_value_usd_per_hm3"]
    assert value_usd > 0
    assert daily_differences_usd(kept, other)["storage_value"] == pytest.approx([value_usd, -value_usd, 0])


def test_equal_days_leave_no_doubt_and_one_day_gives_no_interval():
    interval = sampled(np.full(30, 5.0))
    assert (interval.low_usd, interval.high_usd) == (150, 150)
    assert sampled(np.array([5.0])) is None


@pytest.mark.parametrize(
    ("correlation", "documented"),
    [(0, [0.95, 0.95, 0.98]), (0.5, [0.94, 0.89, 0.89]), (0.8, [0.92, 0.75, 0.64])],
)
def test_a_sampled_interval_covers_the_true_sum_as_often_as_documented(correlation, documented):
    def coverage(days):
        noise = np.random.default_rng(1).normal(size=(400, 50 + days))
        intervals = [sampled(10 + series[50:]) for series in lfilter([1], [1, -correlation], noise)]
        return np.mean([interval.low_usd <= 10 * days <= interval.high_usd for interval in intervals])

    assert [coverage(days) for days in (365, 30, 7)] == pytest.approx(documented, abs=0.01)
