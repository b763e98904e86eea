"""One window: the hedge by hand, and the decomposition against the extensive form."""

from dataclasses import replace

import numpy as np
import pytest
from cascades import inline_solver, random_cascade
from components.hand import hand_window

from gomcli.scenarios.fans import DayFans, Fan, WindFan
from gomcli.solve.window.decomposition import decompose
from gomcli.solve.window.solve import dated_notes, solve_window
from gomcli.study.rolling import RollingRun
from gomcli.study.single import run_prepared
from gomcli.system.prepare import prepare

HOLDING_AT_ONCE = {"_ROUNDS_BEFORE_HOLDING": 1, "_GAPS_TO_HOLD": 0}
SCATTERING_AT_ONCE = {"_ROUNDS_BEFORE_SCATTERING": 1, "_GAPS_TO_SCATTER": 1, "_ERROR_SHARE_TO_HOLD": 2}


def columns_named(model, name):
    return model.columns[:, [variable.key.name.endswith(f".{name}") for variable in model.node.variables]]


@pytest.mark.parametrize("decomposed", [True, False])
def test_the_hedge_between_two_scenarios(tmp_path, decomposed):
    """A MW sold costs $30 of water up to 100 MW, and beyond that 0.7 x $30 + 0.3 x $50, which is over $33.

    A plan for the mean wind would sell 142 MW, which the calm scenario could not deliver.
    """
    model, solver = hand_window(tmp_path), inline_solver()
    found, *_ = decompose(model, 0.01, solver) if decomposed else solve_window(model, 0.01, False, solver)
    assert found.solution.x[columns_named(model, "export_mw")[1, 0]] == pytest.approx(100, abs=0.01)
    assert (-found.cost, -found.bound) == pytest.approx((4560, 4560), abs=0.02)


@pytest.mark.parametrize("breach_cost_factor", [10, 1e-6])
def test_a_plan_that_a_scenario_cannot_follow_is_given_up(tmp_path, monkeypatch, breach_cost_factor):
    """No load may go unserved in the calm, where 120 MW can be sold. The first plan sells 142 MW."""
    monkeypatch.setattr("gomcli.solve.window.recourse._BREACH_COST_FACTOR", breach_cost_factor)
    model = hand_window(tmp_path)
    model = replace(model, program=model.program.fixing(columns_named(model, "unserved_mw")[2], 0))
    found, _ = decompose(model, 0.01, inline_solver())
    assert (-found.cost, -found.bound) == pytest.approx((4560, 4560), abs=0.02)


def test_each_method_that_fails_hands_over_to_the_next(tmp_path, monkeypatch):
    def crash(*_, **__):
        raise RuntimeError("dual infeasible")

    monkeypatch.setattr("gomcli.solve.window.solve._FEWEST_DECOMPOSED", 2)
    monkeypatch.setattr("gomcli.solve.backends.clp.Clp.optimise", crash)
    solver = inline_solver()
    found, rounds, notes = solve_window(hand_window(tmp_path), None, True, solver)
    assert (-found.cost, rounds) == (pytest.approx(4560), 0)
    assert len(notes) == 2 and "dual infeasible" not in str(notes) and "dual infeasible" in solver.log[0]
    assert dated_notes(["1 May", "2 May", "3 May"], [[], notes[:1], notes]) == [
        f"{notes[0]} Days: 2, the first on 2 May.",
        f"{notes[1]} Days: 1, the first on 3 May.",
    ]


def test_water_that_is_worth_nothing_is_not_free_to_dump(tmp_path):
    """If it were, the solver could empty a spilling reservoir on a tie, and miss every later target."""
    model, solver = hand_window(tmp_path, water_usd_per_mwh=0), inline_solver()
    kept, dumped = model.program, model.program.fixing(columns_named(model, "spill_m3s")[0], 10_000)
    assert dumped.value(solver.lp(dumped).x) > kept.value(solver.lp(kept).x) + 1


def random_fan(random, actual_mw, count, spread_mw):
    errors_mw = random.normal(0, spread_mw / 4, (count, len(actual_mw))).cumsum(axis=1)
    return Fan((actual_mw + errors_mw).clip(0), random.dirichlet(np.ones(count)))


@pytest.mark.parametrize(
    ("seed", "winds", "settings"),
    [
        *((seed, 7, {}) for seed in range(3)),
        *((seed, 7, {"pump_mw": 60}) for seed in range(3, 6)),
        (6, 7, {"short_term.end_storage": "fixed"}),
        (7, 34, {}),  # enough for scenarios to share cuts
    ],
)
def test_the_decomposition_agrees_with_the_extensive_form(tmp_path, monkeypatch, seed, winds, settings):
    settings = {"case": 3, "short_term.horizon_days": 2, "short_term.load_error": False} | settings
    prepared, random = (
        prepare(random_cascade(tmp_path, seed, hours=96), settings),
        np.random.default_rng(seed),
    )
    inputs = prepared.inputs
    reference = run_prepared(prepared.as_case2(), tmp_path / "case2")
    rolling = RollingRun(prepared, prepared.fan_maker(), reference)
    load, wind = (
        random_fan(random, inputs.load_mw[24:48], 2, 5),
        random_fan(random, inputs.wind_mw[24:48], winds, 15),
    )
    wind = WindFan(wind.values_mw[:, np.newaxis], wind.probability)
    model, _ = rolling.window(0, rolling.from_case2(0), DayFans(load, wind, None, 0.0))

    whole, *_ = solve_window(model, 5.0, False, inline_solver("highs"))
    for constants in ({}, HOLDING_AT_ONCE, SCATTERING_AT_ONCE):
        with monkeypatch.context() as patched:
            for name, value in constants.items():
                patched.setattr(f"gomcli.solve.window.decomposition.{name}", value)
            parts, rounds, notes = solve_window(model, 5.0, True, inline_solver())
        assert rounds > 0 and not notes and parts.gap_usd <= 5
        assert parts.bound <= whole.cost + 0.01 and whole.bound <= parts.cost + 0.01
        assert model.program.value(parts.solution.x) == pytest.approx(parts.cost, abs=0.01)
