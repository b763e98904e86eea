"""Checks that the keys of several components need."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from gomcli.config.base import Record
from gomcli.config.problems import Place, choose_from
from gomcli.config.values import Name
from gomcli.inputs.records import Hourly

if TYPE_CHECKING:
    from gomcli.system.components import System

ZoneName = Annotated[Name | None, Field(description="Its zone, where the system has `zones`.")]


def check_known(name: str | None, kind: str, known: Iterable[str], place: Place) -> None:
    if name is not None and name not in known and (f"{kind}s", name) not in place.refused:
        place.refuse(f"there is no {kind} '{name}'.{choose_from(name, known)}")


def check_zone(zone: str | None, system: "System", place: Place) -> None:
    if system.zones and (place / "zone").lacks(zone):
        place.refuse(f"the system has zones, so this needs `zone`: one of {', '.join(system.zones)}")
    elif ("zones",) not in place.refused:
        check_known(zone, "zone", system.zones, place / "zone")


def warn_if_share(values_mw: Hourly, size_mw: float, place: Place) -> None:
    """`size_mw` is that of what it belongs to, beside which a single MW is nothing."""
    if 0 < values_mw.max() <= 1 and size_mw > 50:
        place.warn("is never above 1 MW; if it is a share, multiply it by the size: {product: [SHARE, MW]}")


def warn_if_given(record: Record, place: Place, keys: Iterable[str], because: str) -> None:
    for key in keys:
        if record.is_given(key) and not place.was_refused():
            (place / key).warn(f"has no effect, because {because}")
