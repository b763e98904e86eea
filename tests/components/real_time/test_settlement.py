"""What uncertain wind costs, on runs of two days whose history is given."""

import numpy as np
import pytest
import yaml
from cascades import random_cascade
from commands import gom
from components.hand import NO_RESERVES
from inputs.studies import PLANT, hours_from, write_study, write_table

import gomcli

QUICK = {
    "case": 4,
    "short_term": {"horizon_days": 2, "wind_classes": 1, "load_error": False, "gap_usd": 0.01},
}


def run(scenario, name, **overrides):
    return gomcli.run(scenario, scenario.with_name(name), overrides={"solver.cores": 1} | QUICK | overrides)


def write_history(folder, factors, timezone="UTC"):
    """A first day that only starts a sequence, and then the hours that become tomorrows."""
    factors = np.concatenate([np.zeros(24), factors])
    write_table(folder / "history.csv", hours_from("2020-01-06", len(factors), timezone), past=factors)


def gamble(folder, tomorrow_cf, **real_time):
    """Tomorrow has 90 or 10 MW to spare, equally likely. It pays $30 ahead, and then $15 or $36."""
    write_history(folder, np.repeat([1.0, 0.2], 24))
    prices = {
        "price_factor_over": 0.5,
        "price_factor_under": 1.2,
        "extreme_over_mw": 40,
        "extreme_under_mw": 40,
    }
    system = {
        "tables": ["series.csv", "history.csv"],
        "wind": {"reference_peak_mw": 100, "capacity_factor": "wind", "history": "past"},
        "markets": {"grid": {"price_usd_per_mwh": 30, "export_limit_mw": 200, "import_limit_mw": 200}},
        "reserves": {"rules": NO_RESERVES},
        "plants": {"solo": PLANT},
        "real_time": {"market": "grid", "import_limit_mw": 100} | prices | real_time,
    }
    hours, wind = hours_from("2027-01-04", 48), np.repeat([0.1, tomorrow_cf], 24)
    return write_study(folder, system, {"wind_penetration": 100}, hours, load=10, wind=wind)


def sold_ahead_mw(solved):
    schedule = solved.table("schedules")[24:]
    return (schedule["export_mw"] - schedule["import_mw"]).to_numpy()


# A MW sold ahead and bought back gains 30 - (15 + 36) / 2, until purchases reach their limit of 100 MW. With
# two prices, one bought back in the wind costs $30, so sales stop at 90 MW.
@pytest.mark.parametrize(
    ("settlement", "tomorrow_cf", "sold_mw", "planned_usd", "earned_usd"),
    [
        ("single_price", 1.0, 110, 1350, 110 * 30 - 20 * 15),
        ("single_price", 0.2, 110, 1350, 110 * 30 - 100 * 36),
        ("two_price", 1.0, 90, 1260, 90 * 30),
        ("two_price", 0.2, 90, 1260, 90 * 30 - 80 * 36),
    ],
)
def test_two_scenarios_by_hand(tmp_path, settlement, tomorrow_cf, sold_mw, planned_usd, earned_usd):
    scenario = gamble(tmp_path, tomorrow_cf, settlement=settlement)
    case3, case4 = run(scenario, "case3", case=3), run(scenario, "case4")
    assert sold_ahead_mw(case4) == pytest.approx(sold_mw)
    assert case4.table("windows")["objective_usd"][0] == pytest.approx(24 * planned_usd)
    assert case4.objective_usd == pytest.approx(24 * earned_usd)

    cost_usd = 24 * (30 * (100 * tomorrow_cf - 10) - earned_usd)
    comparison = gomcli.compare(case3, case4).to_dict()
    (figure,) = comparison["figures"]
    causes_usd = dict.fromkeys(("day_ahead_trade", "spill", "reserves", "shortfall"), 0)
    assert figure["causes_usd"] == pytest.approx(causes_usd | {"real_time_imbalance": cost_usd}, abs=0.01)
    assert figure["by_month_usd"] == {"2027-01": figure["causes_usd"]}
    assert figure["speculation_usd"] == pytest.approx(min(cost_usd, 0), abs=0.01)
    assert ("real_time.settlement" in "".join(comparison["warnings"])) == (cost_usd < 0)
    assert ("SPECULATION" in gom("compare", case3.path, case4.path).stdout) == (cost_usd < 0)


def test_a_guard_keeps_the_plan_from_a_sale_that_a_calm_would_break(tmp_path):
    """The two kept scenarios have 90 and 20 MW to spare, the calm 10, and nothing can be bought back."""
    scenario = gamble(tmp_path, 0.2, settlement="two_price", import_limit_mw=0)
    write_history(tmp_path, np.repeat([1, 1, 0.3, 0.3, 0.2], 24))
    two = {"short_term.wind_scenarios": 2, "short_term.match_moments": False}
    with pytest.warns(UserWarning, match="Shortfall"):
        bold = run(scenario, "bold", **two, **{"short_term.wind_guard_probability": 0})
    assert bold.summary["shortfall"]["unserved"]["mwh"] == pytest.approx(24 * 10)
    guarded = run(scenario, "guarded", **two)
    assert sold_ahead_mw(guarded) == pytest.approx(10) and not guarded.summary["shortfall"]["hours"]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_with_two_prices_a_window_is_worth_no_more_than_foresight(tmp_path):
    """A history of one sequence makes that scenario sure, with the same steering and no swing in prices."""

    def window_usd(name, settlement):
        settings = {"real_time.settlement": settlement, "short_term.wind_scenarios": 2}
        solved = run(scenario, name, **settings)
        return solved.table("windows")["objective_usd"][0], solved.table("scenarios")

    speculated = []
    for seed in range(3):
        scenario, random = random_cascade(tmp_path / str(seed), seed), np.random.default_rng(seed)
        system = yaml.safe_load(scenario.with_name("system.yaml").read_text())
        system["tables"].append("history.csv")
        system["wind"]["history"] = "past"
        scenario.with_name("system.yaml").write_text(yaml.safe_dump(system))
        write_history(scenario.parent, random.uniform(size=24 * 5), system["timezone"])
        single_usd, _ = window_usd("single", "single_price")
        two_usd, fans = window_usd("two", "two_price")
        foresight_usd = 0
        for number, fan in fans.query("kind == 'wind'").groupby("scenario"):
            write_history(scenario.parent, (fan["value_mw"] / 90).clip(0, 1), system["timezone"])
            foresight_usd += fan["probability"].iloc[0] * window_usd(f"sure{number}", "two_price")[0]
        assert two_usd <= foresight_usd + 0.05
        speculated.append(single_usd > foresight_usd + 1)
    assert any(speculated)
