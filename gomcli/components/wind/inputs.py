"""The wind that is available, in all and by farm."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gomcli.components.common.component import Draw
from gomcli.declared import saved
from gomcli.inputs.reading import Block, Reading
from gomcli.inputs.records import Hourly


@dataclass(frozen=True, kw_only=True)
class FarmInputs:
    name: str | None = saved("The farm's name.")
    zone: str | None = saved("Its zone.")
    capacity_mw: float = saved("Its capacity.")
    wind_mw: Hourly = saved("Its wind, before any curtailment.")


@dataclass(frozen=True, kw_only=True)
class WindInputs:
    wind_capacity_mw: float = saved("The installed wind.")
    wind_mw: Hourly = saved("All the wind, before any curtailment.")
    wind_zone: str | None = saved("The zone of wind that has no farms.", None)
    curtailment_usd_per_mwh: Hourly | None = saved("The cost of curtailing, where that is allowed.", None)
    farms: tuple[FarmInputs, ...] = saved("The farms.", (), label="farm")

    @property
    def sites(self) -> tuple[FarmInputs, ...]:
        """The farms; wind without any is one, with no name."""
        whole = FarmInputs(
            name=None, zone=self.wind_zone, capacity_mw=self.wind_capacity_mw, wind_mw=self.wind_mw
        )
        return self.farms or (whole,)


def wind_keys(reading: Reading) -> Block | None:
    """None in a run without wind."""
    return reading.block("wind") if reading.system.wind and reading.scenario.wind_penetration > 0 else None


def site_keys(wind: Block) -> list[Block]:
    return [keys for _, keys in (wind / "farms").members()] or [wind]


def derive(reading: Reading) -> WindInputs:
    keys, run = wind_keys(reading), reading.period.run
    if keys is None:
        zone = next(iter(reading.system.zones), None)
        return WindInputs(wind_capacity_mw=0.0, wind_mw=np.zeros(len(reading.hours)), wind_zone=zone)
    wind = keys.record
    capacity_mw = wind.reference_peak_mw * reading.scenario.wind_penetration / 100
    shares = np.array([farm.share for farm in wind.farms.values()] or [1.0])
    shares /= shares.sum() or 1.0
    reading.farm_factors = [
        np.zeros(len(reading.period.data))  # that has been refused
        if site.record.capacity_factor is None
        else site.over_all_data("capacity_factor", 0, 1)
        for site in site_keys(keys)
    ]
    reading.capacity_factor = shares @ np.array(reading.farm_factors)
    curtails = wind.curtailment_usd_per_mwh is not None
    return WindInputs(
        wind_capacity_mw=capacity_mw,
        wind_mw=reading.capacity_factor[run] * capacity_mw,
        wind_zone=wind.zone,
        curtailment_usd_per_mwh=keys.size("curtailment_usd_per_mwh") if curtails else None,
        farms=tuple(
            FarmInputs(name=name, zone=farm.zone, capacity_mw=mw, wind_mw=factor[run] * mw)
            for (name, farm), mw, factor in zip(
                wind.farms.items(), (shares * capacity_mw).tolist(), reading.farm_factors, strict=False
            )
        ),
    )


def under(inputs: WindInputs, draw: Draw) -> dict[str, Any]:
    farms = tuple(replace(farm, wind_mw=mw) for farm, mw in zip(inputs.farms, draw.farms_mw, strict=False))
    return {"wind_mw": draw.farms_mw.sum(axis=0), "farms": farms}
