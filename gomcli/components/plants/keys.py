"""A system file's plants and reservoirs."""

import re
from functools import partial
from typing import Annotated, Any, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag

from gomcli.components.common.checks import ZoneName
from gomcli.config.base import Record
from gomcli.config.dates import DayOfYear, Moment
from gomcli.config.limits import MAX_TRAVEL_TIME_H
from gomcli.config.quantity import Quantity
from gomcli.config.tables import CurveFile
from gomcli.config.units import converted_points
from gomcli.config.values import Name, Number, PositiveSize, Size, distinct_keys, one_or_list

CURVE_UNITS = {"storage_curve": ("m", "hm3"), "power_curve": ("m3/s", "MW")}
Points: TypeAlias = tuple[tuple[float, float], ...]


def _in_units(key: str) -> BeforeValidator:
    """A file's name has been replaced by its points before this."""
    convert = partial(converted_points, units=CURVE_UNITS[key])
    return BeforeValidator(convert, json_schema_input_type=list[tuple[Any, Any]] | str | CurveFile)


def _targets_kind(value: Any) -> str:
    keys = type(value).model_fields if isinstance(value, Record) else value
    if not isinstance(keys, dict):
        return "<level>"
    return next((f"<{key}>" for key in ("by_water_year", "every_year") if key in keys), "<dates>")


def _two_dates(levels: dict) -> dict:
    if len(levels) < 2:
        raise ValueError("needs at least two dates; for a constant level, write the number alone")
    return levels


def _with_years(levels: dict) -> dict:
    if levels and not any(re.search(r"\d{4}", str(date)) for date in levels):
        raise ValueError(
            "its dates have no year; write 2027-05-01, or to repeat them, {every_year: {05-01: ...}}"
        )
    return levels


DatedLevels: TypeAlias = Annotated[
    dict[Moment, Number], distinct_keys(), BeforeValidator(_with_years), AfterValidator(_two_dates)
]


class YearlyTargets(Record):
    every_year: Annotated[dict[DayOfYear, Number], Field(min_length=1), distinct_keys()] = Field(
        description="Targets by month and day, such as 05-01, which repeat in each year."
    )


class TargetsByWaterYear(Record):
    by_water_year: Annotated[dict[Name, "Targets"], Field(min_length=1), distinct_keys(str.casefold)] = Field(
        description="Targets for each water year that a scenario may name."
    )


Targets: TypeAlias = Annotated[
    Annotated[Number, Tag("<level>")]
    | Annotated[DatedLevels, Tag("<dates>")]
    | Annotated[YearlyTargets, Tag("<every_year>")]
    | Annotated[TargetsByWaterYear, Tag("<by_water_year>")],
    Discriminator(_targets_kind),
]
TargetsByWaterYear.model_rebuild()


class Gauge(Record):
    """The keys that describe a reservoir in one unit: by level, or by volume alone."""

    unit: str
    extent: str
    targets: str
    band: str
    least: str
    most: str


BY_LEVEL = Gauge(
    unit="m",
    extent="storage_curve",
    targets="targets_m",
    band="target_band_m",
    least="min_forebay_m",
    most="max_forebay_m",
)
BY_VOLUME = Gauge(
    unit="hm3",
    extent="capacity_hm3",
    targets="targets_hm3",
    band="target_band_hm3",
    least="min_storage_hm3",
    most="max_storage_hm3",
)


class Reservoir(Record):
    storage_curve: Annotated[tuple[tuple[Number, Number], ...], _in_units("storage_curve")] = Field(
        default=(), description="Rising [forebay m, storage hm3] points, joined linearly, or a file of them."
    )
    targets_m: Targets | None = Field(
        default=None,
        description="The planned level, at which the run starts: one level, levels at dates that span the "
        "run, or `every_year`. Dates are joined linearly. Each form may stand under "
        "`by_water_year`.",
    )
    target_band_m: Size = Field(
        default=0.0,
        description="How far the level may be from a dated target, in the hour that ends at its date.",
    )
    min_forebay_m: Quantity | None = Field(
        default=None, description="Lowest level; by default the curve's bottom."
    )
    max_forebay_m: Quantity | None = Field(
        default=None, description="Highest level; by default the curve's top."
    )
    capacity_hm3: PositiveSize | None = Field(
        default=None, description="In place of the curve, for a reservoir known by its volume alone."
    )
    targets_hm3: Targets | None = Field(
        default=None, description="With `capacity_hm3`, in place of `targets_m`."
    )
    target_band_hm3: Size = Field(
        default=0.0, description="With `capacity_hm3`, in place of `target_band_m`."
    )
    min_storage_hm3: Quantity | None = Field(
        default=None, description="With `capacity_hm3`, the least storage; by default 0."
    )
    max_storage_hm3: Quantity | None = Field(
        default=None, description="With `capacity_hm3`, the greatest storage; by default the capacity."
    )
    water_value_usd_per_hm3: Number | None = Field(
        default=None,
        description="With it, the run may end within the band, and the deviation is valued. Without it, the"
        " run ends at the planned level.",
    )

    @property
    def gauge(self) -> Gauge:
        return BY_LEVEL if self.capacity_hm3 is None else BY_VOLUME

    @property
    def curve(self) -> Points:
        """From the gauge's unit to hm3."""
        return (
            self.storage_curve
            if self.capacity_hm3 is None
            else ((0, 0), (self.capacity_hm3, self.capacity_hm3))
        )

    def outside(self, when: str = "") -> str:
        """The end of a message about a value that the reservoir cannot have."""
        span = f"{self.curve[0][0]:g} to {self.curve[-1][0]:g} {self.gauge.unit}{when}"
        if self.gauge is BY_VOLUME:
            return f"is outside the reservoir's {span}; correct it, or raise capacity_hm3"
        return f"is outside the storage curve's {span}; correct it, or extend the curve"


