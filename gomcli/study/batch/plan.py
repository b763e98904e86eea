"""From the points of a matrix to the distinct runs that they need."""

import json
import math
import pickle
import re
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from gomcli.config.problems import Findings
from gomcli.config.studies.design import LABEL, PUMP_SHARE, Design, Setting, read_share
from gomcli.economics.studies.cells import Cell
from gomcli.errors import InputError
from gomcli.progress import SILENT, Progress
from gomcli.system.prepare import Prepared, prepare
from gomcli.system.study_files import system_lacks

_ALWAYS_SHOWN = ("wind_penetration", "water_year")
_OWN_COLUMNS = ("case", "pump_mw", PUMP_SHARE)
_FINGERPRINT_DIGITS = 10
_MOST_PROBLEMS = 30


@dataclass(frozen=True)
class Job:
    """One run. It holds its inputs, so that editing a file cannot change a study that has started."""

    name: str  # of its folder; it ends in the fingerprint, so changed inputs never replace a result
    fingerprint: str
    case: int
    reference: str | None  # the name of the Case 2 job that steers a Case 3 or 4 job
    cores: int | None  # as the scenario states them
    packed: bytes = field(repr=False)
    time_limit_s: float | None = None

    def prepared(self) -> Prepared:
        return pickle.loads(zlib.decompress(self.packed))


@dataclass(frozen=True)
class Plan:
    cells: tuple[Cell, ...]  # several may share a job
    point_cells: tuple[Cell, ...]  # one for each of the design's points
    jobs: dict[str, Job]  # each after its reference
    warnings: tuple[str, ...]
    synthetic: bool


def make_plan(design: Design, progress: Progress = SILENT) -> Plan:
    """Raises InputError, with the problems of all points, before anything is solved."""
    planner, findings = _Planner(design), Findings()
    for done, point in enumerate(design.points):
        progress.step("Checking the runs' inputs", done, len(design.points))
        with findings.collecting():
            planner.add(point)
        if len(findings.problems) >= _MOST_PROBLEMS:
            break
    findings.raise_problems()
    return planner.plan()


