"""Solves a long linear program exactly, by solving short blocks and joining them in stages.

A pivot costs more the longer the model is, so nearly all pivots are made while the blocks are short.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Program
from gomcli.solve.chain.cut_chain import CutChain, every
from gomcli.solve.chain.pinned import BLOCK_HOURS
from gomcli.solve.solution import Solution
from gomcli.solve.solver import Solver

_WIDTHS = (4, 16, 48, 192)  # blocks joined at each stage; each divides the next


def solve_staged(model: Model, program: Program, duals: Floats, solver: Solver) -> Solution:
    """`duals` need only be a guess: a poor one costs time, never accuracy."""
    chain = CutChain(model, program, duals, every(BLOCK_HOURS, model))
    program = chain.program
    whole = Solution.without_basis(True, np.zeros(len(program.cost)), np.zeros(len(program.row_low)))
    for width in sorted({1, *(width for width in _WIDTHS if 2 * width <= chain.blocks), chain.blocks}):
        spans = [chain.span(*pair) for pair in pairwise([*range(0, chain.blocks, width), chain.blocks])]
        solver.progress.step(f"Solving in {len(spans)} parts" if len(spans) > 1 else "Solving the whole")
        parts = solver.lps((program.part(*span), whole.part(*span) if width > 1 else None) for span in spans)
        if not all(part.optimal for part in parts):
            return chain.uncut(replace(whole, optimal=False))
        for span, part in zip(spans, parts, strict=True):
            whole.put(*span, part)
        pivots = sum(part.iterations for part in parts)
        solver.log.append(f"{len(spans):,} parts: {pivots:,} pivots, bound ${-program.value(whole.x):,.2f}")
    return chain.uncut(whole)
