"""Cases 3 and 4: a window is solved for each day, and its first day is kept."""

import time
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from gomcli.errors import SolveError
from gomcli.model.layout import Model
from gomcli.model.window import Handover, Steering
from gomcli.results.arrays import RunArrays
from gomcli.results.operation import Operation, RollingRecord
from gomcli.results.run import Run
from gomcli.results.tables.tidy import local_days
from gomcli.scenarios.fans import DayFans, FanMaker
from gomcli.solve.diagnosis import why_infeasible
from gomcli.solve.solver import Solver
from gomcli.solve.window.solve import dated_notes, solve_window
from gomcli.study.rolling_day import KeptDay
from gomcli.study.rolling_record import stitch
from gomcli.system.models import window_model
from gomcli.system.prepared import Prepared

_DAYS_A_PROCESS = 50  # a solver process's heap fragments, and grows by megabytes a day


class RollingRun:
    def __init__(self, prepared: Prepared, fan_maker: FanMaker, reference: Run) -> None:
        self.inputs, self.settings, self.fan_maker = prepared.inputs, prepared.scenario.short_term, fan_maker
        self._reference_usd = reference.terms_usd["storage_value"]
        self.steering = Steering(
            RunArrays(reference).results(),
            self.settings.target_penalty if self.settings.end_storage == "valued" else None,
        )
        self.dates, first_hours = local_days(self.inputs.time)
        self._days = [range(*pair) for pair in pairwise([*first_hours.tolist(), len(self.inputs.time)])]

    def solve(self, checkpoints: Path, solver: Solver) -> tuple[Operation, RollingRecord]:
        kept: list[KeptDay] = []
        while len(kept) < len(self.dates) and (day := KeptDay.load(checkpoints / f"{len(kept)}.npz")):
            kept.append(day)
        for index in range(len(kept), len(self.dates)):
            solver.progress.step("Scheduling days", index, len(self.dates))
            try:
                day = self._solve_day(index, kept[-1].handover if kept else self.from_case2(0), solver)
            except SolveError as error:
                saved = " The days before it are saved, and the same command resumes here." if kept else ""
                raise type(error)(f"The window of {self.dates[index]} failed.{saved}\n{error}") from None
            day.save(checkpoints / f"{index}.npz")
            kept.append(day)
            if len(kept) % _DAYS_A_PROCESS == 0:
                solver.workers.renew()
        solver.notes += dated_notes(self.dates, [day.notes for day in kept])
        return stitch(self.inputs.time, self.dates, kept, self._reference_usd, self.fan_maker.quality)

    def from_case2(self, index: int) -> Handover:
        """A day that begins as it does in the Case 2 run."""
        return Handover(self.inputs.wind_mw[self._days[index]])

    def window(self, index: int, handover: Handover, fans: DayFans | None = None) -> tuple[Model, DayFans]:
        today, *ahead = self._days[index : index + self.settings.horizon_days]
        later = range(today.stop, (ahead[-1] if ahead else today).stop)
        fans = fans or self.fan_maker.day(today, later)
        return window_model(self.inputs, self.steering, handover, today, later, fans), fans

    def _solve_day(self, index: int, handover: Handover, solver: Solver) -> KeptDay:
        started_s = time.perf_counter()
        model, fans = self.window(index, handover)
        decomposed = self.settings.method == "decomposed" and solver.back_end == "clp"
        found = solve_window(model, self.settings.gap_usd, decomposed, solver)
        if found is None:
            # The limits that can conflict are the same in every scenario, so one is enough.
            load, wind = fans.load.first(), fans.wind.first()
            raise why_infeasible(self.window(index, handover, replace(fans, load=load, wind=wind))[0], solver)
        solved, rounds, notes = found
        hours, next_hours = len(self._days[index]), sum(map(len, self._days[index + 1 : index + 2]))
        results, node = model.results(solved.solution.x, solved.solution.duals), model.node
        tomorrow = slice(hours, hours + next_hours)  # in the first scenario, which has what all share
        assert node.window is not None
        window = {
            "scenarios": len(fans.load.probability) * len(fans.wind.probability),
            "objective_usd": -solved.cost,
            "bound_usd": -solved.bound,
            "gap_usd": solved.gap_usd,
            "rounds": rounds,
            "seconds": time.perf_counter() - started_s,
            "wind_class": np.nan if fans.wind_class is None else fans.wind_class,
            "wind_reduction_distance": fans.wind_reduction_distance,
        }
        return KeptDay(
            # Copies, since a view would keep the whole window in memory.
            results={key: values[:hours].copy() for key, values in results.items()},
            given=node.state,
            handover=Handover(
                node.window.expected_wind_mw[tomorrow].copy(),
                {
                    key: np.append(past, results[key][:hours])[-len(past) :]
                    for key, past in node.state.items()
                },
                {one.key: results[one.key][tomorrow].copy() for one in node.variables if one.shared},
            ),
            window={name: np.array(value) for name, value in window.items()},
            notes=notes,
            fans={
                f"{kind}_{name}": getattr(fan, name)
                for kind, fan in (("load", fans.load), ("wind", fans.wind))
                for name in ("values_mw", "probability")
            },
        )
