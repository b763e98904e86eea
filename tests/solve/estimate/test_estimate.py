"""The estimate's linear algebra, and the basis guessed from it."""

from dataclasses import replace

import numpy as np
import pytest
from cascades import random_cascade
from scipy import sparse

from gomcli.solve.backends import clp
from gomcli.solve.estimate import normal_equations
from gomcli.solve.estimate.band import Band
from gomcli.solve.estimate.optimum import estimate_optimum
from gomcli.solve.estimate.ranges import Ranges
from gomcli.system.models import long_term_model
from gomcli.system.prepare import prepare

RAMPS = {"plants.plant0.outflow_rise_m3s_per_h": 8, "plants.plant0.outflow_fall_m3s_per_h": 5}


@pytest.fixture
def program(tmp_path):
    return long_term_model(prepare(random_cascade(tmp_path, 1, hours=100), RAMPS).inputs).program


@pytest.mark.parametrize(("height", "width"), [(40, 7), (41, 7), (41, 10), (300, 70)])
def test_a_band_solves_its_equations(height, width):
    random = np.random.default_rng(0)
    factor = np.triu(np.tril(random.normal(size=(height, height))), -width)
    matrix, right = factor @ factor.T + np.eye(height), random.normal(size=height)
    upper = sparse.csc_array(np.triu(matrix))
    band = Band(upper, width, map)
    assert band.factor(upper) and matrix @ band.solve(right) == pytest.approx(right, abs=1e-9)
    assert not band.factor(-upper)


@pytest.mark.parametrize("least_band", [0, 1000])
def test_the_estimate_prices_each_side_of_a_ramp(program, monkeypatch, least_band):
    monkeypatch.setattr(normal_equations, "_LEAST_BAND", least_band)
    assert len(Ranges(program).program.row_low) <= len(program.row_low) - 99
    estimate, optimum = estimate_optimum({}, program, 0.01, 2), program.value(clp.solve_lp(program, None).x)
    assert estimate.optimal and program.value(estimate.x) == pytest.approx(optimum, abs=0.02)
    (priced,) = np.nonzero(np.abs(estimate.duals) > 1e-3)
    limit = np.where(estimate.duals > 0, program.row_low, program.row_high)
    assert np.abs((program.matrix @ estimate.x - limit)[priced] * estimate.duals[priced]).sum() < 0.02
    inside = (estimate.x > program.low + 1) & (estimate.x < program.high - 1)
    assert np.abs(program.reduced_cost(estimate.duals)[inside]).max() < 0.01


def test_columns_that_were_held_wrongly_are_freed(program, monkeypatch):
    monkeypatch.setattr("gomcli.solve.estimate.optimum._ROUGH_GAP", 300.0)
    monkeypatch.setattr("gomcli.solve.estimate.optimum._IDLE_LEVERAGE", 1.0)
    monkeypatch.setattr("gomcli.solve.estimate.equations._DECIDED_ROOM", 100.0)
    estimate, optimum = estimate_optimum({}, program, 0.01, 1), program.value(clp.solve_lp(program, None).x)
    assert estimate.log.count("+") > 1
    assert estimate.optimal and program.value(estimate.x) == pytest.approx(optimum, abs=0.02)


def test_a_near_point_saves_pivots_and_a_wrong_one_costs_only_time(program):
    cold, estimate = clp.solve_lp(program, None), estimate_optimum({}, program, 0.01, 1)
    near = clp.solve_near(program, estimate)
    wrong = clp.solve_near(program, replace(estimate, x=estimate.x[::-1], duals=-estimate.duals))
    assert near.iterations < cold.iterations / 2
    assert [program.value(near.x), program.value(wrong.x)] == pytest.approx([program.value(cold.x)] * 2)
