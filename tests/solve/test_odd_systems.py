"""Every fast path against the plain solve, on odd systems. Each run is also audited before it is saved.

`ODD_SEEDS=0:400 pytest tests/solve/test_odd_systems.py` tries many more.
"""

import os
from typing import get_args

import pytest
from cascades import inline_solver
from odd_systems import OddSystem

from gomcli.config.base import Record
from gomcli.errors import InfeasibleError
from gomcli.solve.backends import highs
from gomcli.solve.chain import linear, pinned
from gomcli.solve.solution import Limits
from gomcli.solve.states import block_states, commitment
from gomcli.solve.units import Units
from gomcli.solve.window import decomposition
from gomcli.solve.window import solve as window
from gomcli.study import rolling
from gomcli.study.single import run_prepared
from gomcli.system.components import System
from gomcli.system.models import long_term_model
from gomcli.system.prepare import prepare

MANY = range(*map(int, os.environ["ODD_SEEDS"].split(":"))) if "ODD_SEEDS" in os.environ else None
AS_IF_LONG = [
    (linear, "_MOST_WHOLE_ROWS", 0),
    (pinned, "BLOCK_HOURS", 12),
    (commitment, "MOST_WHOLE_HOURS", 0),
    (block_states, "_BLOCK_HOURS", 24),
]
PATHS = {
    "plain": ({"solver.method": "single"}, []),
    "whole": ({}, []),
    "highs": ({"solver.name": "highs"}, []),
    "blocks": ({}, AS_IF_LONG),
    "stages": ({}, [*AS_IF_LONG, (linear, "solve_pinned", lambda *_: None)]),
}


@pytest.fixture(autouse=True)
def short_searches(monkeypatch, in_this_process):
    monkeypatch.setattr(commitment, "_MOST_WHOLE_NODES", 20)
    monkeypatch.setattr(decomposition, "_MOST_NODES", 20)


def solve(scenario, name, settings, **options):
    """None if there is no solution. A method that fails and hands over to another is a fault here."""
    try:
        run = run_prepared(prepare(scenario, settings), scenario.with_name(name), **options)
    except InfeasibleError:
        return None
    assert " failed, " not in str(run.summary["notes"]), (run.path / "solver.log").read_text()
    return run


def rounding_usd(objective_usd):
    return 0.05 + 1e-7 * abs(objective_usd)


@pytest.mark.parametrize("seed", MANY or range(7))
def test_each_long_term_path_agrees_with_the_plain_solve(tmp_path, monkeypatch, seed):
    scenario, runs = OddSystem(seed, hours=(1, 30, 30, 30, 50, 50, 50)[seed % 7]).write(tmp_path), {}
    for name, (settings, patches) in PATHS.items():
        with monkeypatch.context() as patched:
            for patch in patches:
                patched.setattr(*patch)
            runs[name] = solve(scenario, name, settings)
    if not any(runs.values()):
        pytest.skip("infeasible on every path")
    assert all(runs.values()), runs
    found = {name: (run.objective_usd, run.bound_usd) for name, run in runs.items()}
    best_usd = max(run.objective_usd for run in runs.values())
    assert best_usd <= min(run.bound_usd for run in runs.values()) + rounding_usd(best_usd), found
    for run in runs.values():
        if not any("proven gap" in note for note in run.summary["notes"]):
            assert run.bound_usd - run.objective_usd <= 100 + 100 * rounding_usd(best_usd), found


@pytest.mark.parametrize("seed", MANY or (8, 10, 11, 12))
def test_each_window_agrees_with_its_extensive_form(tmp_path, monkeypatch, seed):
    scenario, models, build = OddSystem(seed, hours=60).write(tmp_path), {}, rolling.window_model
    settings = {"case": (4, 4, 3)[seed % 3], "short_term.wind_method": ("markov", "forecast")[seed % 2]}
    settings["short_term"] = {"horizon_days": 2, "load_scenarios": 2, "wind_scenarios": 2, "load_samples": 10}
    if solve(scenario, "case2", {"case": 2}) is None:
        pytest.skip("infeasible")

    def remembered(*arguments):
        model = build(*arguments)
        models[model.node.tree.hour[0]] = model
        return model

    monkeypatch.setattr(rolling, "window_model", remembered)
    monkeypatch.setattr(window, "_FEWEST_DECOMPOSED", 2)
    if (run := solve(scenario, "rolling", settings)) is None:
        assert "raise short_term.horizon_days" in str(prepare(scenario, settings).warnings)
        return
    windows = run.table("windows")
    for found, model in zip(windows.itertuples(), models.values(), strict=True):
        program, slack_usd = model.program, rounding_usd(found.objective_usd)
        exact = highs.search(program, Limits(0.01, most_nodes=20))
        exact_usd = -program.value(exact.x)
        assert found.objective_usd <= (-exact.bound if program.binary.any() else exact_usd) + slack_usd
        assert exact_usd <= found.bound_usd + slack_usd


def test_the_estimate_converges_on_mixed_sizes(tmp_path):
    """Its start must suit a pond beside a lake, and a small plant behind a wide tie."""
    for seed in (1, 5, 7, 8, 15, 16):
        model = long_term_model(prepare(OddSystem(seed).write(tmp_path)).inputs)
        solver = inline_solver()
        solver.units = Units.of(*model.scale[:2])
        assert linear._estimate(model, model.program, solver).optimal


def _records_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Record):
        yield annotation
    for inner in get_args(annotation):
        yield from _records_in(inner)


def _keys_in(value):
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        yield key
        yield from _keys_in(item) if isinstance(item, dict | list) else ()


def test_the_generator_draws_every_key():
    records = [System]
    for record in records:
        inner = (one for field in record.model_fields.values() for one in _records_in(field.annotation))
        records += [
            one for one in dict.fromkeys(inner) if one not in records and "tables" not in one.__module__
        ]
    keys = {field.alias or key for record in records for key, field in record.model_fields.items()}
    drawn = {key for seed in range(60) for key in _keys_in(OddSystem(seed).system)}
    assert keys - drawn == {"name", "description"}
