"""The estimate. Most columns are decided after a few steps, so the many that follow leave them out."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from gomcli.model.program import Floats, Program
from gomcli.solve.estimate.equations import Undecided, as_equations
from gomcli.solve.estimate.interior import Path
from gomcli.solve.estimate.ranges import Ranges
from gomcli.solve.solution import Solution

_ROUGH_GAP = 0.3  # for each bound


def estimate_optimum(_: dict, program: Program, gap: float, threads: int, hasty: bool = True) -> Solution:
    """For a program in the back ends' units. It is not `optimal` if the method does not converge.

    Only a `hasty` one leaves columns out, and it may judge one wrongly.
    """
    ranges, steps = Ranges(program), list[int]()
    with ThreadPoolExecutor(threads) as pool:
        converged, x, duals = _follow(ranges.program, gap, hasty, pool.map if threads > 1 else map, steps)
    outcome = "converged" if converged else "did not converge"
    log = f"Interior point: {outcome} in {' + '.join(map(str, steps))} steps"
    return Solution.without_basis(converged, x, ranges.split_duals(duals), log)


def _follow(
    program: Program, gap: float, hasty: bool, map_slabs: Callable[..., Any], steps: list[int]
) -> tuple[bool, Floats, Floats]:
    whole, start, columns = as_equations(program)
    is_slack, path = columns >= len(program.cost), Path(whole, start, map_slabs)
    reached, point = path.follow(gap, _ROUGH_GAP * hasty), path.point()
    found, duals = point.room[0], point.duals
    steps.append(path.steps)
    if reached and hasty:
        undecided = Undecided(whole, point, path.leverage(whole.matrix), is_slack)
        del path, whole, start, point
        path = Path(undecided.equations, undecided.start, map_slabs)
        reached = path.follow(gap, 0.0)
        found, duals = undecided.restored(path.point())
        steps.append(path.steps)
    x = program.low.copy()
    x[columns[~is_slack]] += found[~is_slack]
    return reached, x, duals
