"""The method for large runs, made to work on small ones."""

from dataclasses import replace

import pytest
from cascades import inline_solver, random_cascade

from gomcli import SolveError
from gomcli.model.assemble import long_term_model
from gomcli.solve.backends import highs
from gomcli.solve.chain import pinned
from gomcli.study.single import run_prepared
from gomcli.system.prepare import prepare


@pytest.fixture(autouse=True)
def _every_run_is_large(monkeypatch):
    monkeypatch.setattr(pinned, "_FEWEST_PLANT_HOURS", 0)
    monkeypatch.setattr("gomcli.study.single._MOST_INLINE_PLANT_HOURS", 10_000)


@pytest.mark.parametrize("seed", range(8))
def test_it_agrees_with_the_stages(tmp_path, monkeypatch, seed):
    prepared = prepare(random_cascade(tmp_path, seed, hours=400), {"pump_mw": 50 * (seed % 3)})
    large = run_prepared(prepared, tmp_path / "large")
    monkeypatch.setattr(pinned, "_FEWEST_PLANT_HOURS", 10_000)
    staged = run_prepared(prepared, tmp_path / "staged")
    log = (tmp_path / "large" / "solver.log").read_text()
    assert "between fixed storages" in log and "did not converge" not in log
    assert large.objective_usd <= staged.bound_usd + 0.1 and staged.objective_usd <= large.bound_usd + 0.1
    assert large.summary["gap_usd"] <= (2000 if seed % 3 else 1)


@pytest.mark.parametrize(("storage_error", "value_factor"), [(0.5, 1), (0, 1.001), (1e4, 1), (0, -3)])
def test_a_poor_estimate_widens_the_gap_or_costs_time(tmp_path, monkeypatch, storage_error, value_factor):
    model = long_term_model(prepare(random_cascade(tmp_path, 4, hours=400)).inputs)
    program, estimate = model.program, pinned.estimate_optimum({}, model.program)
    poor = replace(estimate, x=estimate.x + storage_error, duals=estimate.duals * value_factor)
    monkeypatch.setattr(pinned, "estimate_optimum", lambda *_: poor)
    found = pinned.solve_pinned(model, program, inline_solver())
    cost, optimum = program.value(found.x), program.value(highs.solve_lp(program, None).x)
    assert found.gap_usd <= 100 and cost - found.gap_usd - 0.05 <= optimum <= cost + 0.05


def test_an_infeasible_run_is_still_explained(tmp_path):
    prepared = prepare(random_cascade(tmp_path, 0, hours=400), {"plants.plant0.min_outflow_m3s": 500})
    with pytest.raises(SolveError, match=r"plant0 has .* too little water"):
        run_prepared(prepared, tmp_path / "run")
