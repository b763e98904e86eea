"""The batteries' sizes. None of them changes by the hour."""

from dataclasses import dataclass

from gomcli.declared import saved
from gomcli.inputs.reading import Reading


@dataclass(frozen=True, kw_only=True)
class BatteryInputs:
    name: str = saved("The battery's name.")
    zone: str | None = saved("Its zone.")
    power_mw: float = saved("The limit on charge and discharge together.")
    energy_mwh: float = saved("What it can deliver when full.")
    round_trip_efficiency: float = saved("Energy stored for each MWh of charge.")
    start_share: float = saved("How full it is at the start and at the end.")
    wear_usd_per_mwh: float = saved("The cost of discharge.")
    reserves: str = saved("The reserves that it can hold.")
    reserve_hours: float = saved("How long it must be able to deliver them.")

    @property
    def start_mwh(self) -> float:
        return self.start_share * self.energy_mwh


@dataclass(frozen=True, kw_only=True)
class BatteriesInputs:
    batteries: tuple[BatteryInputs, ...] = saved("The batteries.", (), label="battery")


def derive(reading: Reading) -> BatteriesInputs:
    members = reading.system.batteries.items()
    return BatteriesInputs(batteries=tuple(BatteryInputs(name=name, **dict(keys)) for name, keys in members))
