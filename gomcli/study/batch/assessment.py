"""An assessment: the runs that one scenario needs to say what its wind costs and its pump is worth."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from gomcli.config.reading.mappings import Source, source_path
from gomcli.config.studies.design import Design, Setting, command_line_settings
from gomcli.config.studies.finance import Finance
from gomcli.economics.compare import compare_alike
from gomcli.economics.studies.assessment import answer_rows, assessment_facts
from gomcli.economics.studies.folder import RUNS, SavedStudy, claim_folder, refuse_foreign, save
from gomcli.errors import InputError, SolveError
from gomcli.progress import Progress
from gomcli.study.batch.agenda import Agenda
from gomcli.study.batch.duration import rolling_seconds, roughly
from gomcli.study.batch.plan import make_plan
from gomcli.system.prepare import prepare

_ORIGIN = "gom assess"


def assessment_design(
    scenario: Source, overrides: Mapping[str, object], scheduling: bool, finance: Finance
) -> Design:
    """The scenario's own case is set aside. The pump's benefit needs only Case 2, which comes first."""
    if "case" in overrides:
        raise InputError("--set case: an assessment chooses its cases. For Cases 3 and 4, add --scheduling.")
    stated = prepare(scenario, {**overrides, "case": 2}, {"case": _ORIGIN})
    pump_mw, name = stated.scenario.pump_mw, source_path(scenario, "scenario").stem
    if not (pump_mw or stated.scenario.wind_penetration or scheduling):
        raise InputError(
            f"{name}: the scenario has neither wind nor a pump, so there is nothing to assess. Give it a "
            "wind_penetration or a pump_mw, or value another asset with `gom sweep --vary`."
        )
    # The longest runs start first, so that the cores finish together.
    runs = [(2, pump_mw), (2, 0), (1, 0)]
    if scheduling:
        runs += [(1, pump_mw), (4, pump_mw), (4, 0), (3, pump_mw), (3, 0)]
    points = tuple(
        command_line_settings(overrides) | {"case": Setting(case, _ORIGIN), "pump_mw": Setting(mw, _ORIGIN)}
        for case, mw in dict.fromkeys(runs)
    )
    return Design(name, scenario, points, finance)


def run_assessment(
    design: Design, out: Path, *, jobs: int | None, scheduler: str | None, progress: Progress
) -> SavedStudy:
    """Raises SolveError if a run fails, once the others have finished."""
    refuse_foreign(out, "assessment")
    plan = make_plan(design, progress)
    cells = sorted(plan.cells, key=lambda cell: (cell.pump_mw, cell.case))
    with claim_folder(out, "assessment"):
        agenda = Agenda(plan, out, cells)
        if rolling := [job for job in agenda.to_run if job.reference]:
            agenda.solve([job for job in agenda.to_run if not job.reference], jobs, scheduler, progress)
            _raise_if_failed(agenda.problems)
            if scheduler is None:
                seconds = rolling_seconds(rolling, out / RUNS, progress)
                progress.note(
                    f"The scheduling cost needs {len(rolling)} more run{'s' * (len(rolling) > 1)}, of "
                    f"{roughly(seconds)} in all on this machine. If you stop, the same command resumes."
                )
        outcomes = agenda.carry_out(jobs, scheduler, progress)
        _raise_if_failed(outcomes.problems)
        comparison = compare_alike(*map(outcomes.load, cells))
        # The agenda gives the runs' own warnings, each once.
        own = tuple(f"{label}: " for label in comparison.runs)
        comparison = replace(
            comparison, warnings=tuple(line for line in comparison.warnings if not line.startswith(own))
        )
        found = assessment_facts(comparison, design.finance)
        summary = outcomes.summaries[cells[-1].run]
        facts = {
            "name": design.name,
            **{key: summary[key] for key in ("wind_penetration", "water_year", "pump_mw", "start", "hours")},
            **found,
            **agenda.facts([*comparison.warnings, *found.get("warnings", ())]),
        }
        return save(
            out, "assessment", facts, {"answers": answer_rows(comparison), "runs": outcomes.run_rows(cells)}
        )


def _raise_if_failed(problems: Mapping[str, str]) -> None:
    for run, problem in problems.items():
        others = f" So did {len(problems) - 1} more." if len(problems) > 1 else ""
        raise SolveError(
            f"The run {run} failed.{others}\n{problem}\n"
            "Mend the cause and try again; finished runs are reused."
        )
