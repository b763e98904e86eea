"""`gomcli.check`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from gomcli.api.arguments import by_key
from gomcli.config.reading.mappings import Source, source_path
from gomcli.errors import InputError
from gomcli.shown import Shown
from gomcli.system.overview import overview
from gomcli.system.prepare import Examination, examine


@dataclass(frozen=True, repr=False)
class Check(Shown):
    """A scenario's problems, and how each of its tables was read."""

    _found: dict[str, Any]

    @property
    def ok(self) -> bool:
        return self._found["ok"]

    @property
    def problems(self) -> list[str]:
        return self._found["problems"]

    def __bool__(self) -> bool:
        return self.ok

    def to_dict(self) -> dict[str, Any]:
        """The object that `gom check --json` prints."""
        return self._found

    def to_frame(self) -> pd.DataFrame:
        """A row for each column of each table."""
        return pd.DataFrame(
            {"table": table["file"], **column}
            for table in self._found["tables"]
            for column in table["columns"]
        )

    def _shown_lines(self) -> list[str]:
        kinds = {"problems": "Problem", "warnings": "Warning", "notes": "Note"}
        lines = [f"{label}: {line}" for kind, label in kinds.items() for line in self._found[kind]]
        return ["No problems found.", *lines] if self.ok else lines


def check(scenario: Source, *, overrides: Mapping[str, object] | None = None) -> Check:
    """List all of a scenario's problems without solving it. They are returned, not raised."""
    examination = examine(scenario, by_key("overrides", overrides))
    _check_scenario_making(examination, scenario)
    return Check(overview(examination))


def _check_scenario_making(examination: Examination, source: Source) -> None:
    """Cases 3 and 4 may have too little history for some day, which only making their scenarios shows."""
    prepared = examination.prepared
    if prepared is None or prepared.forecasts is None:
        return
    try:
        examination.findings.note(*prepared.fan_maker().notes)
    except InputError as error:
        examination.findings.problems.extend(
            f"{source_path(source, 'scenario')}: {problem}" for problem in error.problems
        )
        examination.prepared = None
