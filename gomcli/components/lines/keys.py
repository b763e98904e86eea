"""A system file's lines."""

from typing import TYPE_CHECKING

from pydantic import ConfigDict, Field

from gomcli.components.common.checks import check_known
from gomcli.config.base import Record
from gomcli.config.problems import Place
from gomcli.config.quantity import Quantity
from gomcli.config.values import Name, Share

if TYPE_CHECKING:
    from gomcli.system.components import System


class Line(Record):
    model_config = ConfigDict(serialize_by_alias=True)

    from_zone: Name = Field(alias="from", description="The zone that sends the forward flow.")
    to_zone: Name = Field(alias="to", description="The zone that receives it.")
    limit_mw: Quantity = Field(description="The most that `from` can send.")
    reverse_limit_mw: Quantity | None = Field(
        default=None, description="The most that `to` can send; by default the same."
    )
    loss_share: Share = Field(default=0.0, description="The share of what is sent that is lost.")


def check(system: "System", place: Place) -> None:
    for name, line in system.lines.items():
        at = place / "lines" / name
        if not system.zones:
            if not (place / "zones").was_refused():
                at.refuse("a line joins two zones, and the system has none; add them under zones")
            continue
        check_known(line.from_zone, "zone", system.zones, at / "from")
        check_known(line.to_zone, "zone", system.zones, at / "to")
        if line.from_zone == line.to_zone:
            at.refuse(f"from and to are both '{line.to_zone}'; name two zones")
        if line.loss_share == 1:
            (at / "loss_share").refuse("1 loses all that is sent; for one percent write 1%")
    joined = {zone for line in system.lines.values() for zone in (line.from_zone, line.to_zone)}
    for name in system.zones:
        if name not in joined and len(system.zones) > 1 and not (place / "lines").was_refused():
            (place / "zones" / name).warn("no line reaches it, so it must balance alone")
