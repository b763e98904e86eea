"""Solves one short-term window, by the quickest method that works."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from gomcli.model.layout import Model
from gomcli.solve.diagnosis import plain_conflicts
from gomcli.solve.solution import Bounded
from gomcli.solve.solver import Solver
from gomcli.solve.states.commitment import commit
from gomcli.solve.ties.settle import settle
from gomcli.solve.units import Units
from gomcli.solve.window.decomposition import decompose

# With fewer scenarios and rows than these, the extensive form is the quicker.
_FEWEST_DECOMPOSED = 13
_FEWEST_DECOMPOSED_ROWS = 6000
_DEFAULT_GAP_H = 1 / 2300  # the worth of the system's full output for this long


class SolvedWindow(NamedTuple):
    found: Bounded  # only today's duals are sure to be filled in
    rounds: int  # 0 for the extensive form
    notes: list[str]


def solve_window(
    model: Model, gap_usd: float | None, decomposed: bool, solver: Solver
) -> SolvedWindow | None:
    """None if it is infeasible. The solver's log gains lines only where there are notes to explain."""
    if plain_conflicts(model):
        return None
    scale, own = model.scale, Solver(solver.back_end, solver.workers, solver.progress)
    own.units = Units.of(scale.power_mw, scale.price_usd_per_mwh)
    if gap_usd is None:
        gap_usd = _DEFAULT_GAP_H * scale.power_mw * scale.price_usd_per_mwh
    found, rounds = _first_that_works(model, gap_usd, decomposed, own)
    if found is None:
        return None
    if found.stopped:
        raise solver.workers.deadline.error()  # a kept day must not depend on timing
    if found.gap_usd > gap_usd + own.units.usd:
        own.note("The search for on and off states ended above `short_term.gap_usd`.")
    found = replace(found, solution=settle(model, found.solution, own))
    if own.notes:
        solver.log += own.log
    return SolvedWindow(found, rounds, own.notes)


def dated_notes(dates: Sequence[str], notes: Sequence[Iterable[str]]) -> list[str]:
    """Each of the days' notes once, with how often and when."""
    days: dict[str, list[str]] = {}
    for date, texts in zip(dates, notes, strict=True):
        for text in texts:
            days.setdefault(str(text), []).append(date)
    return [f"{text} Days: {len(when)}, the first on {when[0]}." for text, when in days.items()]


def _first_that_works(
    model: Model, gap_usd: float, decomposed: bool, solver: Solver
) -> tuple[Bounded | None, int]:
    """Only the plain solve's word is taken that there is no solution."""
    scenarios, rows = model.node.tree.branch[-1] + 1, len(model.program.row_low)
    if decomposed and (
        scenarios >= _FEWEST_DECOMPOSED or (scenarios > 1 and rows >= _FEWEST_DECOMPOSED_ROWS)
    ):
        with solver.may_fail("Splitting a window by scenario"):
            if parts := decompose(model, gap_usd, solver):
                return parts
    if solver.back_end != "pulp_cbc":
        with solver.may_fail("Solving a whole window in memory"):
            if found := _whole(model, gap_usd, solver):
                return found, 0
    return _whole(model, gap_usd, solver.plain()), 0


def _whole(model: Model, gap_usd: float, solver: Solver) -> Bounded | None:
    relaxed = solver.lp(model.program)
    if not relaxed.optimal:
        return None
    if model.program.binary.any():
        return commit(model, relaxed, gap_usd, solver.lp, solver)
    cost = model.program.value(relaxed.x)
    return Bounded(relaxed, cost, cost)
