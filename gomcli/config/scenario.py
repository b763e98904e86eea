"""A scenario file: one question put to a system."""

import json
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from gomcli.config.base import Record
from gomcli.config.dates import Moment
from gomcli.config.settings import ShortTermSettings, SolverSettings
from gomcli.config.values import Name, Percent, Size


def _plain(overrides: dict[str, Any]) -> dict[str, Any]:
    """As JSON holds it, so that a saved scenario loads back equal."""

    def with_text_keys(value: Any) -> Any:
        if isinstance(value, dict):
            return {str(key): with_text_keys(item) for key, item in value.items()}
        return [with_text_keys(item) for item in value] if isinstance(value, list | tuple) else value

    return json.loads(json.dumps(with_text_keys(overrides), default=str))


class Scenario(Record):
    system: str = Field(
        min_length=1,
        description="The bundled `bc_hydro`, or a path relative to this file. A folder stands for its "
        "`system.yaml`.",
    )
    case: int = Field(
        ge=1,
        le=4,
        description="1: reserves for load alone. 2: for wind too. 3: uncertain load. 4: uncertain wind too.",
    )
    wind_penetration: Percent = Field(
        default=0.0,
        description="Wind capacity in percent of `wind.reference_peak_mw`. `20` and `20%` are the same; "
        "`0.2` is 0.2%.",
    )
    water_year: Name | None = Field(
        default=None,
        description="Picks the branch of every `by_water_year`. It is needed if the run reads one.",
    )
    pump_mw: Size = Field(default=0.0, description="The size of the system's `pump`; 0 for none.")
    start: Moment | None = Field(
        default=None,
        description="The first hour, in local time; by default the first that all series have. Cases 3 and "
        "4 start at a midnight.",
    )
    end: Moment | None = Field(
        default=None, description="The hour after the last; by default the end of the series that ends first."
    )
    solver: SolverSettings = Field(default=SolverSettings(), description="How the model is solved.")
    short_term: ShortTermSettings = Field(
        default=ShortTermSettings(), description="Settings of Cases 3 and 4."
    )
    system_overrides: Annotated[dict[str, Any], AfterValidator(_plain)] = Field(
        default={}, description="Keys of the system file to change for this scenario, nested or dotted."
    )
