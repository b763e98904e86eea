"""A system file: the plants, markets and series of one hydro system."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict, Discriminator, Field, Tag

from gomcli.config.base import Record, refuse_truth_value
from gomcli.config.dates import Timezone
from gomcli.config.limits import MAX_MARKETS, MAX_PLANTS, MAX_TABLES
from gomcli.config.plant import Plant
from gomcli.config.quantity import CHOICE_KEYS, Quantity, ShareQuantity
from gomcli.config.tables import TableSpec
from gomcli.config.values import (
    Efficiency,
    Name,
    PositiveSize,
    Share,
    Size,
    distinct_keys,
    one_or_list,
)

HourOfDay = Annotated[int, Field(ge=0, le=23), BeforeValidator(refuse_truth_value)]


class Wind(Record):
    reference_peak_mw: Size = Field(description="Wind capacity at 100% penetration, normally the peak load.")
    capacity_factor: ShareQuantity = Field(description="Output as a share of capacity, 0 to 1.")
    regulation_mw: Quantity = Field(default=0.0, description="Regulation that wind adds, both up and down.")
    price_discount: ShareQuantity = Field(
        default=0.0, description="Share of the price lost at full wind output."
    )
    forecast_capacity_factor: ShareQuantity | None = Field(
        default=None, description="The day-ahead forecast, for `wind_method: forecast`."
    )
    history: ShareQuantity | None = Field(
        default=None,
        description="Past capacity factors, of any period, for scenarios; by default all the data.",
    )


class Market(Record):
    price_usd_per_mwh: Quantity = Field(description="Day-ahead price, before the wind's discount.")
    export_limit_mw: Quantity = Field(description="The tie's limit on sales.")
    import_limit_mw: Quantity = Field(description="The tie's limit on purchases.")
    wheeling_usd_per_mwh: Quantity = Field(default=0.0, description="Charge on every MWh sold or bought.")


class ReservePrices(Record):
    regulation_up: Quantity = Field(default=0.0, description="Price of a MW of regulation up for an hour.")
    regulation_down: Quantity = Field(
        default=0.0, description="Price of a MW of regulation down for an hour."
    )
    spinning: Quantity = Field(default=0.0, description="Price of a MW of spinning reserve for an hour.")


class ReserveSaleLimits(Record):
    regulation_up: Quantity | None = Field(
        default=None, description="By default only the tie limits the sale."
    )
    regulation_down: Quantity | None = Field(
        default=None, description="By default only the tie limits the sale."
    )
    spinning: Quantity | None = Field(default=None, description="By default only the tie limits the sale.")


class ReserveRules(Record):
    regulation_heavy_share: Share = Field(
        default=0.02, description="Regulation as a share of load, in heavy hours."
    )
    regulation_light_share: Share = Field(default=0.01, description="The same in all other hours.")
    first_heavy_hour: HourOfDay = Field(
        default=6, description="Local hour at which the first heavy hour starts."
    )
    last_heavy_hour: HourOfDay = Field(
        default=21, description="Local hour at which the last heavy hour starts."
    )
    following_ramp_share: Share = Field(
        default=0.5, description="Share of the worst hourly change held as following."
    )
    following_load_share: Share = Field(default=0.02, description="Share of load held as following.")
    following_wind_share: Share = Field(default=0.1, description="Share of wind output held as following.")
    contingency_share: Share = Field(
        default=0.05, description="Share of all generation held as contingency reserve."
    )


class Reserves(Record):
    price_usd_per_mw: ReservePrices = Field(
        default=ReservePrices(), description="Prices of sales and of the charge."
    )
    sold_over: Name | None = Field(
        default=None, description="The market that buys reserves. Without it, none is sold."
    )
    max_sale_mw: ReserveSaleLimits = Field(
        default=ReserveSaleLimits(), description="Limits on reserve sales."
    )
    charge: Literal["requirement", "plants"] = Field(
        default="requirement", description="`plants` leaves the pump's share of the requirement uncharged."
    )
    rules: ReserveRules = Field(
        default=ReserveRules(), description="The rules of thumb that set the requirements."
    )


class Shortfall(Record):
    reserve_usd_per_mw: PositiveSize | None = Field(
        default=None,
        description="By default the larger of 1,000 and twice the largest absolute price in the data.",
    )
    energy_usd_per_mwh: PositiveSize | None = Field(
        default=None,
        description="Price of unserved and surplus energy; by default twice the reserve default.",
    )


class Pump(Record):
    model_config = ConfigDict(serialize_by_alias=True)

    from_plant: Name = Field(alias="from", description="The plant whose reservoir the pump draws on.")
    to_plant: Name = Field(alias="to", description="The plant upstream whose reservoir it fills.")
    round_trip_efficiency: Efficiency = Field(description="Energy regained for each MWh pumped; at most 1.")
    min_load: Share = Field(
        default=0.0, description="Least load while running, as a share of the pump's size."
    )
    hk_mw_per_m3s: Quantity | None = Field(
        default=None,
        description="Generation from 1 m3/s on its way back down; by default from the power curves.",
    )


class RealTime(Record):
    market: Name = Field(description="The market whose tie and day-ahead price real-time trade uses.")
    export_limit_mw: Quantity | None = Field(default=None, description="By default the tie's export limit.")
    import_limit_mw: Quantity = Field(default=0.0, description="Limit on real-time purchases.")
    settlement: Literal["single_price", "two_price"] = Field(
        default="single_price",
        description="`two_price` gives each trade the worse of the real-time and day-ahead prices.",
    )
    price_factor_over: ShareQuantity = Field(
        default=1.0, description="Price factor at the extreme surplus of wind."
    )
    price_factor_under: ShareQuantity = Field(
        default=1.0, description="Price factor at the extreme lack of wind."
    )
    extreme_over_mw: Quantity | None = Field(
        default=None, description="The surplus at which the factor is reached."
    )
    extreme_under_mw: Quantity | None = Field(
        default=None, description="The same for a lack of wind, of either sign."
    )


def _named_quantities(value: Any) -> Any:
    unnamed = isinstance(value, str | int | float) or (
        isinstance(value, dict) and any(key in value for key in CHOICE_KEYS)
    )
    return {"fixed": value} if unnamed else value


OneOrMoreQuantities = Annotated[
    Annotated[Quantity, Tag("<one>")] | Annotated[tuple[Quantity, ...], Field(min_length=1), Tag("<list>")],
    Discriminator(lambda value: "<list>" if isinstance(value, list | tuple) else "<one>"),
]


class System(Record):
    name: Name | None = Field(default=None, description="Shown with results.")
    description: str = Field(default="", description="Free text.")
    synthetic: bool = Field(default=False, description="Marks every result as made from synthetic data.")
    timezone: Timezone = Field(description="The local clock, such as America/Vancouver, UTC or UTC-8.")
    tables: Annotated[tuple[TableSpec, ...], Field(max_length=MAX_TABLES), one_or_list(TableSpec | str)] = (
        Field(default=(), description="The files of series, relative to this file.")
    )
    load_mw: Quantity = Field(description="Domestic load.")
    load_forecast_mw: OneOrMoreQuantities | None = Field(
        default=None,
        description="One forecast, or one for each day of lead from tomorrow on; the last repeats.",
    )
    fixed_generation_mw: Annotated[
        dict[Name, Quantity],
        distinct_keys(),
        BeforeValidator(_named_quantities, json_schema_input_type=dict[Name, Quantity] | Quantity),
    ] = Field(default={}, description="Generation that must be taken, by name.")
    wind: Wind | None = Field(default=None, description="Needed for a wind penetration above 0.")
    markets: Annotated[dict[Name, Market], Field(max_length=MAX_MARKETS), distinct_keys()] = Field(
        default={}, description="The markets, each behind its own tie, by name."
    )
    reserves: Reserves = Field(default=Reserves(), description="Reserve prices, sales and rules.")
    shortfall: Shortfall = Field(
        default=Shortfall(), description="Prices of what the system fails to supply."
    )
    plants: Annotated[dict[Name, Plant], Field(min_length=1, max_length=MAX_PLANTS), distinct_keys()] = Field(
        description="The plants, by name."
    )
    pump: Pump | None = Field(default=None, description="Needed for a `pump_mw` above 0.")
    real_time: RealTime | None = Field(default=None, description="Real-time trade in Cases 3 and 4.")
