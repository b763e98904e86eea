"""Every method for a long chain, made to work on short ones, against HiGHS on the whole program."""

from dataclasses import replace

import numpy as np
import psutil
import pytest
from cascades import inline_solver, random_cascade, solved
from scipy import sparse

from gomcli import SolveError
from gomcli.solve.backends import clp, highs
from gomcli.solve.chain import linear
from gomcli.solve.chain.pinned import solve_pinned
from gomcli.solve.chain.solve import solve_chain
from gomcli.solve.chain.staged import solve_staged
from gomcli.solve.estimate.optimum import estimate_optimum
from gomcli.solve.solution import Limits, no_answer
from gomcli.system.models import long_term_model
from gomcli.system.prepare import prepare


@pytest.fixture(autouse=True)
def _every_run_is_long(monkeypatch):
    monkeypatch.setattr(linear, "_MOST_WHOLE_ROWS", 0)


def cascade(folder, seed, hours=400, **overrides):
    return long_term_model(prepare(random_cascade(folder, seed, hours=hours), overrides).inputs)


def optimum(program):
    return program.value(highs.solve_lp(program, None).x)


def assert_feasible(program, x):
    rows = program.matrix @ x
    assert (rows > program.row_low - 1e-5).all() and (rows < program.row_high + 1e-5).all()
    assert (x > program.low - 1e-5).all() and (x < program.high + 1e-5).all()


def with_lagged_limits(model, lag):
    """Rows that limit the rise of each costly column over `lag` hours, so that it becomes state."""
    program = model.program
    traded = model.columns[:, (model.columns >= 0).all(axis=0) & (np.abs(program.cost[model.columns[0]]) > 0)]
    now, before = traded[lag:].ravel(), traded[:-lag].ravel()
    identity = sparse.eye_array(len(program.cost), format="csr")
    row_node = np.append(model.row_node, model.column_node[now])
    order = np.argsort(row_node, kind="stable")
    program = replace(
        program,
        matrix=sparse.vstack([program.matrix, identity[now] - identity[before]], format="csr")[order],
        row_low=np.append(program.row_low, np.full(len(now), -np.inf))[order],
        row_high=np.append(program.row_high, np.full(len(now), 25.0))[order],
    )
    return replace(model, program=program, row_node=row_node[order])


@pytest.mark.parametrize(("seed", "lag"), [(0, 0), (1, 0), (2, 1), (3, 7), (4, 60)])
def test_blocks_reach_the_optimum_with_state_at_any_lag(tmp_path, seed, lag):
    model, solver = cascade(tmp_path, seed, hours=200), inline_solver()
    model = with_lagged_limits(model, lag) if lag else model
    outcome, exact = solve_chain(model, None, solver), optimum(model.program)
    assert "between fixed states" in solver.log[-1] and not outcome.notes
    assert outcome.bound - 0.01 <= exact <= outcome.cost + 0.01 and outcome.cost - outcome.bound < 0.1
    assert_feasible(model.program, outcome.solution.x)


@pytest.mark.parametrize("seed", range(3))
def test_stages_reach_the_optimum_from_any_guess(tmp_path, seed):
    model = cascade(tmp_path, seed)
    program, guess = model.program, np.random.default_rng(seed).normal(0, 100, len(model.row_node))
    found = solve_staged(model, program, guess, inline_solver())
    assert program.value(found.x) == pytest.approx(optimum(program), abs=0.05)
    assert_feasible(program, found.x)
    inside = (found.x > program.low + 1e-6) & (found.x < program.high - 1e-6)
    assert np.abs(program.reduced_cost(found.duals)[inside]).max() < 1e-4


@pytest.mark.parametrize(("state_error", "value_factor"), [(0.5, 1), (0, 1.001), (0, -3)])
def test_a_poor_estimate_only_widens_the_gap(tmp_path, state_error, value_factor):
    model = cascade(tmp_path, 3)
    program, estimate = model.program, estimate_optimum({}, model.program, 0.01, 1)
    poor = replace(estimate, x=estimate.x + state_error, duals=estimate.duals * value_factor)
    found = solve_pinned(model, program, poor, inline_solver())
    cost = program.value(found.x)
    assert found.gap_usd > 0.01 and cost - found.gap_usd - 0.05 <= optimum(program) <= cost + 0.05


def fail(*_):
    raise no_answer("dual infeasible")


@pytest.mark.parametrize(
    ("broken", "notes"),
    [
        ([(linear, "estimate_optimum")], 1),
        ([(linear, "solve_pinned"), (linear, "solve_staged")], 2),
        ([(clp, "solve_lp"), (clp, "search")], 3),
    ],
)
def test_a_method_that_fails_gives_way_to_the_next(tmp_path, monkeypatch, broken, notes):
    model, solver = cascade(tmp_path, 0, hours=60, pump_mw=150), inline_solver()
    exact = model.program.value(highs.search(model.program, Limits(0.01)).x)
    for module, name in broken:
        monkeypatch.setattr(module, name, fail)
    outcome = solve_chain(model, 0.01, solver)
    assert outcome.cost == pytest.approx(exact, abs=0.05) and len(outcome.notes) >= notes
    assert "dual infeasible" in "".join(solver.log) and "dual infeasible" not in "".join(outcome.notes)


def test_a_solver_process_that_dies_is_replaced(tmp_path, monkeypatch):
    scenario = random_cascade(tmp_path, 0, hours=300)
    expected_usd = solved(scenario, "whole", {}).objective_usd

    def killed(*arguments):
        for child in set(psutil.Process().children()) - others:
            child.kill()
        return estimate(*arguments)

    others, estimate = set(psutil.Process().children()), linear._estimate
    monkeypatch.setattr(linear, "_estimate", killed)
    run = solved(scenario, "crashed", {})
    assert run.objective_usd == pytest.approx(expected_usd, abs=0.1)
    assert "a slower method took over" in str(run.summary)


def test_an_infeasible_run_is_still_explained(tmp_path):
    with pytest.raises(SolveError, match=r"plant0 has .* too little water"):
        solved(random_cascade(tmp_path, 0, hours=400), "run", {"plants.plant0.min_outflow_m3s": 500})


def test_the_result_does_not_depend_on_the_cores(tmp_path):
    scenario = random_cascade(tmp_path, 1, hours=400)
    one, two = (solved(scenario, str(cores), {"pump_mw": 50, "solver.cores": cores}) for cores in (1, 2))
    assert one.plants.equals(two.plants) and one.hourly.equals(two.hourly)
