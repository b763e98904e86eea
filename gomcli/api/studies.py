"""`gomcli.assess`, `gomcli.run_sweep` and `gomcli.run_study`."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from gomcli.api.arguments import by_key, listed
from gomcli.api.watching import watching
from gomcli.config.reading.mappings import Source
from gomcli.config.studies.design import read_study
from gomcli.config.studies.finance import Finance, read_finance
from gomcli.economics.studies.folder import REPORT, SavedStudy
from gomcli.errors import InputError
from gomcli.progress import Progress
from gomcli.study.batch import matrix, sweep
from gomcli.study.batch.assessment import assessment_design, run_assessment
from gomcli.study.batch.steps import run_steps, step_design


def assess(
    scenario: Source,
    out: str | os.PathLike[str] | None = None,
    *,
    scheduling: bool = False,
    overrides: Mapping[str, object] | None = None,
    finance: Source | Finance | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool | Progress = True,
) -> SavedStudy:
    """Give the wind's reserve cost, the pump's benefit and whether it pays, and write `out`/report.html.

    `scheduling` adds the scheduling cost, which takes far longer. Finished runs in `out` are reused.
    """
    design = assessment_design(scenario, by_key("overrides", overrides), scheduling, read_finance(finance))
    with watching(progress) as watcher:
        folder = Path(out or Path("runs", f"{design.name}_assessment"))
        saved = run_assessment(design, folder, jobs=jobs, scheduler=scheduler, progress=watcher)
        watcher.step("Writing the report")
        from gomcli.api.report import write_report  # its libraries would delay the first solve

        write_report(saved, folder / REPORT)
        return _with_warnings(saved, watcher)


def run_sweep(
    scenario: Source,
    out: str | os.PathLike[str] | None = None,
    *,
    pump_mw: Iterable[float | str] | float = (),
    pump_share: Iterable[float | str] | float = (),
    vary: Mapping[str, Iterable[Any]] | None = None,
    capital_usd: Iterable[float | str] | float = (),
    lifetime_years: Iterable[int | str] | int = (),
    overrides: Mapping[str, object] | None = None,
    finance: Source | Finance | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool | Progress = True,
) -> SavedStudy:
    """Run a scenario at several pump sizes, or through the values of the keys in `vary`, which move together.

    `capital_usd` and `lifetime_years` appraise each step of `vary` after the first. A run that fails gives a
    warning, and the others finish.
    """
    sizes_mw, shares, capitals_usd, lives = map(listed, (pump_mw, pump_share, capital_usd, lifetime_years))
    settings, assumptions = by_key("overrides", overrides), read_finance(finance)
    if vary and (sizes_mw or shares):
        raise InputError("--vary cannot go with --pump-mw or --pump-share. Add --vary pump_mw=... instead.")
    if not vary and (capitals_usd or lives):
        raise InputError(
            "--capital-usd and --lifetime-years go with --vary. The pump's are capital_usd_per_mw and "
            "lifetime_years in the finance assumptions."
        )
    with watching(progress) as watcher:
        if vary:
            values = {key: listed(each) for key, each in by_key("vary", vary).items()}
            steps = step_design(scenario, values, settings, capitals_usd, lives, assumptions)
            folder = Path(out or Path("runs", f"{steps.design.name}_sweep"))
            saved = run_steps(steps, folder, jobs=jobs, scheduler=scheduler, progress=watcher)
        else:
            design = sweep.sweep_design(scenario, sizes_mw, shares, settings, assumptions)
            folder = Path(out or Path("runs", f"{design.name}_sweep"))
            saved = sweep.run_sweep(design, folder, jobs=jobs, scheduler=scheduler, progress=watcher)
        return _with_warnings(saved, watcher)


def run_study(
    study: Source,
    out: str | os.PathLike[str] | None = None,
    *,
    only: Iterable[str] | str = (),
    overrides: Mapping[str, object] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool | Progress = True,
) -> SavedStudy:
    """Run a study, a file or a mapping. `only` holds what `--only` would: `["case=1,2"]`.

    A run that fails gives a warning, and the others finish.
    """
    design = read_study(study, by_key("overrides", overrides))
    with watching(progress) as watcher:
        folder = Path(out or Path("runs", design.name))
        saved = matrix.run_study(
            design, folder, only=listed(only), jobs=jobs, scheduler=scheduler, progress=watcher
        )
        return _with_warnings(saved, watcher)


def _with_warnings(saved: SavedStudy, watcher: Progress) -> SavedStudy:
    for warning in saved.brief_warnings():
        watcher.warn(warning)
    return saved
