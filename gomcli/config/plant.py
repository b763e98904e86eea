"""A system file's plants and reservoirs."""

from typing import Annotated, Any, TypeAlias

from pydantic import AfterValidator, Discriminator, Field, Tag

from gomcli.config.base import Record
from gomcli.config.dates import Moment
from gomcli.config.quantity import Quantity
from gomcli.config.values import Name, Number, PositiveSize, Size, distinct_keys, one_or_list


def _targets_kind(value: Any) -> str:
    if isinstance(value, TargetsByWaterYear) or (isinstance(value, dict) and "by_water_year" in value):
        return "<by_water_year>"
    return "<dates>" if isinstance(value, dict) else "<level>"


def _two_dates(levels: dict) -> dict:
    if len(levels) < 2:
        raise ValueError("needs at least two dates; for a constant level, write the number alone")
    return levels


DatedLevels: TypeAlias = Annotated[dict[Moment, Number], distinct_keys(), AfterValidator(_two_dates)]


class TargetsByWaterYear(Record):
    by_water_year: Annotated[dict[Name, "Targets"], Field(min_length=1), distinct_keys(str.casefold)] = Field(
        description="Targets for each water year that a scenario may name."
    )


Targets: TypeAlias = Annotated[
    Annotated[Number, Tag("<level>")]
    | Annotated[DatedLevels, Tag("<dates>")]
    | Annotated[TargetsByWaterYear, Tag("<by_water_year>")],
    Discriminator(_targets_kind),
]
TargetsByWaterYear.model_rebuild()


class Reservoir(Record):
    storage_curve: tuple[tuple[Number, Number], ...] = Field(
        min_length=2, description="Rising [forebay m, storage hm3] points, joined linearly."
    )
    targets_m: Targets = Field(description="The planned level: one level, or levels at dates.")
    target_band_m: Size = Field(default=0.0, description="How far the level may be from a dated target.")
    min_forebay_m: Quantity | None = Field(
        default=None, description="Lowest level; by default the curve's bottom."
    )
    max_forebay_m: Quantity | None = Field(
        default=None, description="Highest level; by default the curve's top."
    )
    water_value_usd_per_hm3: Number | None = Field(
        default=None, description="With it, the run ends within the band and the deviation is valued."
    )


class Outage(Record):
    unit: int = Field(description="The unit's place in `units_mw`, counting from 1.")
    start: Moment = Field(description="The first hour out of service, in local time.")
    end: Moment = Field(description="The first hour back in service.")


class Plant(Record):
    downstream: Name | None = Field(default=None, description="The plant that receives the turbine flow.")
    spill_to: Name | None = Field(
        default=None, description="The plant that receives spill; by default `downstream`."
    )
    agc: bool = Field(default=False, description="Whether the plant can hold regulation reserve.")
    units_mw: Annotated[tuple[PositiveSize, ...], one_or_list(PositiveSize)] = Field(
        default=(),
        description="Each unit's rating. Leave it out, with `power_curve`, where there are no turbines.",
    )
    power_curve: tuple[tuple[Size, Size], ...] = Field(
        default=(), description="Concave [m3/s, MW] points from [0, 0], with all units at the reference head."
    )
    tailwater_m: Number | None = Field(
        default=None, description="With `reference_head_m`, makes power follow head."
    )
    reference_head_m: PositiveSize | None = Field(
        default=None, description="The head at which the curve holds."
    )
    min_generation_mw: Quantity = Field(default=0.0, description="Least output, as far as capacity allows.")
    outages: tuple[Outage, ...] = Field(default=(), description="Units out of service.")
    inflow_m3s: Quantity = Field(
        default=0.0, description="Local inflow, without what comes from plants upstream."
    )
    min_outflow_m3s: Quantity = Field(default=0.0, description="Least turbine flow plus spill.")
    max_outflow_m3s: Quantity | None = Field(default=None, description="Greatest turbine flow plus spill.")
    reservoir: Reservoir | None = Field(default=None, description="Leave it out for a run-of-river plant.")
