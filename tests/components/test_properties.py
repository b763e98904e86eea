"""What holds on any cascade, within the proven gaps. Every run here is also audited before it is saved."""

import numpy as np
import pulp
import pytest
from cascades import random_cascade, solved

from gomcli.components.pumps.results import HELD, LOAD
from gomcli.model.node import NodeModel
from gomcli.solve.backends import highs
from gomcli.solve.solution import Limits
from gomcli.system.models import long_term_model
from gomcli.system.prepare import prepare

PUMP = {"pump_mw": 50}


def assert_at_most(lesser, greater):
    assert lesser.objective_usd <= greater.bound_usd + 0.1


def assert_same_optimum(one, other):
    assert_at_most(one, other)
    assert_at_most(other, one)


@pytest.mark.parametrize("seed", range(8))
def test_wind_reserves_never_pay_and_a_pump_never_costs(tmp_path, seed):
    scenario = random_cascade(tmp_path, seed, hours=72)
    case2 = solved(scenario, "case2", {})
    assert_at_most(case2, solved(scenario, "case1", {"case": 1}))
    assert_at_most(case2, solved(scenario, "pump", PUMP))


@pytest.mark.parametrize("seed", range(10, 15))
def test_the_order_and_names_of_plants_do_not_matter(tmp_path, seed):
    # PuLP would take these names for one.
    names = {f"plant{index}": f"q{mark}1" for index, mark in enumerate("-_ +")}
    plain = random_cascade(tmp_path / "plain", seed)
    changed = random_cascade(tmp_path / "changed", seed, rename=names.get, reverse=True)
    assert_same_optimum(solved(plain, "run", PUMP), solved(changed, "run", PUMP))


@pytest.mark.parametrize("seed", range(20, 25))
def test_cbc_and_highs_agree(tmp_path, seed):
    scenario, pump = random_cascade(tmp_path, seed), {"pump_mw": 50 * (seed % 3), "solver.gap_usd": 1}
    assert_same_optimum(
        solved(scenario, "cbc", pump), solved(scenario, "highs", pump | {"solver.name": "highs"})
    )


@pytest.mark.parametrize("seed", range(30, 34))
def test_the_tightened_pump_rows_keep_the_whole_number_optimum(tmp_path, monkeypatch, seed):
    inputs = prepare(random_cascade(tmp_path, seed, hours=24), PUMP).inputs
    tight = long_term_model(inputs).program
    require = NodeModel.require

    def require_plainly(node, name, constraint, *owner, **where):
        if name == "pump_down":
            held = (HELD["regulation_down"], HELD["following_down"], LOAD)
            constraint = pulp.lpSum(map(node.total, held)) <= PUMP["pump_mw"]
        if name != "pump_regulates":
            require(node, name, constraint, *owner, **where)

    monkeypatch.setattr(NodeModel, "require", require_plainly)
    plain = long_term_model(inputs).program
    assert plain.matrix.nnz < tight.matrix.nnz
    optima = [program.value(highs.search(program, Limits(0.001)).x) for program in (tight, plain)]
    assert np.ptp(optima) < 0.01
