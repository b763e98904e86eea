"""The generators' hourly limits and costs."""

from dataclasses import dataclass

import numpy as np

from gomcli.components.common.checks import warn_if_share
from gomcli.declared import saved
from gomcli.inputs.reading import Block, Reading
from gomcli.inputs.records import Hourly


@dataclass(frozen=True, kw_only=True)
class GeneratorInputs:
    name: str = saved("The generator's name.")
    zone: str | None = saved("Its zone.")
    reserves: str = saved("The reserves that it can hold.")
    capacity_mw: Hourly = saved("Greatest output.")
    floor_mw: Hourly = saved("Least output.", 0.0)
    cost_usd_per_mwh: Hourly = saved("The cost of its output.", 0.0)
    ramp_mw_per_h: Hourly = saved("Greatest change in output.", np.inf)


@dataclass(frozen=True, kw_only=True)
class GeneratorsInputs:
    generators: tuple[GeneratorInputs, ...] = saved("The generators.", (), label="generator")


def derive(reading: Reading) -> GeneratorsInputs:
    return GeneratorsInputs(
        generators=tuple(_generator(*one) for one in reading.block("generators").members())
    )


def _generator(name: str, keys: Block) -> GeneratorInputs:
    capacity_mw, least_mw = keys.size("capacity_mw"), keys.size("min_mw")
    if isinstance(keys.record.capacity_mw, str):
        warn_if_share(capacity_mw, keys.reading.derived["load_mw"].max(), keys.place / "capacity_mw")
    if np.ptp(capacity_mw) == 0 and least_mw.min() > capacity_mw[0] > 0:
        (keys.place / "min_mw").warn(f"is above capacity_mw, so it always runs at {capacity_mw[0]:g} MW")
    return GeneratorInputs(
        name=name,
        zone=keys.record.zone,
        reserves=keys.record.reserves,
        capacity_mw=capacity_mw,
        floor_mw=np.minimum(least_mw, capacity_mw),
        cost_usd_per_mwh=keys.series("cost_usd_per_mwh"),
        ramp_mw_per_h=keys.size("ramp_mw_per_h"),
    )
