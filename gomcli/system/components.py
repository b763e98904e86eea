"""The components of a system: their keys in its file, their saved inputs, and their declarations."""

from dataclasses import dataclass
from typing import Annotated

import pandas as pd
from pydantic import Field

from gomcli.components import (
    batteries,
    generators,
    grid,
    lines,
    markets,
    plants,
    pumps,
    real_time,
    reserves,
    shortfall,
    wind,
)
from gomcli.components.batteries.inputs import BatteriesInputs
from gomcli.components.batteries.keys import Battery
from gomcli.components.common.balances import STANDING_TERMS
from gomcli.components.generators.inputs import GeneratorsInputs
from gomcli.components.generators.keys import Generator
from gomcli.components.grid.inputs import GridInputs
from gomcli.components.grid.keys import Zone
from gomcli.components.lines.inputs import LinesInputs
from gomcli.components.lines.keys import Line
from gomcli.components.markets.inputs import MarketsInputs
from gomcli.components.markets.keys import Market
from gomcli.components.plants.keys import Plant
from gomcli.components.plants.records import PlantsInputs
from gomcli.components.pumps.inputs import PumpsInputs
from gomcli.components.pumps.keys import ExistingPump, Pump
from gomcli.components.real_time.inputs import RealTimeInputs
from gomcli.components.real_time.keys import RealTime
from gomcli.components.reserves.inputs import ReservesInputs
from gomcli.components.reserves.keys import Reserves
from gomcli.components.shortfall.inputs import ShortfallInputs
from gomcli.components.shortfall.keys import Shortfall
from gomcli.components.wind.inputs import WindInputs
from gomcli.components.wind.keys import Wind
from gomcli.config.base import Record
from gomcli.config.dates import Timezone
from gomcli.config.limits import MAX_MARKETS, MAX_PLANTS, MAX_TABLES
from gomcli.config.quantity import NamedQuantities, OneOrMoreQuantities, Quantity
from gomcli.config.tables import TableSpec
from gomcli.config.values import ByName, Name, distinct_keys, one_or_list
from gomcli.declared import saved

# Each may use the inputs and the results of those before it.
COMPONENTS = tuple(
    package.COMPONENT
    for package in (
        grid,
        lines,
        wind,
        markets,
        real_time,
        plants,
        generators,
        batteries,
        pumps,
        reserves,
        shortfall,
    )
)
TABLES = tuple(table for component in COMPONENTS for table in component.tables)
TERMS = (*STANDING_TERMS, *(term for component in COMPONENTS for term in component.terms))


class System(Record):
    OVER_ALL_DATA = ("load_mw",)

    name: Name | None = Field(default=None, description="Shown with results.")
    description: str = Field(default="", description="Free text.")
    synthetic: bool = Field(default=False, description="Marks every result as made from synthetic data.")
    timezone: Timezone = Field(
        description="The local clock, such as America/Vancouver, UTC, or a fixed offset in whole hours such"
        " as UTC-8."
    )
    tables: Annotated[tuple[TableSpec, ...], Field(max_length=MAX_TABLES), one_or_list(TableSpec | str)] = (
        Field(
            default=(),
            description="The files of series, relative to this file: each a path, or a path with options.",
        )
    )
    load_mw: Quantity = Field(default=0.0, description="Domestic load, where there are no zones.")
    load_forecast_mw: OneOrMoreQuantities | None = Field(
        default=None,
        description="Of the whole load: one forecast, or one for each day of lead from tomorrow; the last "
        "repeats. Without it, Cases 3 and 4 have one load scenario.",
    )
    fixed_generation_mw: NamedQuantities = Field(
        default={}, description="Generation that must be taken: one quantity, or several by name."
    )
    zones: ByName[Zone] = Field(default={}, description="Parts of the grid, each with its own balance.")
    lines: ByName[Line] = Field(default={}, description="The lines between zones, by name.")
    wind: Wind | None = Field(default=None, description="Needed for a wind penetration above 0.")
    markets: Annotated[dict[Name, Market], Field(max_length=MAX_MARKETS), distinct_keys()] = Field(
        default={}, description="The markets, each behind its own tie, by name."
    )
    reserves: Reserves = Field(default=Reserves(), description="Reserve prices, sales and rules.")
    shortfall: Shortfall = Field(
        default=Shortfall(), description="Prices of what the system fails to supply."
    )
    plants: Annotated[dict[Name, Plant], Field(max_length=MAX_PLANTS), distinct_keys()] = Field(
        default={}, description="The plants, by name."
    )
    generators: ByName[Generator] = Field(
        default={}, description="Thermal plant, solar and the like, by name."
    )
    batteries: ByName[Battery] = Field(default={}, description="The batteries, by name.")
    pump: Pump | None = Field(default=None, description="The candidate, needed for a `pump_mw` above 0.")
    pumps: ByName[ExistingPump] = Field(default={}, description="Existing pumps, which are in every run.")
    real_time: RealTime | None = Field(default=None, description="Real-time trade in Cases 3 and 4.")

    def keys_apart(self) -> tuple[str, ...]:
        return "load_forecast_mw", "pump", "real_time"


@dataclass(frozen=True, kw_only=True)
class Inputs(
    ShortfallInputs,
    ReservesInputs,
    PumpsInputs,
    BatteriesInputs,
    GeneratorsInputs,
    PlantsInputs,
    RealTimeInputs,
    MarketsInputs,
    WindInputs,
    LinesInputs,
    GridInputs,
):
    """All that the model and the audit know about one run."""

    timezone: str = saved("The system's clock.")
    time: pd.DatetimeIndex = saved("The start of each hour, on that clock.")
