"""A system file's markets."""

from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import BeforeValidator, Field

from gomcli.components.common.checks import ZoneName, check_zone
from gomcli.config.base import Record
from gomcli.config.problems import Place
from gomcli.config.quantity import Quantity
from gomcli.config.units import converted_points
from gomcli.config.values import Size

if TYPE_CHECKING:
    from gomcli.system.components import System


_IN_UNITS = BeforeValidator(
    partial(converted_points, units=("MW", "$/MWh")), json_schema_input_type=list[tuple[Any, Any]]
)


class Market(Record):
    OVER_ALL_DATA = ("price_usd_per_mwh",)

    zone: ZoneName = None
    price_usd_per_mwh: Quantity = Field(description="Day-ahead price, before the wind's discount.")
    export_limit_mw: Quantity = Field(description="The tie's limit on sales.")
    import_limit_mw: Quantity = Field(description="The tie's limit on purchases.")
    wheeling_usd_per_mwh: Quantity = Field(default=0.0, description="Charge on every MWh sold or bought.")
    depth: Annotated[tuple[tuple[Size, Size], ...], _IN_UNITS] = Field(
        default=(),
        description="Rising [MW, $/MWh] points: each MW traded a day ahead beyond a point gets a price that"
        " much worse.",
    )


def check(system: "System", place: Place) -> None:
    for name, market in system.markets.items():
        at = place / "markets" / name
        check_zone(market.zone, system, at)
        for index, (before, after) in enumerate(pairwise(market.depth), start=1):
            if after[0] <= before[0] or after[1] < before[1]:
                (at / "depth" / index).refuse(
                    f"both numbers must rise, but [{after[0]:g}, {after[1]:g}] follows [{before[0]:g}, "
                    f"{before[1]:g}]; give each step's whole change in price, not what it adds"
                )
