"""HiGHS, the optional second solver."""

import highspy
import numpy as np

from gomcli.errors import SolveError
from gomcli.model.program import Program
from gomcli.solve.solution import Search, Solution

_STATUS = highspy.HighsModelStatus
_INFEASIBLE = (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible)


def solve_lp(program: Program, start: Solution | None) -> Solution:
    highs = _run(program, integer=False, options={})
    point = highs.getSolution()
    optimal = highs.getModelStatus() == _STATUS.kOptimal
    return Solution.without_basis(optimal, np.array(point.col_value), np.array(point.row_dual), _log(highs))


def search(program: Program, gap: float, most_nodes: int | None) -> Search:
    limit = {} if most_nodes is None else {"mip_max_nodes": most_nodes}
    highs = _run(program, integer=True, options={"mip_abs_gap": float(gap), "mip_rel_gap": 0.0, **limit})
    if highs.getModelStatus() in _INFEASIBLE:
        return Search(None, np.inf, _log(highs))
    point = highs.getSolution()
    x = np.array(point.col_value) if point.value_valid else None
    return Search(x, highs.getInfo().mip_dual_bound + program.constant, _log(highs))


def _run(program: Program, *, integer: bool, options: dict[str, float]) -> highspy.Highs:
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        highs.setOptionValue(name, value)
    matrix = program.matrix
    rows, columns = matrix.shape
    every_column = np.arange(columns, dtype=np.int32)
    highs.addVars(columns, program.low, program.high)
    highs.changeColsCost(columns, every_column, program.cost)
    highs.addRows(
        rows, program.row_low, program.row_high, matrix.nnz, matrix.indptr, matrix.indices, matrix.data
    )
    if integer:
        highs.changeColsIntegrality(columns, every_column, program.binary.astype(np.uint8))
    highs.run()
    status = highs.getModelStatus()
    if status not in (_STATUS.kOptimal, _STATUS.kSolutionLimit, *_INFEASIBLE):
        raise SolveError(f"The solver stopped without an answer: {highs.modelStatusToString(status)}.")
    return highs


def _log(highs: highspy.Highs) -> str:
    status = highs.modelStatusToString(highs.getModelStatus())
    return f"HiGHS {highs.version()}: {status}, {highs.getInfo().simplex_iteration_count} simplex iterations"
