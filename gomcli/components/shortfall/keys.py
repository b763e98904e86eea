"""A system file's prices of shortfall."""

from pydantic import Field

from gomcli.config.base import Record
from gomcli.config.values import PositiveSize


class Shortfall(Record):
    reserve_usd_per_mw: PositiveSize | None = Field(
        default=None,
        description="Price of missing reserve; by default the larger of 1,000 and twice the largest "
        "absolute price in the data.",
    )
    energy_usd_per_mwh: PositiveSize | None = Field(
        default=None,
        description="Price of unserved and surplus energy; by default twice the reserve default.",
    )
