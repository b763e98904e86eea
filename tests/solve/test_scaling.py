"""A system's answers per MWh do not depend on its size, or on its currency."""

import pytest
from cascades import solved
from odd_systems import OddSystem
from support import SHARED, needs_shared

from gomcli.study.single import run_prepared
from gomcli.system.prepare import prepare

pytestmark = pytest.mark.usefixtures("in_this_process")

EXTREMES = [(1 / 2000, 1 / 100), (1 / 2000, 10_000), (10, 1 / 100), (10, 10_000)]


def costs(folder, seed, mw, usd):
    """The reserve cost, the pump's benefit and the scheduling cost, as if at the usual size and prices."""
    system = OddSystem(seed, hours=48, mw=mw, usd=usd)
    system.system["shortfall"] = {"energy_usd_per_mwh": 2000 * usd, "reserve_usd_per_mw": 1000 * usd}
    system.scenario |= {"case": 2, "wind_penetration": 50, "pump_mw": 0}
    system.scenario["short_term"] = {
        "horizon_days": 2,
        "load_error": False,
        "wind_scenarios": 13,
        "wind_classes": 1,
    }
    scenario = system.write(folder)
    variants = [{"case": 1}, {}, {"pump_mw": 40 * mw}, {"case": 3}, {"case": 4}]
    case1, case2, pumped, case3, case4 = (
        solved(scenario, f"run{index}", variant).objective_usd / (mw * usd)
        for index, variant in enumerate(variants)
    )
    return case1 - case2, pumped - case2, case3 - case4


@pytest.mark.parametrize("seed", [35])
def test_costs_per_unit_hold_at_every_size_and_price(tmp_path, seed):
    usual = costs(tmp_path / "usual", seed, 1, 1)
    assert min(map(abs, usual)) > 10
    for index, scale in enumerate(EXTREMES):
        assert costs(tmp_path / str(index), seed, *scale) == pytest.approx(usual, rel=0.05), scale


@needs_shared
def test_the_scheduling_cost_of_real_series_is_the_same_at_5_mw(tmp_path):
    week = {
        "start": "2019-10-07",
        "end": "2019-10-14",
        "wind_penetration": 20,
        "short_term.wind_scenarios": 13,
    }
    found = []
    for system in ("system.yaml", "tiny.system.yaml"):
        case3, case4 = (
            run_prepared(
                prepare(SHARED / "cases/real-2019/case2.yaml", week | {"system": system, "case": case}),
                tmp_path / f"{system}{case}",
            )
            for case in (3, 4)
        )
        found.append((case3.objective_usd - case4.objective_usd) / case4.summary["wind_mwh"])
    assert found[1] == pytest.approx(found[0], rel=0.05)