class _Planner:
    def __init__(self, design: Design) -> None:
        self._design = design
        stated = (key for point in design.points for key in point if key not in _OWN_COLUMNS)
        self._keys = list(dict.fromkeys([*_ALWAYS_SHOWN, *stated]))
        self._given_whole = {
            key for point in design.points for key in point if isinstance(point[key].value, dict)
        }
        self._cells: dict[tuple, Cell] = {}
        self._point_cells: list[Cell] = []
        self._jobs: dict[str, Job] = {}  # by fingerprint
        self._wind_capacities_mw: dict[str, float] = {}
        self._warnings = list(design.warnings)
        self._synthetic = False

    def add(self, point: Mapping[str, Setting]) -> None:
        prepared = self._prepare(self._in_megawatts(point))
        self._wind_capacities_mw[_wind_key(point)] = prepared.inputs.wind_capacity_mw
        self._warnings += prepared.warnings
        self._synthetic |= prepared.system.synthetic
        documents = {
            **prepared.system.model_dump(mode="json", by_alias=True),
            **prepared.scenario.model_dump(mode="json", by_alias=True),
        }
        setting = {key: _value_in_force(key, documents, point) for key in self._keys}
        self._warnings += [
            f"{stated.origin}: {key} takes a list, and each value here is read as a list of one. "
            "To give a longer list as one value, write [[a, b]]."
            for key, stated in point.items()
            if isinstance(stated.value, int | float) and str(setting.get(key)).startswith("[")
        ]
        reference = self._add_cell(prepared.as_case2(), setting).run if prepared.scenario.case >= 3 else None
        self._point_cells.append(self._add_cell(prepared, setting, reference))

    def plan(self) -> Plan:
        cells = list(self._cells.values())
        varied = [key for key in self._keys if len({cell.setting[key] for cell in cells}) > 1]
        if LABEL in varied:
            labels = len({cell.setting[LABEL] for cell in cells})
            pairs = {key: {(cell.setting[LABEL], cell.setting[key]) for cell in cells} for key in varied}
            varied = [LABEL, *(key for key in varied if len(pairs[key]) > labels)]
        shown = dict.fromkeys([*_ALWAYS_SHOWN, *varied])

        def with_shown_keys(some: Iterable[Cell]) -> tuple[Cell, ...]:
            return tuple(replace(cell, setting={key: cell.setting[key] for key in shown}) for cell in some)

        return Plan(
            with_shown_keys(cells),
            with_shown_keys(self._point_cells),
            {job.name: job for job in self._jobs.values()},
            tuple(dict.fromkeys(self._warnings)),
            self._synthetic,
        )

    def _prepare(self, point: Mapping[str, Setting]) -> Prepared:
        """Setting a key of a member that the system lacks, or removing it, counts as a misspelling.

        It is none where the member was written as a block, in this point or in another.
        """
        scenario = self._design.scenario
        values = {key: setting.value for key, setting in point.items() if key != LABEL}
        plain = {key: value for key, value in values.items() if not point[key].blocks}
        blocks = {key: setting.origin for setting in point.values() for key in setting.blocks}
        values = {key: {} for key in blocks if system_lacks(scenario, plain, key)} | values
        for key in [key for key in values if values[key] is None and key in self._given_whole]:
            others = {other: value for other, value in values.items() if other != key}
            if system_lacks(scenario, others, key):
                values = others
        return prepare(scenario, values, blocks | {key: setting.origin for key, setting in point.items()})

    def _in_megawatts(self, point: Mapping[str, Setting]) -> Mapping[str, Setting]:
        if PUMP_SHARE not in point:
            return point
        stated = point[PUMP_SHARE]
        try:
            share = read_share(stated.value)
        except ValueError as error:
            raise InputError(f"{stated.origin}: {PUMP_SHARE}: {error}") from None
        without = {key: setting for key, setting in point.items() if key != PUMP_SHARE}
        without["pump_mw"] = Setting(0, stated.origin)
        if not share:
            return without
        if (key := _wind_key(point)) not in self._wind_capacities_mw:
            self._wind_capacities_mw[key] = self._prepare(without).inputs.wind_capacity_mw
        if not self._wind_capacities_mw[key]:
            raise InputError(
                f"{stated.origin}: a run has no wind, so its pump cannot be a share of the wind's capacity. "
                "Give the sizes in MW, or a wind_penetration above 0."
            )
        return without | {"pump_mw": Setting(round(share * self._wind_capacities_mw[key], 6), stated.origin)}

    def _add_cell(self, prepared: Prepared, setting: dict[str, Any], reference: str | None = None) -> Cell:
        scenario, fingerprint = prepared.scenario, prepared.fingerprint()
        cores, limit_s = scenario.solver.cores, scenario.solver.time_limit_s
        shared = self._jobs.get(fingerprint)  # it gets the most time that any of its cells allows
        if shared is None or (limit_s or math.inf) > (shared.time_limit_s or math.inf):
            name = _name(prepared)
            packed = zlib.compress(pickle.dumps(replace(prepared, name=name)), level=1)
            folder = f"{name}_{fingerprint[:_FINGERPRINT_DIGITS]}"
            self._jobs[fingerprint] = Job(
                folder, fingerprint, scenario.case, reference, cores, packed, limit_s
            )
        run = self._jobs[fingerprint].name
        cell = Cell(setting, scenario.case, scenario.pump_mw, prepared.inputs.wind_capacity_mw, run)
        self._cells.setdefault((*setting.values(), cell.case, cell.pump_mw, run), cell)
        return cell


def _wind_key(point: Mapping[str, Setting]) -> str:
    return repr({key: setting.value for key, setting in point.items() if key not in _OWN_COLUMNS})


def _value_in_force(key: str, documents: dict[str, Any], point: Mapping[str, Setting]) -> Any:
    """As the run has it, so that a default and the same value written out are one setting."""
    value: Any = documents
    for part in key.split("."):
        if isinstance(value, list):
            value = {str(number): item for number, item in enumerate(value, start=1)}
        if not isinstance(value, dict) or part not in value:
            value = point[key].value if key in point else None
            break
        value = value[part]
    return json.dumps(value, default=str) if isinstance(value, dict | list) else value


def _name(prepared: Prepared) -> str:
    scenario = prepared.scenario
    water_year = re.sub(r"[^a-z0-9]+", "-", (scenario.water_year or "").lower())[:30].strip("-")
    parts = (
        f"case{scenario.case}",
        f"wind{scenario.wind_penetration:g}",
        water_year,
        f"pump{scenario.pump_mw:g}",
    )
    return "_".join(filter(None, parts))
