"""How much water each pump lifts for each MW."""

from dataclasses import dataclass

import numpy as np

from gomcli.components.plants.river import Plants, sound_order, way_down
from gomcli.declared import saved
from gomcli.inputs.quantities import first_hour
from gomcli.inputs.reading import Block, Reading
from gomcli.inputs.records import Hourly


@dataclass(frozen=True, kw_only=True)
class PumpInputs:
    name: str | None = saved("The pump's name; the candidate has none.", None)
    zone: str | None = saved("Its zone.", None)
    from_plant: str = saved("The plant that it draws on.")
    to_plant: str = saved("The plant that it fills.")
    size_mw: float = saved("Its greatest load.")
    min_load: float = saved("Its least load while running, as a share of that.")
    round_trip_efficiency: float = saved("Energy regained for each MWh pumped.")
    start_cost_usd: float = saved("The cost of a start.", 0.0)
    reversible: bool = saved("Whether it stops the plant that it fills.", False)
    lift_m3s_per_mw: Hourly = saved("Its efficiency over the MW that 1 m3/s makes on the way down.")


@dataclass(frozen=True, kw_only=True)
class PumpsInputs:
    pump: PumpInputs | None = saved("The candidate, where `pump_mw` is above 0.", prefix="pump_")
    pumps: tuple[PumpInputs, ...] = saved("The existing pumps.", (), label="pump")

    @property
    def stations(self) -> tuple[PumpInputs, ...]:
        return (*self.pumps, self.pump) if self.pump else self.pumps


def derive(reading: Reading) -> PumpsInputs:
    candidate, size_mw = reading.block("pump"), reading.scenario.pump_mw
    existing = reading.block("pumps").members()
    return PumpsInputs(
        pump=_pump(None, candidate, size_mw) if candidate.record and size_mw else None,
        pumps=tuple(_pump(name, keys, keys.record.size_mw) for name, keys in existing),
    )


def _pump(name: str | None, keys: Block, size_mw: float) -> PumpInputs:
    pump, place, hours, plants = keys.record, keys.place, keys.reading.hours, keys.reading.system.plants
    plant_hk = {plant.name: plant.best_mw_per_m3s for plant in keys.reading.derived["plants"]}
    if pump.hk_mw_per_m3s is None:
        passed = way_down(plants, pump.to_plant, pump.from_plant) or []
        hk = sum((plant_hk[plant] for plant in passed), np.zeros(len(hours)))
        if not hk.any() and not place.findings.problems:
            place.refuse("only the candidate's turbines carry its water back down; give hk_mw_per_m3s")
    else:
        hk, place = keys.series("hk_mw_per_m3s"), place / "hk_mw_per_m3s"
        if (hk <= 0).any():
            place.refuse(f"is not above 0 {first_hour(hk <= 0, hours)[1]}; give the MW that 1 m3/s generates")
    lift_m3s_per_mw = pump.round_trip_efficiency / np.where(hk > 0, hk, np.nan)

    best_hk = _best_way_down(plants, plant_hk, pump.from_plant).get(pump.to_plant, np.zeros(len(hours)))
    gains = lift_m3s_per_mw * best_hk > 1 + 1e-9
    if gains.any():
        index, when = first_hour(gains, hours)
        place.refuse(
            f"the pump makes energy {when}: 1 MWh lifts water that generates "
            f"{lift_m3s_per_mw[index] * best_hk[index]:.3f} MWh on its way down. Give an hk_mw_per_m3s of "
            f"at least {pump.round_trip_efficiency * np.nanmax(best_hk) + 5e-5:.4f}, or a lower efficiency"
        )
    return PumpInputs(
        name=name,
        size_mw=size_mw,
        lift_m3s_per_mw=lift_m3s_per_mw,
        **{key: value for key, value in pump if key not in ("size_mw", "hk_mw_per_m3s", "turbine_share")},
    )


def _best_way_down(plants: Plants, plant_hk: dict[str, Hourly], bottom: str) -> dict[str | None, Hourly]:
    """For each plant that drains to `bottom`, the most MW per m3/s on any route, spillways included."""
    best: dict[str | None, Hourly] = {bottom: np.zeros_like(plant_hk[bottom])} if bottom in plant_hk else {}
    for name in reversed(sound_order(plants)):
        plant = plants[name]
        routes = [best[plant.spill_to]] if plant.spill_to in best else []
        if plant.downstream in best:
            routes.append(best[plant.downstream] + plant_hk[name])
        if routes:
            best[name] = np.max(routes, axis=0)
    return best
