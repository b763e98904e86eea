"""CBC's LP engine, Clp, held in memory through CyLP."""

import ctypes
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
from cylp.cy import CyClpSimplex
from scipy import sparse

from gomcli.model.program import Floats, Indices, Program
from gomcli.solve.backends.basis import with_basis
from gomcli.solve.solution import Limits, Search, Solution, no_answer

_OPTIMAL, _INFEASIBLE = 0, 1
_PERTURB_FROM_THE_START = 50  # many hours tie, and unperturbed pivots stall among them
_KEEP_FACTORS = 3  # keep the work areas at the end, and use their factors at the start
_CBC_NO_SOLUTION = 1e49
_CLP_INFINITY = float(np.finfo(float).max)


class Clp:
    """A linear program that can be changed and solved again from its last basis."""

    def __init__(self, program: Program, *, often: bool = False) -> None:
        """Scaling and perturbing pay on a long solve, but not on one repeated `often` with small changes."""
        self._simplex = simplex = CyClpSimplex()
        simplex.logLevel = 0
        if often:
            simplex.scaling = 0
        else:
            simplex.setPerturbation(_PERTURB_FROM_THE_START)
        # Row by row, since CyLP never frees the matrix that `loadProblem` needs.
        simplex.resize(0, len(program.cost))
        self.add_rows(program.matrix, program.row_low, program.row_high)
        self.set_cost(program.cost)
        self.set_bounds(slice(None), program.low, program.high)

    def add_rows(self, matrix: sparse.csr_array, low: Floats, high: Floats) -> None:
        starts, columns = (np.ascontiguousarray(a, dtype=np.int32) for a in (matrix.indptr, matrix.indices))
        self._simplex.addConstraints(len(low), _finite(low), _finite(high), starts, columns, matrix.data)

    def delete_rows(self, rows: Indices) -> None:
        self._simplex.CLP_deleteConstraints(rows.astype(np.int32))

    def set_cost(self, cost: Floats) -> None:
        self._simplex.setObjectiveArray(np.ascontiguousarray(cost))

    def set_bounds(self, columns: Indices | slice, low: Floats, high: Floats) -> None:
        self._simplex.variablesLower[columns] = _finite(low)
        self._simplex.variablesUpper[columns] = _finite(high)

    def set_row_bounds(self, low: Floats, high: Floats) -> None:
        np.maximum(low, -_CLP_INFINITY, out=self._simplex.constraintsLower)
        np.minimum(high, _CLP_INFINITY, out=self._simplex.constraintsUpper)

    def start_from(self, start: Solution) -> None:
        simplex = self._simplex
        simplex.status[:] = np.concatenate([start.column_status, start.row_status])
        simplex.primalVariableSolution[:] = start.x

    def slide_to_vertex(self) -> int:
        """From the start's values, by the primal simplex. Gives its pivots."""
        self._simplex.primal(ifValuesPass=1)
        return self._simplex.iteration

    def optimise(self, *, same_matrix: bool = False) -> bool:
        """Whether there is an optimum; if not, the program is infeasible.

        `same_matrix` promises that only bounds change from now on, which saves factorising each time.
        """
        simplex = self._simplex
        simplex.dual(startFinishOptions=_KEEP_FACTORS * same_matrix)
        if simplex.getStatusCode() not in (_OPTIMAL, _INFEASIBLE):
            simplex.scaling = 0
            simplex.primal()
        if simplex.getStatusCode() not in (_OPTIMAL, _INFEASIBLE):
            raise no_answer(simplex.getStatusString())
        return simplex.getStatusCode() == _OPTIMAL

    @property
    def cost(self) -> float:
        """Without the program's constant."""
        return self._simplex.objectiveValue

    @property
    def x(self) -> Floats:
        return np.array(self._simplex.primalVariableSolution)

    @property
    def duals(self) -> Floats:
        return np.array(self._simplex.dualConstraintSolution)

    def solve(self) -> Solution:
        self.optimise()
        return self.solution()

    def solution(self) -> Solution:
        """As the last solve left it."""
        simplex = self._simplex
        status = (simplex.status & 7).astype(np.uint8)
        width = simplex.nVariables
        return Solution(
            optimal=simplex.getStatusCode() == _OPTIMAL,
            x=self.x,
            duals=self.duals,
            column_status=status[:width],
            row_status=status[width:],
            iterations=simplex.iteration,
            log=f"Clp: {simplex.getStatusString()} after {simplex.iteration:,} pivots",
        )

    def branch(self, program: Program, limits: Limits) -> Search:
        """CBC's branch and cut, on the program that this was made from."""
        self._simplex.copyInIntegerInformation(program.binary.astype(np.uint8))
        cbc = self._simplex.getCbcModel()
        cbc.logLevel, cbc.allowableGap, cbc.allowableFractionGap = 0, limits.gap, 0.0
        if limits.most_nodes is not None:
            cbc.maximumNodes = limits.most_nodes
        if limits.seconds is not None:
            cbc.maximumSeconds = limits.seconds
        with _keeping_ctrl_c():
            cbc.solve()
        log = f"CBC: {cbc.status} after {cbc.nodeCount} nodes"
        if "infeasible" in cbc.status:
            return Search(None, np.inf, log)
        if cbc.status not in ("solution", "stopped on gap", "stopped on nodes", "stopped on time"):
            raise no_answer(cbc.status)
        found = abs(cbc.objectiveValue) < _CBC_NO_SOLUTION
        x = np.array(cbc.primalVariableSolution) if found else None
        return Search(x, cbc.bestPossibleObjValue + program.constant, log, cbc.status == "stopped on time")


def solve_lp(program: Program, start: Solution | None) -> Solution:
    clp = Clp(program)
    if start is not None:
        clp.start_from(start)
    return clp.solve()


def solve_plainly(program: Program, start: Solution) -> Solution:
    """Perturbing the costs would cost many pivots where most of them are 0."""
    clp = Clp(program, often=True)
    clp.start_from(start)
    return clp.solve()


def solve_near(program: Program, point: Solution) -> Solution:
    """From a point near the optimum, which needs no basis."""
    clp = Clp(program)
    clp.start_from(with_basis(program, point))
    pivots = clp.slide_to_vertex()
    found = clp.solve()
    return replace(found, iterations=pivots + found.iterations)


def search(program: Program, limits: Limits) -> Search:
    return Clp(program).branch(program, limits)


@contextmanager
def _keeping_ctrl_c() -> Iterator[None]:
    """CBC leaves its own handler in place. Python's `signal` could put ours back only in the main thread."""
    get = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
    put = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)(("PyOS_setsig", ctypes.pythonapi))
    handler = get(signal.SIGINT)
    try:
        yield
    finally:
        put(signal.SIGINT, handler)


def _finite(bounds: Floats) -> Floats:
    return np.clip(bounds, -_CLP_INFINITY, _CLP_INFINITY)
