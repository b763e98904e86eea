"""Load and fixed generation, in all and by zone."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gomcli.components.common.component import Draw
from gomcli.declared import saved
from gomcli.inputs.quantities import first_hour
from gomcli.inputs.reading import Block, Reading
from gomcli.inputs.records import Hourly


@dataclass(frozen=True, kw_only=True)
class ZoneInputs:
    name: str | None = saved("The zone's name.")
    load_mw: Hourly = saved("Its load.")
    fixed_generation_mw: Hourly = saved("Its generation that must be taken.")


@dataclass(frozen=True, kw_only=True)
class GridInputs:
    load_mw: Hourly = saved("The load of all zones.")
    fixed_generation_mw: Hourly = saved("All generation that must be taken.")
    zones: tuple[ZoneInputs, ...] = saved("The zones.", (), label="zone")

    @property
    def buses(self) -> tuple[ZoneInputs, ...]:
        """The zones; a system without any is one, with no name."""
        return self.zones or (
            ZoneInputs(name=None, load_mw=self.load_mw, fixed_generation_mw=self.fixed_generation_mw),
        )

    @property
    def load_shares(self) -> Hourly:
        """(buses, hours). They are equal in an hour without load."""
        loads_mw = np.array([bus.load_mw for bus in self.buses])
        equal = np.full_like(loads_mw, 1 / len(loads_mw))
        return np.divide(loads_mw, self.load_mw, out=equal, where=self.load_mw > 0)


def derive(reading: Reading) -> GridInputs:
    named = reading.block("zones").members()
    buses = [_bus(name, keys) for name, keys in named] or [_bus(None, reading.block())]
    return GridInputs(
        load_mw=np.sum([bus.load_mw for bus in buses], axis=0),
        fixed_generation_mw=np.sum([bus.fixed_generation_mw for bus in buses], axis=0),
        zones=tuple(buses) if named else (),
    )


def _bus(name: str | None, keys: Block) -> ZoneInputs:
    reading, fixed = keys.reading, keys / "fixed_generation_mw"
    load_mw = keys.over_all_data("load_mw", low=0)
    reading.load_mw += load_mw
    # Operators write 0 for a lost reading, and the jump sets a month's following reserve at that hour.
    if (zero := load_mw == 0).any() and 20 * zero.sum() < (load_mw > 0).sum():
        (keys.place / "load_mw").warn(
            f"is 0 {first_hour(zero, reading.period.data)[1]}, which raises the following reserve; if 0 "
            "stands for no value, add `missing: [0]` to its table's options"
        )
    fixed_mw = sum((fixed.series(source) for source in fixed.record), np.zeros(len(reading.hours)))
    return ZoneInputs(name=name, load_mw=load_mw[reading.period.run], fixed_generation_mw=fixed_mw)


def under(inputs: GridInputs, draw: Draw) -> dict[str, Any]:
    """An error in the load is shared among the zones in proportion to their load."""
    loads_mw = inputs.load_shares * draw.load_mw
    zones = tuple(replace(zone, load_mw=mw) for zone, mw in zip(inputs.zones, loads_mw, strict=False))
    return {"load_mw": draw.load_mw, "zones": zones}
