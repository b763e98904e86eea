"""A sweep of the pump: one scenario at several pump sizes, against one run without the pump."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from gomcli.config.reading.mappings import Source, source_path
from gomcli.config.studies.design import PUMP_SHARE, Design, Setting, command_line_settings
from gomcli.config.studies.finance import Finance
from gomcli.economics.investment.annual_benefit import period_warnings
from gomcli.economics.investment.appraise import scheme_warnings
from gomcli.economics.investment.sizing import choose_size, size_rows, size_warnings
from gomcli.economics.studies.folder import SavedStudy, claim_folder, refuse_foreign, save
from gomcli.errors import InputError
from gomcli.progress import SILENT, Progress
from gomcli.study.batch.agenda import Agenda
from gomcli.study.batch.plan import make_plan

DEFAULT_SHARES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6)
MAX_SIZES = 200


def sweep_design(
    scenario: Source,
    sizes_mw: Sequence[object],
    shares: Sequence[object],
    overrides: Mapping[str, object],
    finance: Finance,
) -> Design:
    """With neither sizes nor shares of the wind's capacity, the default shares are swept."""
    for key in overrides.keys() & {"pump_mw", PUMP_SHARE}:
        raise InputError(
            f"--set {key}: a sweep sets the pump's size. Give sizes with --pump-mw or --pump-share."
        )
    sizes = [{"pump_mw": Setting(size_mw, "--pump-mw")} for size_mw in sizes_mw]
    sizes += [{PUMP_SHARE: Setting(share, "--pump-share")} for share in shares]
    if len(sizes) > MAX_SIZES:
        raise InputError(f"{len(sizes):,} sizes are over the limit of {MAX_SIZES} for a sweep. Give fewer.")
    sizes = sizes or [{PUMP_SHARE: Setting(share, "Without --pump-mw")} for share in DEFAULT_SHARES]
    without = {"pump_mw": Setting(0, "--pump-mw")}
    points = tuple(command_line_settings(overrides) | size for size in (without, *sizes))
    return Design(source_path(scenario, "scenario").stem, scenario, points, finance)


def run_sweep(
    design: Design,
    out: Path,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = SILENT,
) -> SavedStudy:
    """A run that fails is recorded in the result, and raises nothing."""
    refuse_foreign(out, "sweep")
    plan = make_plan(design, progress)
    case = max(cell.case for cell in plan.cells)  # any other cells are the Case 2 runs that steer these
    without, *pumped = (cell for cell in plan.cells if cell.case == case)
    if not pumped:
        raise InputError("A sweep needs a size above 0, such as --pump-mw 200,400.")
    with claim_folder(out, "sweep"):
        agenda = Agenda(plan, out, plan.cells)
        outcomes = agenda.carry_out(jobs, scheduler, progress)
        runs = [outcomes.load(cell) for cell in pumped if outcomes.finished(without, cell)]
        sizes = size_rows(outcomes.load(without), runs, design.finance) if runs else []
        hours = runs[0].summary["hours"] if runs else None
        warnings = size_warnings(sizes, design.finance)
        if hours:
            warnings = [*period_warnings(hours), *scheme_warnings(runs[0], design.finance), *warnings]
        facts = {
            "name": design.name,
            "case": case,
            **without.setting,
            "hours": hours,
            **choose_size(sizes, missing=len(pumped) - len(runs)),
            "assumptions": design.finance.model_dump(mode="json"),
            **agenda.facts(warnings),
        }
        return save(out, "sweep", facts, {"sizes": sizes, "runs": outcomes.run_rows(plan.cells)})