class Outage(Record):
    unit: int = Field(description="The unit's place in `units_mw`, counting from 1.")
    start: Moment = Field(description="The first hour out of service, in local time.")
    end: Moment = Field(description="The first hour back in service.")


class Plant(Record):
    zone: ZoneName = None
    downstream: Name | None = Field(
        default=None,
        description="The plant that receives the turbine or gate flow. Without it, the water leaves the "
        "system.",
    )
    spill_to: Name | None = Field(
        default=None, description="The plant that receives spill; by default `downstream`."
    )
    travel_time_h: Size = Field(
        default=0.0,
        le=MAX_TRAVEL_TIME_H,
        description="Hours until its turbine, gate and spill flow arrive; may be 2.5.",
    )
    initial_outflow_m3s: Quantity | None = Field(
        default=None,
        description="What went downstream in each hour before the run; by default the first hour's local "
        "inflow, here and at all plants that drain here.",
    )
    agc: bool = Field(
        default=False,
        description="Whether it is under automatic generation control, and so can hold regulation reserve.",
    )
    units_mw: Annotated[tuple[PositiveSize, ...], one_or_list(PositiveSize)] = Field(
        default=(), description="Each unit's rating. Leave it out where there are no turbines."
    )
    power_curve: Annotated[tuple[tuple[Size, Size], ...], _in_units("power_curve")] = Field(
        default=(),
        description="Concave [m3/s, MW] points from [0, 0], for all units at the reference head, or a file "
        "of them. Turbine flow ends at the last point.",
    )
    mw_per_m3s: PositiveSize | None = Field(
        default=None, description="In place of `power_curve`: a straight line up to the sum of `units_mw`."
    )
    tailwater_m: Number | None = Field(
        default=None,
        description="The level below the plant. With `reference_head_m`, power follows the planned head.",
    )
    reference_head_m: PositiveSize | None = Field(
        default=None, description="The head at which the curve holds."
    )
    min_generation_mw: Quantity = Field(default=0.0, description="Least output, as far as capacity allows.")
    available_mw: Quantity | None = Field(
        default=None, description="The most of the units' rating that is in service."
    )
    outages: tuple[Outage, ...] = Field(default=(), description="Units out of service.")
    ramp_mw_per_h: Quantity | None = Field(
        default=None, description="Greatest change in output from one hour to the next, either way."
    )
    inflow_m3s: Quantity = Field(
        default=0.0, description="Local inflow, without what comes from plants upstream."
    )
    min_outflow_m3s: Quantity = Field(
        default=0.0, description="Least outflow: turbine flow, gate flow and spill together."
    )
    max_outflow_m3s: Quantity | None = Field(default=None, description="Greatest outflow.")
    outflow_rise_m3s_per_h: Quantity | None = Field(
        default=None, description="Greatest rise of the outflow in an hour."
    )
    outflow_fall_m3s_per_h: Quantity | None = Field(
        default=None, description="Greatest fall of the outflow in an hour."
    )
    min_spill_m3s: Quantity = Field(
        default=0.0, description="Least spill, such as a flow that must bypass the turbines."
    )
    max_spill_m3s: Quantity | None = Field(default=None, description="Greatest spill: the spillway's size.")
    max_gate_m3s: Quantity | None = Field(
        default=None,
        description="Greatest flow through the gate by which a dam without turbines releases `downstream`.",
    )
    reservoir: Reservoir | None = Field(default=None, description="Leave it out for a run-of-river plant.")

    def keys_apart(self) -> tuple[str, ...]:
        return ("initial_outflow_m3s",)

    @property
    def curve(self) -> Points:
        """The power curve, however it was given; empty without turbines."""
        if self.mw_per_m3s is None or not self.units_mw:
            return self.power_curve
        return (0.0, 0.0), (sum(self.units_mw) / self.mw_per_m3s, sum(self.units_mw))
