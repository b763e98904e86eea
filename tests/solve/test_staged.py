"""The staged method and the search for pump states, against HiGHS on the whole program."""

import numpy as np
import pytest
from cascades import inline_solver, random_cascade

from gomcli.model.assemble import long_term_model
from gomcli.solve.backends import highs
from gomcli.solve.chain import staged
from gomcli.solve.chain.coarse import guess_duals
from gomcli.solve.states.commitment import commit
from gomcli.study.single import run_prepared
from gomcli.system.prepare import prepare


@pytest.mark.parametrize("guess", ["merged hours", "nonsense"])
@pytest.mark.parametrize("seed", range(4))
def test_stages_reach_the_optimum_from_any_guess(tmp_path, seed, guess):
    model = long_term_model(prepare(random_cascade(tmp_path, seed, hours=700)).inputs)
    program, solver = model.program, inline_solver()
    duals = guess_duals(model, solver)
    if guess == "nonsense":
        duals = np.random.default_rng(seed).normal(0, 100, len(duals))
    found = staged.solve_staged(model, program, duals, solver)
    assert program.value(found.x) == pytest.approx(program.value(highs.solve_lp(program, None).x), abs=0.05)

    rows = program.matrix @ found.x
    assert (rows > program.row_low - 1e-5).all() and (rows < program.row_high + 1e-5).all()
    inside = (found.x > program.low + 1e-6) & (found.x < program.high - 1e-6)
    assert np.abs(program.reduced_cost(found.duals)[inside]).max() < 1e-4


@pytest.mark.parametrize(("seed", "last_method"), [(0, "by priced weeks"), (3, "by weeks with fixed ends")])
def test_every_search_for_pump_states_keeps_a_true_bound(tmp_path, monkeypatch, seed, last_method):
    # So that four days take the path of a year.
    monkeypatch.setattr("gomcli.solve.states.commitment._WINDOW_HOURS", 24)
    monkeypatch.setattr("gomcli.solve.states.commitment._MOST_WHOLE_HOURS", 49)
    overrides = {"pump_mw": 150, "pump.min_load": 0.8}
    model = long_term_model(prepare(random_cascade(tmp_path, seed, hours=96), overrides).inputs)
    program, solver = model.program, inline_solver()
    found = commit(model, solver.lp(program), 0.0, solver.lp, solver)
    exact = highs.search(program, 1.0, None)
    assert last_method in solver.log[-1]
    assert found.bound <= program.value(exact.x) + 0.01 and exact.bound <= found.cost + 0.01
    assert set(found.solution.x[program.binary].round(6)) == {0, 1}


def test_the_result_does_not_depend_on_the_cores(tmp_path):
    scenario = random_cascade(tmp_path, 1, hours=400)
    one, two = (
        run_prepared(prepare(scenario, {"pump_mw": 50, "solver.cores": cores}), tmp_path / str(cores))
        for cores in (1, 2)
    )
    assert one.plants.equals(two.plants) and one.hourly.equals(two.hourly)
