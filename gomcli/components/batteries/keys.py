"""A system file's batteries."""

from typing import TYPE_CHECKING, Literal

from pydantic import Field

from gomcli.components.common.checks import ZoneName, check_zone, warn_if_given
from gomcli.config.base import Record
from gomcli.config.problems import Place
from gomcli.config.values import Efficiency, Share, Size

if TYPE_CHECKING:
    from gomcli.system.components import System


class Battery(Record):
    zone: ZoneName = None
    power_mw: Size = Field(description="The limit on charge and discharge together; may be 0.")
    energy_mwh: Size = Field(description="What it can deliver when full; may be 0.")
    round_trip_efficiency: Efficiency = Field(description="Energy stored for each MWh of charge.")
    start_share: Share = Field(default=0.5, description="How full it is at the start and at the end.")
    wear_usd_per_mwh: Size = Field(default=0.0, description="The cost of each MWh of discharge.")
    reserves: Literal["none", "spinning", "regulation"] = Field(
        default="regulation", description="The reserves that it can hold; `regulation` is all of them."
    )
    reserve_hours: Size = Field(default=1.0, description="How long it must be able to deliver its reserve.")


def check(system: "System", place: Place) -> None:
    for name, battery in system.batteries.items():
        at = place / "batteries" / name
        check_zone(battery.zone, system, at)
        if battery.reserves == "none":
            warn_if_given(battery, at, ["reserve_hours"], "reserves is none")
