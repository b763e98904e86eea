"""A whole study: every run of its matrices, and the tables that they give."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from gomcli.config.studies.design import Design
from gomcli.economics.studies.folder import RUNS, SavedStudy, claim_folder, refuse_foreign, save
from gomcli.economics.studies.tables import tabulate
from gomcli.progress import SILENT, Progress
from gomcli.study.batch.agenda import Agenda
from gomcli.study.batch.plan import make_plan
from gomcli.study.batch.selection import select


def preview_study(
    design: Design, out: Path, only: Sequence[str] = (), progress: Progress = SILENT
) -> dict[str, Any]:
    """What `run_study` would do with each run. Nothing is written."""
    refuse_foreign(out, "study")
    plan = make_plan(design, progress)
    actions = Agenda(plan, out, select(plan.cells, only)).actions()
    return {
        "synthetic": plan.synthetic,
        "axes": list(plan.cells[0].setting),
        "run_counts": {action: list(actions.values()).count(action) for action in ("run", "reuse", "skip")},
        "runs": [
            cell.columns | {"action": actions[cell.run], "folder": f"{RUNS}/{cell.run}"}
            for cell in plan.cells
        ],
        "warnings": list(plan.warnings),
    }


def run_study(
    design: Design,
    out: Path,
    *,
    only: Sequence[str] = (),
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = SILENT,
) -> SavedStudy:
    """A run that fails is recorded in the result, and raises nothing."""
    refuse_foreign(out, "study")
    plan = make_plan(design, progress)
    chosen = select(plan.cells, only)
    with claim_folder(out, "study"):
        agenda = Agenda(plan, out, chosen)
        tables = tabulate(plan.cells, agenda.carry_out(jobs, scheduler, progress), design.finance, progress)
        facts = {
            "name": design.name,
            "axes": list(plan.cells[0].setting),
            "assumptions": design.finance.model_dump(mode="json"),
            "missing_rows": tables.missing_rows,
        }
        return save(out, "study", facts | agenda.facts(tables.warnings), tables.rows)
