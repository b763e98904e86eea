"""A system file's generators."""

from typing import TYPE_CHECKING, Literal

from pydantic import Field

from gomcli.components.common.checks import ZoneName, check_zone
from gomcli.config.base import Record
from gomcli.config.problems import Place
from gomcli.config.quantity import Quantity

if TYPE_CHECKING:
    from gomcli.system.components import System


class Generator(Record):
    zone: ZoneName = None
    capacity_mw: Quantity = Field(description="Greatest output; for solar, a series.")
    min_mw: Quantity = Field(default=0.0, description="Least output, as far as capacity allows.")
    cost_usd_per_mwh: Quantity = Field(default=0.0, description="The cost of its output; may be negative.")
    ramp_mw_per_h: Quantity | None = Field(
        default=None, description="Greatest change in output from one hour to the next, either way."
    )
    reserves: Literal["none", "spinning", "regulation"] = Field(
        default="none",
        description="`spinning` holds reserves as a plant without AGC, `regulation` as one with.",
    )


def check(system: "System", place: Place) -> None:
    for name, generator in system.generators.items():
        check_zone(generator.zone, system, place / "generators" / name)
