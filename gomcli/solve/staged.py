"""Solves a long linear program exactly, by solving short blocks and joining them in stages.

A pivot costs more the longer the model is, so nearly all pivots are made while the blocks are short.
"""

from itertools import pairwise

import numpy as np

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Program
from gomcli.solve.cut_chain import CutChain
from gomcli.solve.solution import Solution
from gomcli.solve.solver import Solver

BLOCK_HOURS = 48
_WIDTHS = (1, 4, 16, 48, 192)  # blocks joined at each stage; each divides the next


def solve_staged(model: Model, program: Program, duals: Floats, solver: Solver) -> Solution:
    """`duals` need only be a guess: a poor one costs time, never accuracy."""
    chain = CutChain(model, program, duals, BLOCK_HOURS)
    widths = [width for width in _WIDTHS if width == 1 or 2 * width <= chain.blocks]
    shift = 0
    if widths[-1] == _WIDTHS[-1]:
        # Too long to correct the guess in one piece. Windows correct it away from their edges, and then
        # windows that straddle those edges leave the last stage little to do.
        solution = _join(chain, widths, 0, solver)
        if not solution.optimal:
            return solution
        chain, shift = CutChain(model, program, solution.duals, BLOCK_HOURS), widths[-1] // 2
    return _join(chain, [*widths, chain.blocks], shift, solver)


def _join(chain: CutChain, widths: list[int], shift: int, solver: Solver) -> Solution:
    program = chain.program
    whole = Solution.without_basis(True, np.zeros(len(program.cost)), np.zeros(len(program.row_low)))
    for width in widths:
        inner = range(shift % width, chain.blocks, width) if width < chain.blocks else ()
        edges = sorted({0, *inner, chain.blocks})
        spans = [chain.span(*pair) for pair in pairwise(edges)]
        solver.progress.step(f"Solving in {len(spans)} parts" if len(spans) > 1 else "Solving the whole")
        parts = solver.lps((program.part(*span), whole.part(*span) if width > 1 else None) for span in spans)
        if not all(part.optimal for part in parts):
            return Solution.without_basis(False, whole.x[chain.columns], whole.duals[chain.rows])
        for span, part in zip(spans, parts, strict=True):
            whole.put(*span, part)
        pivots = sum(part.iterations for part in parts)
        solver.log.append(f"{len(spans):,} parts: {pivots:,} pivots, bound ${-program.value(whole.x):,.2f}")
    return chain.uncut(whole)
