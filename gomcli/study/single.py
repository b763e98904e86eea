"""One run, from a prepared scenario to an audited run folder."""

import re
from collections.abc import Mapping
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from gomcli.config.reading.mappings import Source
from gomcli.errors import InputError
from gomcli.progress import SILENT, Progress
from gomcli.results.files import SUMMARY, UNFINISHED
from gomcli.results.folder import claim, find_run
from gomcli.results.run import Run, load_run
from gomcli.results.unfinished import Unfinished
from gomcli.solve.deadline import Deadline
from gomcli.solve.solver import BackEnd, Solver
from gomcli.solve.workers import Workers, default_cores
from gomcli.study.long_term import solve_long_term
from gomcli.study.rolling import RollingRun
from gomcli.study.stopwatch import Stopwatch
from gomcli.system.prepare import Prepared, prepare

# Up to this many plant-hours, a solve takes less time than starting a process would.
_MOST_INLINE_PLANT_HOURS = 400
_LONGEST_SUFFIX = 60


def run_scenario(
    scenario: Source,
    out: Path | None,
    overrides: Mapping[str, object],
    *,
    overwrite: bool,
    progress: Progress,
) -> Run:
    prepared = prepare(scenario, overrides)
    out = out or _default_out(prepared, overrides, named=not isinstance(scenario, Mapping))
    return run_prepared(prepared, out, overwrite=overwrite, progress=progress)


def run_prepared(
    prepared: Prepared,
    out: Path,
    *,
    overwrite: bool = False,
    reference: Run | None = None,
    progress: Progress = SILENT,
) -> Run:
    """`reference` is the Case 2 run of a Case 3 or 4 run; without it, one is found or made beside `out`."""
    scenario, back_end, watch = prepared.scenario, _back_end(prepared), Stopwatch()
    for warning in prepared.warnings:
        progress.warn(warning)
    with claim(out, overwrite, fingerprint=prepared.fingerprint()) as draft:
        rolling = None if scenario.case <= 2 else _rolling_run(prepared, out, reference, progress)
        with Workers(_processes(prepared, back_end), Deadline(scenario.solver.time_limit_s)) as workers:
            solver, record = Solver(back_end, workers, progress), None
            if rolling is None:
                operation, notes = solve_long_term(prepared.inputs, scenario.solver.gap_usd, solver, watch)
            else:
                operation, record = rolling.solve(draft.work_dir, solver)
                notes = [*rolling.fan_maker.notes, *solver.notes]
                # From the saved days, so that a resumed run tells of all of them.
                watch.seconds["windows"] = record.windows["seconds"].sum()
                solver.log += record.windows.to_string(index=False, float_format="{:.2f}".format).splitlines()
        progress.step("Saving and auditing")
        log = "".join(f"{line}\n" for line in solver.log)
        run = draft.publish(
            prepared, operation, solver_log=log, seconds=watch.seconds, rolling=record, notes=notes
        )
    for warning in run.summary["warnings"]:
        progress.warn(warning)
    return run


def _rolling_run(prepared: Prepared, out: Path, reference: Run | None, progress: Progress) -> RollingRun:
    fan_maker = prepared.fan_maker()  # first, since it refuses a history that is too short
    return RollingRun(prepared, fan_maker, reference or _case2_run(prepared.as_case2(), out, progress))


def _case2_run(prepared: Prepared, beside: Path, progress: Progress) -> Run:
    beside, fingerprint = beside.resolve(), prepared.fingerprint()
    if found := find_run(beside.parent, fingerprint, prepared.scenario.solver.time_limit_s):
        return load_run(found)
    out = beside.with_name(f"{beside.name}_case2")
    if not (_is_free(out) or _holds(out, fingerprint)):
        out = out.with_name(f"{out.name}_{fingerprint[:8]}")
    # The same run is there only if a lower time limit cut it short.
    return run_prepared(prepared, out, overwrite=_holds(out, fingerprint), progress=progress)


def _holds(out: Path, fingerprint: str) -> bool:
    with suppress(InputError):
        return load_run(out).summary["fingerprint"] == fingerprint
    return False


def _is_free(out: Path) -> bool:
    """Whether nothing would be lost there: it is new, empty, or what a killed Case 2 run left."""
    if (out / UNFINISHED).is_dir():
        return not (out / SUMMARY).exists() and not any(Unfinished(out).checkpoints.glob("*"))
    return not out.exists() or (out.is_dir() and not any(out.iterdir()))


def _default_out(prepared: Prepared, overrides: Mapping[str, object], named: bool) -> Path:
    """Overrides join the name, so that the variants of one scenario get folders of their own."""
    variant = "_".join(f"{key}-{value}" for key, value in overrides.items())
    suffix = re.sub(r"[^\w.-]+", "-", variant).strip(".-")
    if len(suffix) > _LONGEST_SUFFIX or not named:
        suffix = prepared.fingerprint()[:8]
    return Path("runs") / "_".join(filter(None, [prepared.name, suffix]))


def _back_end(prepared: Prepared) -> BackEnd:
    settings = prepared.scenario.solver
    if settings.name == "highs":
        if find_spec("highspy") is None:
            raise InputError(
                f"{prepared.name}: solver.name is highs, but HiGHS is not installed. "
                "Install it with `pip install highspy`, or use cbc."
            )
        return "highs"
    return "pulp_cbc" if settings.method == "single" else "clp"


def _processes(prepared: Prepared, back_end: BackEnd) -> int:
    settings, inputs = prepared.scenario.solver, prepared.inputs
    if back_end != "clp":
        return 1
    small = len(inputs.time) * max(len(inputs.plants), 1) <= _MOST_INLINE_PLANT_HOURS
    if small and settings.time_limit_s is None:
        return 0
    return settings.cores or default_cores()
