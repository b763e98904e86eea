"""Solves a long linear program in blocks alone, from a guess at its optimum.

CBC solves every block twice. Trading their state at the guessed values, the blocks give a bound. Held between
the guessed states, they give a solution. The better the guess, the closer the two.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Program
from gomcli.solve.chain.cut_chain import CutChain, every
from gomcli.solve.solution import Solution
from gomcli.solve.solver import Solver

BLOCK_HOURS = 48
_MOST_BLOCKS_JOINED = 16
_FEWEST_LONGER_BLOCKS = 50
_MOST_LONGER_ROWS = 3500


def solve_pinned(model: Model, program: Program, guess: Solution, solver: Solver) -> Solution | None:
    """None if the guessed states are out of reach. The solution's `gap_usd` says how good it is."""
    solver.progress.step("Solving in blocks")
    chain = CutChain(model, program, guess.duals, every(_block_hours(model), model))
    priced, pinned = chain.cut(guess), chain.cut(guess)
    spans = [chain.span(block, block + 1) for block in range(chain.blocks)]
    parts = solver.lps(((chain.program.part(*span), pinned.part(*span)) for span in spans), "solve_near")
    if not all(part.optimal for part in parts):
        return replace(guess, optimal=False)
    for span, part in zip(spans, parts, strict=True):
        priced.put(*span, part)
    bound = chain.program.value(priced.x)
    pivots = sum(part.iterations for part in parts)
    solver.log.append(f"{len(spans):,} priced blocks: {pivots:,} pivots, bound ${-bound:,.2f}")
    x = _between_states(chain, priced, pinned.x.clip(chain.program.low, chain.program.high), solver)
    if x is None:
        return None
    found = chain.uncut(replace(priced, x=x))
    solver.log.append(f"Blocks between fixed states: objective ${-program.value(found.x):,.2f}")
    return replace(found, gap_usd=max(program.value(found.x) - bound, 0.0))


def _block_hours(model: Model) -> int:
    """A small block takes less time to solve than to hand over, so a small system's are longer."""
    blocks = len(model.columns) / BLOCK_HOURS
    times = min(blocks / _FEWEST_LONGER_BLOCKS, _MOST_LONGER_ROWS * blocks / len(model.row_node))
    return BLOCK_HOURS * max(int(times), 1)


def _between_states(chain: CutChain, priced: Solution, held: Floats, solver: Solver) -> Floats | None:
    """Where a limit binds for long, rounding can make a part infeasible. It then takes in its neighbours."""

    def tasks(pairs: list[tuple[int, int]]) -> Iterator[tuple[Program, Solution]]:
        for pair in pairs:
            (rows, columns), ends = chain.span(*pair), chain.ends(*pair)
            yield (
                chain.program.part(rows, columns).fixing(ends, held[columns][ends]),
                priced.part(rows, columns),
            )

    x, inner, solved = np.empty(len(held)), list(range(1, chain.blocks)), set[tuple[int, int]]()
    while pairs := [pair for pair in pairwise([0, *inner, chain.blocks]) if pair not in solved]:
        if max(end - first for first, end in pairs) > _MOST_BLOCKS_JOINED:
            return None
        parts = solver.lps(tasks(pairs))
        for pair, part in zip(pairs, parts, strict=True):
            if part.optimal:
                x[chain.span(*pair)[1]] = part.x
                solved.add(pair)
            elif pair == (0, chain.blocks):
                return None
            else:
                inner = [edge for edge in inner if edge not in pair]
        solver.log.append(f"{len(pairs):,} parts: {sum(part.iterations for part in parts):,} pivots")
    return x
