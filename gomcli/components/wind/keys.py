"""A system file's wind."""

from typing import TYPE_CHECKING

from pydantic import Field

from gomcli.components.common.checks import ZoneName, check_zone, warn_if_given
from gomcli.config.base import Record
from gomcli.config.problems import Place
from gomcli.config.quantity import Quantity, ShareQuantity
from gomcli.config.values import ByName, Share, Size

if TYPE_CHECKING:
    from gomcli.system.components import System

_SHARE_ROUNDING = 2e-3  # three farms of 0.333 are the whole


class _Site(Record):
    OVER_ALL_DATA = ("capacity_factor",)

    zone: ZoneName = None
    capacity_factor: ShareQuantity | None = Field(
        default=None, description="Output as a share of capacity, 0 to 1."
    )
    forecast_capacity_factor: ShareQuantity | None = Field(
        default=None, description="The day-ahead forecast, for `wind_method: forecast`."
    )
    history: ShareQuantity | None = Field(
        default=None,
        description="Past capacity factors, of any period, for scenarios; by default all the data.",
    )

    def keys_apart(self) -> tuple[str, ...]:
        return "forecast_capacity_factor", "history"


class Farm(_Site):
    share: Share = Field(description="Its share of the wind capacity. The shares sum to 1.")
    capacity_factor: ShareQuantity = Field(description="Output as a share of its capacity, 0 to 1.")


class Wind(_Site):
    reference_peak_mw: Size = Field(description="Wind capacity at 100% penetration, normally the peak load.")
    farms: ByName[Farm] = Field(
        default={}, description="Farms by name, in place of the zone, the capacity factors and the history."
    )
    regulation_mw: Quantity = Field(default=0.0, description="Regulation that wind adds, both up and down.")
    price_discount: ShareQuantity = Field(
        default=0.0, description="Share of every market's price that is lost at full wind output."
    )
    curtailment_usd_per_mwh: Quantity | None = Field(
        default=None, description="With it, even as 0, wind may be curtailed at this cost."
    )

    def sites(self, place: Place) -> list[tuple[_Site, Place]]:
        farms: list[tuple[_Site, Place]] = [
            (farm, place / "farms" / name) for name, farm in self.farms.items()
        ]
        return farms or [(self, place)]


def check(system: "System", system_place: Place) -> None:
    wind, place = system.wind, system_place / "wind"
    if wind is None or (place / "farms").was_refused():
        return
    for site, at in wind.sites(place):
        check_zone(site.zone, system, at)
    if not system.markets and not system_place.was_refused():
        warn_if_given(wind, place, ["price_discount"], "the system has no markets")
    if not wind.farms:
        if (place / "capacity_factor").lacks(wind.capacity_factor):
            place.refuse("the key 'capacity_factor' is missing; add it")
        return
    for key in filter(wind.is_given, _Site.model_fields):
        (place / key).refuse(f"the wind has farms; move this into each, as farms.NAME.{key}")
    if abs((shares := sum(farm.share for farm in wind.farms.values())) - 1) > _SHARE_ROUNDING:
        (place / "farms").refuse(f"their shares sum to {shares:g}; make them sum to 1")
    without = [name for name, farm in wind.farms.items() if farm.history is None]
    if 0 < len(without) < len(wind.farms):
        (place / "farms" / without[0]).warn(
            "has no history, though another farm has, so scenarios use only the days that all of them cover"
        )
