"""Searches a long chain's binaries a block of hours at a time."""

import numpy as np

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Program
from gomcli.solve.chain.cut_chain import CutChain, every
from gomcli.solve.solution import Solution
from gomcli.solve.solver import Solver

_BLOCK_HOURS = 168
_MOST_NODES = 200


def priced_blocks(model: Model, duals: Floats, gap_usd: float, solver: Solver) -> tuple[Floats | None, float]:
    """The binaries of blocks that trade their state at the duals' prices, and the bound that they prove."""
    chain = CutChain(model, model.program, duals, every(_BLOCK_HOURS, model))
    blocks = (chain.program.part(*chain.span(block, block + 1)) for block in range(chain.blocks))
    found = solver.searches(blocks, gap_usd / chain.blocks, _MOST_NODES)
    bound = chain.program.constant + sum(search.bound for search in found)
    points = [search.x for search in found if search.x is not None]
    if len(points) < len(found):
        return None, bound if np.isfinite(bound) else -np.inf
    return np.concatenate(points)[chain.columns][model.program.binary], bound


def pinned_blocks(model: Model, start: Solution, gap_usd: float, solver: Solver) -> Floats:
    """The best point of each block between the states of `start`. The blocks straddle the priced ones."""
    chain = CutChain(model, model.program, start.duals, every(_BLOCK_HOURS, model, _BLOCK_HOURS // 2))
    x = chain.widened(start.x)
    spans = [chain.span(block, block + 1) for block in range(chain.blocks)]

    def pinned(block: int) -> Program:
        part, ends, own = chain.program.part(*spans[block]), chain.ends(block, block + 1), x[spans[block][1]]
        ends = ends[~part.binary[ends] | (own[ends] == own[ends].round())]
        return part.fixing(ends, own[ends])

    found = solver.searches(map(pinned, range(chain.blocks)), gap_usd / chain.blocks, _MOST_NODES)
    for (_, columns), search in zip(spans, found, strict=True):
        if search.x is not None:
            x[columns] = search.x
    return x[chain.columns]
