"""Solves a large linear program in blocks alone, since each pivot on the whole of it would be slow.

CBC solves every block twice. Trading water at the estimated values, the blocks give a bound. Held between the
estimated storages, they give a solution. The better the estimate, the closer the two.
"""

from dataclasses import replace
from itertools import pairwise

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Program
from gomcli.solve.chain.cut_chain import CutChain
from gomcli.solve.chain.interior import band_fits_memory, estimate_optimum
from gomcli.solve.chain.staged import BLOCK_HOURS, join_blocks, solve_staged
from gomcli.solve.solution import Solution
from gomcli.solve.solver import Solver

_FEWEST_PLANT_HOURS = 60_000  # below this, joining the blocks is the quicker
_MOST_GAP_USD = 100.0


def is_large(model: Model) -> bool:
    hours, plants = model.storage_columns.shape
    return hours * plants >= _FEWEST_PLANT_HOURS and band_fits_memory(len(model.program.row_low), hours)


def solve_pinned(model: Model, program: Program, solver: Solver) -> Solution | None:
    """None without an estimate."""
    solver.progress.step("Estimating storages and water values")
    (estimate,) = solver.workers.map(estimate_optimum, [(program,)])
    solver.log.append(f"Interior point: {'converged' if estimate else 'did not converge'}")
    if estimate is None:
        return None
    chain = CutChain(model, program, estimate.duals, BLOCK_HOURS)
    priced = join_blocks(chain, [1], solver)
    x = _between_storages(chain, priced, estimate.x, solver) if priced.optimal else None
    if x is not None:
        gap_usd = max(chain.program.value(x) - chain.program.value(priced.x), 0.0)
        solver.log.append(f"Parts between fixed storages: objective ${-chain.program.value(x):,.2f}")
        if gap_usd <= _MOST_GAP_USD:
            return replace(chain.uncut(replace(priced, x=x)), gap_usd=gap_usd)
    return solve_staged(model, program, estimate.duals, solver)


def _between_storages(chain: CutChain, priced: Solution, estimate: Floats, solver: Solver) -> Floats | None:
    """Where a limit binds for long, rounding can make a part infeasible. It then takes in its neighbours."""
    solver.progress.step("Solving the parts between fixed storages")
    x, inner, solved = priced.x.copy(), list(range(1, chain.blocks)), set[tuple[int, int]]()
    while pairs := [pair for pair in pairwise([0, *inner, chain.blocks]) if pair not in solved]:
        program, spans = chain.pinned(inner, estimate), [chain.span(*pair) for pair in pairs]
        parts = solver.lps((program.part(*span), priced.part(*span)) for span in spans)
        for pair, (_, columns), part in zip(pairs, spans, parts, strict=True):
            if part.optimal:
                x[columns] = part.x
                solved.add(pair)
            elif pair == (0, chain.blocks):
                return None
            else:
                inner = [edge for edge in inner if edge not in pair]
        solver.log.append(f"{len(pairs):,} parts: {sum(part.iterations for part in parts):,} pivots")
    return x
