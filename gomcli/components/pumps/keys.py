"""A system file's pumps."""

from typing import TYPE_CHECKING

from pydantic import ConfigDict, Field

from gomcli.components.common.checks import ZoneName, check_known, check_zone
from gomcli.components.plants.river import drains_to, sound_order, way_down
from gomcli.config.base import Record
from gomcli.config.problems import Place
from gomcli.config.quantity import Quantity
from gomcli.config.values import Efficiency, Name, Ratio, Share, Size

if TYPE_CHECKING:
    from gomcli.system.components import System


class Station(Record):
    model_config = ConfigDict(serialize_by_alias=True)

    zone: ZoneName = None
    from_plant: Name = Field(alias="from", description="The plant whose reservoir the pump draws on.")
    to_plant: Name = Field(alias="to", description="The plant upstream whose reservoir it fills.")
    round_trip_efficiency: Efficiency = Field(description="Energy regained for each MWh pumped; at most 1.")
    min_load: Share = Field(
        default=0.0, description="Least load while running, as a share of the pump's size."
    )
    hk_mw_per_m3s: Quantity | None = Field(
        default=None,
        description="What 1 m3/s generates on its way back down. By default, the first slope of the power "
        "curve times the head factor, summed over the plants from `to` down to, but without, "
        "`from`.",
    )
    start_cost_usd: Size = Field(
        default=0.0, description="Paid at each start. The pump is off before the run."
    )
    reversible: bool = Field(
        default=False, description="While it runs, plant `to` has no turbine flow, output or reserve."
    )


class Pump(Station):
    turbine_share: Ratio | None = Field(
        default=None,
        description="Makes the turbines of plant `to` part of the scheme, rated this x `pump_mw`.",
    )


class ExistingPump(Station):
    size_mw: Size = Field(description="Its greatest load.")


def check(system: "System", place: Place) -> None:
    if system.pump is not None:
        _check_station(system.pump, system, place / "pump")
    for name, pump in system.pumps.items():
        _check_station(pump, system, place / "pumps" / name)


def _check_station(pump: Station, system: "System", place: Place) -> None:
    lower, upper, plants = pump.from_plant, pump.to_plant, system.plants
    check_zone(pump.zone, system, place)
    check_known(lower, "plant", plants, place / "from")
    check_known(upper, "plant", plants, place / "to")
    if pump.start_cost_usd and not (pump.min_load or pump.reversible or place.was_refused()):
        (place / "start_cost_usd").warn(
            "is paid at most once, because with min_load 0 the pump can stay on without load; give a min_load"
        )
    unread = any(
        keys[-1] in ("downstream", "spill_to", "power_curve", "mw_per_m3s", "units_mw")
        for keys in place.refused
    )
    if lower not in plants or upper not in plants or unread or not sound_order(plants):
        return
    _check_machines(pump, system, place)
    hk_lacking = (place / "hk_mw_per_m3s").lacks(pump.hk_mw_per_m3s)
    if lower == upper:
        place.refuse(f"from and to are both '{lower}'; name the lower reservoir and the upper one")
    elif not drains_to(plants, upper, lower):
        cause = f"'{upper}' (to) does not drain to '{lower}' (from), so no water returns"
        if drains_to(plants, lower, upper):
            place.refuse(f"{cause}. Swap from and to")
        elif hk_lacking:
            place.refuse(f"{cause}. Link them with downstream, or give hk_mw_per_m3s for a diversion")
        else:
            place.warn(f"{cause}: the pump is a diversion, and its gain includes that of moving the water")
    elif hk_lacking and not any(plants[name].curve for name in way_down(plants, upper, lower) or ()):
        place.refuse(f"no turbines carry water from '{upper}' down to '{lower}'; give hk_mw_per_m3s")


def _check_machines(pump: Station, system: "System", place: Place) -> None:
    name, plant = pump.to_plant, system.plants[pump.to_plant]
    for key in ("reversible", "turbine_share"):
        if getattr(pump, key, None) and not plant.units_mw:
            (place / key).refuse(
                f"'{name}' (to) has no turbines; give it units_mw and a curve, or remove this"
            )
    if (share := getattr(pump, "turbine_share", None) or 0) >= 10:
        (place / "turbine_share").warn(
            f"makes the turbines {share:g} times the pump; for {share:g} percent write {share:g}%"
        )
    if pump.reversible and plant.is_given("min_generation_mw"):
        (place / "reversible").refuse(
            f"'{name}' (to) has a min_generation_mw, so it could never stop to pump; remove one of the two"
        )


def with_scheme(system: "System", pump_mw: float) -> "System":
    """The system with the turbines that the candidate brings at this size."""
    pump = system.pump
    if pump is None or pump.turbine_share is None or pump.to_plant not in system.plants:
        return system
    plant = system.plants[pump.to_plant]
    scale = pump.turbine_share * pump_mw / (sum(plant.units_mw) or 1.0)
    turbines = {
        "units_mw": tuple(scale * rating_mw for rating_mw in plant.units_mw if scale),
        "power_curve": tuple((scale * m3s, scale * mw) for m3s, mw in plant.power_curve if scale),
    }
    return system.model_copy(
        update={"plants": system.plants | {pump.to_plant: plant.model_copy(update=turbines)}}
    )
