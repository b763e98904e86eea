"""The estimate. Most columns are decided after a few steps, so the many that follow leave them out."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from gomcli.model.program import Floats, Program
from gomcli.solve.estimate.equations import Equations, Point, Undecided, as_equations
from gomcli.solve.estimate.interior import Path
from gomcli.solve.estimate.ranges import Ranges
from gomcli.solve.solution import Solution

_ROUGH_GAP = 0.3  # for each bound
_IDLE_LEVERAGE = 0.002
_MOST_ATTEMPTS = 4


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
        may_hold = path.leverage(whole.matrix) < _IDLE_LEVERAGE
        del path, start
        reached, found, duals = _finish(whole, point, may_hold, is_slack, gap, map_slabs, steps)
    x = program.low.copy()
    x[columns[~is_slack]] += found[~is_slack]
    return reached, x, duals


def _finish(
    whole: Equations,
    point: Point,
    may_hold: np.ndarray,
    is_slack: np.ndarray,
    gap: float,
    map_slabs: Callable[..., Any],
    steps: list[int],
) -> tuple[bool, Floats, Floats]:
    """If a held column's price turns against it, those in doubt are freed and the steps start over."""

    def attempt(may_hold: np.ndarray) -> tuple[bool, Floats, Floats, Floats]:
        rest = Undecided(whole, point, may_hold, is_slack)
        path = Path(rest.equations, rest.start, map_slabs)
        reached, end = path.follow(gap, is_astray=lambda duals: rest.margins(duals).min() < -1), path.point()
        steps.append(path.steps)
        return reached, rest.whole_x(end.room[0]), rest.whole_duals(end.duals), rest.margins(end.duals)

    for _ in range(_MOST_ATTEMPTS):
        reached, x, duals, margins = attempt(may_hold)
        if reached:
            return reached, x, duals
        if margins.min() >= -1:
            break
        may_hold = may_hold & (margins >= 1)
    return attempt(np.zeros_like(may_hold))[:3]
