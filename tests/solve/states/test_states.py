"""The search for on and off states: its bounds, and how it stops."""

import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from cascades import inline_solver, random_cascade
from commands import gom

import gomcli
from gomcli.solve import deadline
from gomcli.solve.backends import highs
from gomcli.solve.chain.solve import solve_chain
from gomcli.solve.deadline import TimeLimitError
from gomcli.solve.solution import Limits
from gomcli.solve.states import block_states, commitment
from gomcli.system.models import long_term_model
from gomcli.system.prepare import prepare

HARD = {"pump_mw": 150, "pump.min_load": 0.8}


def assert_brackets_the_optimum(program, outcome):
    exact = highs.search(program, Limits(1.0))
    assert outcome.bound <= program.value(exact.x) + 0.01 and exact.bound <= outcome.cost + 0.01
    assert set(outcome.solution.x[program.binary].round(6)) == {0, 1}


def test_the_search_in_blocks_keeps_a_true_bound(tmp_path, monkeypatch):
    # So that two days take the path of a year.
    monkeypatch.setattr(block_states, "_BLOCK_HOURS", 12)
    monkeypatch.setattr(commitment, "MOST_WHOLE_HOURS", 24)
    model, solver = long_term_model(prepare(random_cascade(tmp_path, 3, 48), HARD).inputs), inline_solver()
    assert_brackets_the_optimum(model.program, solve_chain(model, 0.0, solver))
    assert "priced weeks" in "".join(solver.log)


def time_is_up(*_):
    raise TimeLimitError


def test_a_time_limit_keeps_the_best_solution_so_far(tmp_path, monkeypatch):
    model, solver = long_term_model(prepare(random_cascade(tmp_path, 3, 48), HARD).inputs), inline_solver()
    monkeypatch.setattr(solver, "searches", time_is_up)
    outcome = solve_chain(model, 0.0, solver)
    assert outcome.stopped and outcome.cost - outcome.bound > 1 and not outcome.notes
    assert_brackets_the_optimum(model.program, outcome)

    monkeypatch.setattr(commitment, "hourly_states", time_is_up)
    with pytest.raises(TimeLimitError):
        solve_chain(model, 0.0, solver)


def test_ctrl_c_works_after_a_search_in_this_process():
    program = """
import signal, numpy as np
from scipy import sparse
from gomcli.model.program import Program
from gomcli.solve.backends import clp
from gomcli.solve.solution import Limits
two = np.ones(2)
program = Program(sparse.csr_array([2 * two]), -two, 0, 0 * two, two, 0 * two[1:], 3 * two[1:], two > 0)
clp.search(program, Limits(0))
signal.raise_signal(signal.SIGINT)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "KeyboardInterrupt" in done.stderr


def test_where_the_first_states_fail_all_off_limits_the_search(tmp_path, monkeypatch):
    """A pump that must run flat out in every hour would drain its pond."""
    monkeypatch.setattr(commitment, "hourly_states", lambda *_: (np.ones(24), 0.0))
    huge = {"pump_mw": 50_000, "pump.min_load": 1, "plants.plant0.max_outflow_m3s": 500}
    model, solver = long_term_model(prepare(random_cascade(tmp_path, 3, 24), huge).inputs), inline_solver()
    solve_chain(model, 1e12, solver)
    assert solver.log[-1].startswith("States all off") and "inf" not in solver.log[-1]


@pytest.mark.filterwarnings("ignore:.*water behind it")
def test_a_limit_that_falls_in_the_search_saves_an_audited_run(tmp_path, monkeypatch):
    """The clock jumps once the first states are known, so the machine's pace does not matter."""
    scenario, clock, search = random_cascade(tmp_path, 3, 48), [0.0], commitment._Search._whole
    settings = HARD | {"solver.gap_usd": 0}
    exact = gomcli.run(scenario, tmp_path / "exact", overrides=settings, progress=False)

    def late(*arguments):
        clock[0] = 2000.0
        search(*arguments)

    monkeypatch.setattr(deadline, "time", SimpleNamespace(monotonic=lambda: clock[0]))
    monkeypatch.setattr(commitment._Search, "_whole", late)
    options = [f"--set={key}={value}" for key, value in (settings | {"solver.time_limit_s": 1000}).items()]
    result = gom("run", scenario, "--out", tmp_path / "run", *options)
    run = gomcli.load_run(tmp_path / "run")
    assert result.exit_code == 0 and "stopped at solver.time_limit_s" in result.stderr
    assert run.summary["status"] == "time_limit" and run.summary["audit"]["passed"]
    assert run.objective_usd - 0.01 <= exact.objective_usd <= run.bound_usd + 0.01
    assert run.summary["gap_usd"] > 1
