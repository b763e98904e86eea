"""A system file's real-time trade."""

from typing import TYPE_CHECKING, Literal

from pydantic import Field

from gomcli.components.common.checks import check_known, warn_if_given
from gomcli.config.base import Record
from gomcli.config.problems import Place
from gomcli.config.quantity import Quantity, ShareQuantity
from gomcli.config.values import Name

if TYPE_CHECKING:
    from gomcli.system.components import System


class RealTime(Record):
    market: Name = Field(description="The market whose tie and day-ahead price real-time trade uses.")
    export_limit_mw: Quantity | None = Field(
        default=None, description="Limit on real-time sales; by default the tie's."
    )
    import_limit_mw: Quantity = Field(default=0.0, description="Limit on real-time purchases.")
    settlement: Literal["single_price", "two_price"] = Field(
        default="single_price",
        description="`two_price` gives each trade the worse of the real-time and day-ahead prices; choose "
        "it for a scheduling cost. `single_price` lets the system speculate.",
    )
    price_factor_over: ShareQuantity = Field(
        default=1.0, description="Price factor at the extreme surplus of wind."
    )
    price_factor_under: ShareQuantity = Field(
        default=1.0, description="Price factor at the extreme lack of wind."
    )
    extreme_over_mw: Quantity | None = Field(
        default=None,
        description="The surplus at which its factor is reached. A factor other than 1 needs it.",
    )
    extreme_under_mw: Quantity | None = Field(
        default=None, description="The same for a lack of wind, of either sign."
    )


def check(system: "System", place: Place) -> None:
    real_time, place = system.real_time, place / "real_time"
    if real_time is None:
        return
    check_known(real_time.market, "market", system.markets, place / "market")
    for side in ("over", "under"):
        factor, extreme = f"price_factor_{side}", f"extreme_{side}_mw"
        if not real_time.is_given(factor):
            warn_if_given(real_time, place, [extreme], f"{factor} is 1")
        elif (place / extreme).lacks(getattr(real_time, extreme)):
            (place / factor).refuse(f"needs {extreme}, the error at which it is reached")
    if real_time.export_limit_mw == 0 and real_time.import_limit_mw == 0:
        place.warn("has no effect, because both of its limits are 0")
