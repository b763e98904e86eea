"""Single Case 4 windows of the synthetic bundled year, each started from the Case 2 run's state."""

import sys
import time

import numpy as np

from benchmarks.measure import CONFIGS, Bench, at_least, table
from gomcli.progress import SILENT
from gomcli.results.run import Run
from gomcli.solve.deadline import Deadline
from gomcli.solve.solution import Bounded
from gomcli.solve.solver import BackEnd, Solver
from gomcli.solve.window.solve import solve_window
from gomcli.solve.workers import Workers, default_cores
from gomcli.study.rolling import RollingRun
from gomcli.study.single import run_prepared
from gomcli.system.prepare import prepare

_SCENARIO = CONFIGS / "wind20_normal_case4.yaml"
_DAYS = range(20, 365, 45)


def windows(bench: Bench) -> None:
    reference = run_prepared(prepare(_SCENARIO).as_case2(), bench.scratch / "reference")
    rolling = _rolling(reference, 4)
    with Workers(default_cores(), Deadline(None)) as workers:
        _solve(rolling, 0, workers)  # starting the processes is no part of a window
        table(
            "Windows of 48 scenarios, in seconds",
            ["Day", "Decomposed", "Extensive, CBC program", "Extensive, Clp in memory"],
            _against_extensive(rolling, workers),
        )
        table(
            "Growth with the scenarios, on a day of each season",
            ["Scenarios", "Seconds a window", "Milliseconds a scenario"],
            _growth(reference, workers),
        )


def _against_extensive(rolling: RollingRun, workers: Workers):
    totals_s = np.zeros(3)
    for day in _DAYS:
        ways = ((True, "clp"), (False, "pulp_cbc"), (False, "clp"))
        seconds, (parts, *wholes) = zip(*(_solve(rolling, day, workers, *way) for way in ways), strict=True)
        if not all(parts.bound - 1 <= whole.cost <= parts.cost + 1 for whole in wholes):
            sys.exit(f"On {rolling.dates[day]} the extensive optimum lies outside the decomposition's gap.")
        totals_s += seconds
        yield [rolling.dates[day], *(f"{each:.2f}" for each in seconds)]
    yield ["Times as fast", "", at_least(totals_s[1] / totals_s[0], 4), f"{totals_s[2] / totals_s[0]:.1f}"]


def _growth(reference: Run, workers: Workers):
    for loads in (4, 10, 20, 40):
        rolling, scenarios = _rolling(reference, loads), 12 * loads
        seconds = np.mean([_solve(rolling, day, workers)[0] for day in _DAYS[::2]])
        yield [scenarios, f"{seconds:.2f}", f"{1000 * seconds / scenarios:.0f}"]


def _rolling(reference: Run, load_scenarios: int) -> RollingRun:
    prepared = prepare(_SCENARIO, {"short_term.load_scenarios": load_scenarios})
    return RollingRun(prepared, prepared.fan_maker(), reference)


def _solve(
    rolling: RollingRun, day: int, workers: Workers, decomposed: bool = True, back_end: BackEnd = "clp"
) -> tuple[float, Bounded]:
    """The seconds include making the scenarios and the model."""
    started_s = time.perf_counter()
    model, _ = rolling.window(day, rolling.from_case2(day))
    found = solve_window(model, rolling.settings.gap_usd, decomposed, Solver(back_end, workers, SILENT))
    assert found is not None
    return time.perf_counter() - started_s, found[0]
