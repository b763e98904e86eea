"""The cells of a study's matrix, and the runs that stand behind them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gomcli.economics.studies.folder import RUNS
from gomcli.results.run import Run, load_run


def pump_columns(pump_mw: float, wind_capacity_mw: float) -> dict[str, Any]:
    share = round(pump_mw / wind_capacity_mw, 9) if wind_capacity_mw else None
    return {"pump_mw": pump_mw, "pump_share": share if pump_mw else 0.0}


@dataclass(frozen=True)
class Cell:
    setting: dict[str, Any]  # the wind, the water year and every other key that varies, but case and pump
    case: int
    pump_mw: float
    wind_capacity_mw: float
    run: str  # the name of its run's folder

    @property
    def pump_columns(self) -> dict[str, Any]:
        return pump_columns(self.pump_mw, self.wind_capacity_mw)

    @property
    def columns(self) -> dict[str, Any]:
        return {**self.setting, "case": self.case, **self.pump_columns}


@dataclass(frozen=True)
class Outcomes:
    """What became of each run. One that is neither finished nor failed is missing."""

    folder: Path
    summaries: Mapping[str, dict[str, Any]]  # of the finished runs
    problems: Mapping[str, str]  # of the failed ones

    def finished(self, *cells: Cell) -> bool:
        return all(cell.run in self.summaries for cell in cells)

    def load(self, cell: Cell) -> Run:
        return load_run(self.folder / RUNS / cell.run)

    def run_rows(self, cells: Iterable[Cell]) -> list[dict[str, Any]]:
        return [cell.columns | self._outcome(cell.run) for cell in cells]

    def _outcome(self, run: str) -> dict[str, Any]:
        summary = self.summaries.get(run, {})
        return {
            "status": "finished" if summary else "failed" if run in self.problems else "missing",
            "folder": f"{RUNS}/{run}",
            "hours": summary.get("hours"),
            "objective_usd": summary.get("objective_usd"),
            "gap_usd": summary.get("gap_usd"),
            "shortfall_hours": summary["shortfall"]["hours"] if summary else None,
            "problem": self.problems.get(run),
        }
