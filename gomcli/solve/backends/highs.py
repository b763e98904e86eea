"""HiGHS, the optional second solver."""

import highspy
import numpy as np

from gomcli.model.program import Program
from gomcli.solve.solution import Limits, Search, Solution, no_answer

_STATUS = highspy.HighsModelStatus
_INFEASIBLE = (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible)


def solve_lp(program: Program, start: Solution | None) -> Solution:
    highs = _run(program, integer=False, options={})
    point = highs.getSolution()
    optimal = highs.getModelStatus() == _STATUS.kOptimal
    return Solution.without_basis(optimal, np.array(point.col_value), np.array(point.row_dual), _log(highs))


def search(program: Program, limits: Limits) -> Search:
    stops = {
        "mip_abs_gap": float(limits.gap),
        "mip_max_nodes": limits.most_nodes,
        "time_limit": limits.seconds,
    }
    options = {name: value for name, value in stops.items() if value is not None}
    highs = _run(program, integer=True, options={"mip_rel_gap": 0.0, **options})
    if highs.getModelStatus() in _INFEASIBLE:
        return Search(None, np.inf, _log(highs))
    point = highs.getSolution()
    x = np.array(point.col_value) if point.value_valid else None
    out_of_time = highs.getModelStatus() == _STATUS.kTimeLimit
    return Search(x, highs.getInfo().mip_dual_bound + program.constant, _log(highs), out_of_time)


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
    if status not in (_STATUS.kOptimal, _STATUS.kSolutionLimit, _STATUS.kTimeLimit, *_INFEASIBLE):
        raise no_answer(highs.modelStatusToString(status))
    return highs


def _log(highs: highspy.Highs) -> str:
    status = highs.modelStatusToString(highs.getModelStatus())
    return f"HiGHS {highs.version()}: {status}, {highs.getInfo().simplex_iteration_count} simplex iterations"
