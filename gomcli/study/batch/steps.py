"""A sweep over any keys: their values move together in steps, and each is set against the first."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gomcli.config.reading.mappings import Source, as_yaml_data, source_path
from gomcli.config.studies.design import PUMP_SHARE, Design, Setting, command_line_settings
from gomcli.config.studies.finance import Finance, read_finance
from gomcli.economics.investment.assets import asset_assumptions, read_capital_usd
from gomcli.economics.investment.steps import Cost, Step, choose_step, step_row, step_warnings
from gomcli.economics.studies.cells import Cell
from gomcli.economics.studies.folder import SavedStudy, claim_folder, refuse_foreign, save
from gomcli.errors import InputError
from gomcli.progress import Progress
from gomcli.study.batch.agenda import Agenda
from gomcli.study.batch.plan import make_plan
from gomcli.study.batch.sweep import MAX_SIZES


@dataclass(frozen=True)
class StepDesign:
    design: Design  # a point for each step
    steps: list[Step]


def step_design(
    scenario: Source,
    vary: Mapping[str, Sequence[Any]],
    overrides: Mapping[str, object],
    capital_usd: Sequence[object],
    lifetime_years: Sequence[object],
    finance: Finance,
) -> StepDesign:
    vary = {
        key.removeprefix("system_overrides."): values for key, values in as_yaml_data(vary, "--vary").items()
    }
    common = command_line_settings(overrides)
    _check_lists(vary, common)
    values = [dict(zip(vary, step, strict=True)) for step in zip(*vary.values(), strict=True)]
    costs = [None, *_costs(len(values) - 1, capital_usd, lifetime_years, finance)]
    steps = [
        Step(number, {key: _cell(value) for key, value in own.items()}, _change(own, values[0]), cost)
        for number, (own, cost) in enumerate(zip(values, costs, strict=True), start=1)
    ]
    points = tuple(common | {key: Setting(own[key], f"--vary {key}") for key in own} for own in values)
    return StepDesign(Design(source_path(scenario, "scenario").stem, scenario, points, finance), steps)


def run_steps(
    sweep: StepDesign, out: Path, *, jobs: int | None, scheduler: str | None, progress: Progress
) -> SavedStudy:
    """A run that fails is recorded in the result, and raises nothing."""
    refuse_foreign(out, "sweep")
    plan, steps = make_plan(sweep.design, progress), sweep.steps
    first = plan.point_cells[0]
    with claim_folder(out, "sweep"):
        agenda = Agenda(plan, out, plan.cells)
        outcomes = agenda.carry_out(jobs, scheduler, progress)
        base = outcomes.load(first) if outcomes.finished(first) else None
        rows = [
            step_row(step, base, outcomes.load(cell))
            for step, cell in zip(steps, plan.point_cells, strict=True)
            if base and outcomes.finished(cell)
        ]
        hours = base.summary["hours"] if base else None
        warnings = [*_repeats(steps, plan.point_cells), *(step_warnings(rows, hours) if hours else ())]
        whole = agenda.facts(warnings)
        shared = {
            key: value
            for key, value in first.columns.items()
            if key != PUMP_SHARE and all(cell.columns[key] == value for cell in plan.point_cells)
        }
        facts = {
            "name": sweep.design.name,
            "varied": list(steps[0].values),
            "axes": list(first.setting),
            **shared,
            "hours": hours,
            **choose_step(rows, len(steps) - len(rows), whole["money_decimals"]),
            "assumptions": _shared_assumptions(steps[-1].cost),
            **whole,
        }
        return save(out, "sweep", facts, {"sizes": rows, "runs": outcomes.run_rows(plan.cells)})


def _check_lists(vary: Mapping[str, Any], common: Mapping[str, Setting]) -> None:
    for key, values in vary.items():
        if not isinstance(values, list) or not 2 <= len(values) <= MAX_SIZES:
            raise InputError(
                f"--vary {key}: give from 2 to {MAX_SIZES} values. "
                "The first is what the others are set against, such as 0 for none of the asset."
            )
        if (key in common and not common[key].blocks) or any(key in one.blocks for one in common.values()):
            raise InputError(f"--set {key}: --vary sets this key too. Keep one of them.")
    if len({len(values) for values in vary.values()}) > 1:
        counts = ", ".join(f"{key} has {len(values)}" for key, values in vary.items())
        raise InputError(
            f"--vary: the keys move together, so each needs as many values, but {counts}. "
            "For every combination, use `gom study`."
        )


def _costs(
    count: int, capital_usd: Sequence[object], lifetime_years: Sequence[object], finance: Finance
) -> Sequence[Cost | None]:
    """Those of the `count` steps after the first."""
    if not capital_usd:
        if lifetime_years or finance.model_fields_set:
            raise InputError(
                "The finance assumptions have no effect without the asset's cost, since capital_usd_per_mw "
                "is the pump's alone. Add --capital-usd, with a cost for each step after the first."
            )
        return [None] * count
    if len(capital_usd) == count + 1 and str(capital_usd[0]) in ("0", "0.0"):
        capital_usd = capital_usd[1:]
    if len(capital_usd) != count:
        raise InputError(
            f"--capital-usd: give {count} value{'s' * (count > 1)}, not {len(capital_usd)}: what each step "
            "after the first costs beyond it."
        )
    if len(lifetime_years) not in (0, 1, count):
        raise InputError(
            f"--lifetime-years: give one life for all, or one for each of the {count} steps after the first."
        )
    lives = lifetime_years if len(lifetime_years) == count else [next(iter(lifetime_years), None)] * count
    return [
        Cost(read_capital_usd(usd), asset_assumptions(read_finance(finance, {"lifetime_years": years})))
        for usd, years in zip(capital_usd, lives, strict=True)
    ]


def _shared_assumptions(cost: Cost | None) -> dict[str, Any] | None:
    own = {"capital_usd_per_mw", "lifetime_years"}
    return cost.assumptions.model_dump(mode="json", exclude=own) if cost else None


def _cell(value: Any) -> Any:
    """As a table holds it."""
    if isinstance(value, float):
        return float(value)
    return value if isinstance(value, str | int | None) else json.dumps(value, default=lambda _: "a table")


def _change(own: Mapping[str, Any], first: Mapping[str, Any]) -> str:
    def written(value: Any) -> str:
        return value if isinstance(value, str) else json.dumps(value).removesuffix(".0")

    cells = {key: _cell(value) for key, value in own.items()}
    changed = [key for key in own if cells[key] != _cell(first[key])]
    return ", ".join(f"{key}={written(cells[key])}" for key in changed or own)


def _repeats(steps: Sequence[Step], cells: Sequence[Cell]) -> Iterator[str]:
    earliest: dict[str, Step] = {}
    for step, cell in zip(steps, cells, strict=True):
        if (earlier := earliest.setdefault(cell.run, step)) is not step:
            yield (
                f"Step {step.number} ({step.change}) gives the model the same numbers as step "
                f"{earlier.number}, so what differs between them has no effect in this scenario."
            )
