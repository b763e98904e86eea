"""A system file's zones."""

from typing import TYPE_CHECKING

from pydantic import Field

from gomcli.config.base import Record
from gomcli.config.problems import Place
from gomcli.config.quantity import NamedQuantities, Quantity

if TYPE_CHECKING:
    from gomcli.system.components import System


class Zone(Record):
    OVER_ALL_DATA = ("load_mw",)

    load_mw: Quantity = Field(default=0.0, description="The zone's load.")
    fixed_generation_mw: NamedQuantities = Field(
        default={}, description="Its generation that must be taken, by name."
    )


def check(system: "System", place: Place) -> None:
    for key in Zone.model_fields:
        if system.zones and system.is_given(key):
            (place / key).refuse(f"the system has zones; move this into them, as zones.NAME.{key}")
