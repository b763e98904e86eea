"""Solves a long linear program exactly, by solving short blocks and joining them in stages.

A pivot costs more the longer the model is, so nearly all pivots are made while the blocks are short.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Program
from gomcli.solve.chain.cut_chain import CutChain
from gomcli.solve.solution import Solution
from gomcli.solve.solver import Solver

BLOCK_HOURS = 48
_WIDTHS = (1, 4, 16, 48, 192)  # blocks joined at each stage; each divides the next


def solve_staged(model: Model, program: Program, duals: Floats, solver: Solver) -> Solution:
    """`duals` need only be a guess: a poor one costs time, never accuracy."""
    chain = CutChain(model, program, duals, BLOCK_HOURS)
    widths = [width for width in _WIDTHS if width == 1 or 2 * width <= chain.blocks]
    return chain.uncut(join_blocks(chain, [*widths, chain.blocks], solver))


def join_blocks(chain: CutChain, widths: list[int], solver: Solver) -> Solution:
    """The optima of the runs of blocks of the last width, side by side. The first width is 1."""
    program = chain.program
    whole = Solution.without_basis(True, np.zeros(len(program.cost)), np.zeros(len(program.row_low)))
    for width in widths:
        edges = [*range(0, chain.blocks, width), chain.blocks]
        spans = [chain.span(*pair) for pair in pairwise(edges)]
        solver.progress.step(f"Solving in {len(spans)} parts" if len(spans) > 1 else "Solving the whole")
        parts = solver.lps((program.part(*span), whole.part(*span) if width > 1 else None) for span in spans)
        if not all(part.optimal for part in parts):
            return replace(whole, optimal=False)
        for span, part in zip(spans, parts, strict=True):
            whole.put(*span, part)
        pivots = sum(part.iterations for part in parts)
        solver.log.append(f"{len(spans):,} parts: {pivots:,} pivots, bound ${-program.value(whole.x):,.2f}")
    return whole
