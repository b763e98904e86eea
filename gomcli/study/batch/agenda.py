"""A plan set against its folder: which runs are there already, and solving the others."""

from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from gomcli.economics.precision import money_decimals
from gomcli.economics.studies.cells import Cell, Outcomes
from gomcli.economics.studies.folder import RUNS
from gomcli.errors import InputError
from gomcli.progress import Progress
from gomcli.results.files import SUMMARY
from gomcli.results.run import Run, load_run, was_cut_shorter
from gomcli.study.batch.plan import Job, Plan
from gomcli.study.parallel.dispatch import open_pool, run_jobs


class Agenda:
    def __init__(self, plan: Plan, out: Path, chosen: Sequence[Cell]) -> None:
        self._plan, self._out, self._runs = plan, out, out / RUNS
        self._summaries: dict[str, dict[str, Any]] = {}
        self._outdated: set[str] = set()  # cut short by a lower time limit, or steered by a run that was
        wanted = {name for cell in chosen for name in (cell.run, plan.jobs[cell.run].reference)}
        for job in plan.jobs.values():
            if run := self._finished(job):
                outdated = was_cut_shorter(run, job.time_limit_s) or job.reference in self._outdated
                if outdated and job.name in wanted:
                    self._outdated.add(job.name)
                else:
                    self._summaries[job.name] = run.summary
        undone = [plan.jobs[cell.run] for cell in chosen if cell.run not in self._summaries]
        needed = {name for job in undone for name in (job.name, job.reference)} - self._summaries.keys()
        self.to_run = [job for job in plan.jobs.values() if job.name in needed]
        self._reused = len(self._summaries)
        self.problems: dict[str, str] = {}

    def actions(self) -> dict[str, str]:
        """For each run: `reuse`, `run`, or `skip` where it is not selected."""
        actions = dict.fromkeys(self._plan.jobs, "skip") | dict.fromkeys(self._summaries, "reuse")
        return actions | {job.name: "run" for job in self.to_run}

    def solve(self, some: Sequence[Job], jobs: int | None, scheduler: str | None, progress: Progress) -> None:
        """`some` of `to_run`, with the Case 2 runs among those that they need."""
        for warning in self._plan.warnings:
            progress.warn(warning)
        for job in some:
            if job.name in self._outdated:
                progress.note(f"{job.name} rests on a lower time limit, and is solved again.")
            elif (self._runs / job.name / SUMMARY).exists():
                progress.warn(f"{self._runs / job.name} is damaged or was edited, and is solved again.")
        if some:
            with closing(open_pool(jobs, scheduler, progress)) as pool:
                self.problems |= run_jobs(some, self._runs, pool, progress)
        for job in some:
            self.to_run.remove(job)
            if job.name not in self.problems:
                self._summaries[job.name] = load_run(self._runs / job.name).summary

    def carry_out(self, jobs: int | None, scheduler: str | None, progress: Progress) -> Outcomes:
        self.solve(list(self.to_run), jobs, scheduler, progress)
        return Outcomes(self._out, self._summaries, self.problems)

    def facts(self, warnings: Sequence[str]) -> dict[str, Any]:
        """What the document of a sweep or a study says of its runs as a whole."""
        planned, finished, failed = len(self._plan.jobs), len(self._summaries), len(self.problems)
        counts = {"solved": finished - self._reused, "reused": self._reused, "failed": failed}
        return {
            "synthetic": self._plan.synthetic,
            "money_decimals": money_decimals(*self._summaries.values()) if finished else 0,
            "complete": finished == planned,
            "run_counts": counts | {"missing": planned - finished - failed},
            "warnings": list(dict.fromkeys([*self._plan.warnings, *self._run_warnings(), *warnings])),
        }

    def _run_warnings(self) -> list[str]:
        warnings = [
            f"{name}: {warning}"
            for name in self._plan.jobs
            for warning in self._summaries.get(name, {}).get("warnings", ())
            if warning not in self._plan.warnings
        ]
        if unused := [
            path for path in self._runs.glob(f"*/{SUMMARY}") if path.parent.name not in self._plan.jobs
        ]:
            warnings.append(
                f"{RUNS}/ also holds {len(unused)} finished runs of other inputs, such as "
                f"{min(unused).parent.name}. The tables do not use them, and they may be deleted."
            )
        return warnings

    def _finished(self, job: Job) -> Run | None:
        with suppress(InputError):
            run = load_run(self._runs / job.name)
            if run.summary["fingerprint"] == job.fingerprint:
                return run
        return None
