"""How much water the pump lifts for each MW."""

from graphlib import CycleError

import numpy as np
import pandas as pd

from gomcli.config.problems import Place
from gomcli.config.river import upstream_first, way_down
from gomcli.config.system import System
from gomcli.inputs.quantities import Quantities, first_hour
from gomcli.inputs.records import Hourly, PlantInputs, PumpInputs


def derive_pump(
    system: System,
    plants: tuple[PlantInputs, ...],
    place: Place,
    hours: pd.DatetimeIndex,
    quantities: Quantities,
) -> PumpInputs | None:
    pump = system.pump
    if pump is None or quantities.scenario.pump_mw == 0:
        return None
    plant_hk = {plant.name: _first_slope(plant) * plant.head_factor for plant in plants}
    if pump.hk_mw_per_m3s is None:
        passed = way_down(system, pump.to_plant, pump.from_plant) or []
        hk = sum((plant_hk[name] for name in passed), np.zeros(len(hours)))
    else:
        place = place / "hk_mw_per_m3s"
        hk = quantities.required(pump.hk_mw_per_m3s, place, hours)
        if (hk <= 0).any():
            place.refuse(f"is not above 0 {first_hour(hk <= 0, hours)[1]}; give the MW that 1 m3/s generates")
    lift_m3s_per_mw = pump.round_trip_efficiency / np.where(hk > 0, hk, np.nan)

    best_hk = _best_way_down(system, plant_hk, pump.from_plant).get(pump.to_plant, np.zeros(len(hours)))
    gains = lift_m3s_per_mw * best_hk > 1 + 1e-9
    if gains.any():
        index, when = first_hour(gains, hours)
        place.refuse(
            f"the pump makes energy {when}: 1 MWh lifts water that generates "
            f"{lift_m3s_per_mw[index] * best_hk[index]:.3f} MWh on its way down. Give an hk_mw_per_m3s of "
            f"at least {pump.round_trip_efficiency * np.nanmax(best_hk) + 5e-5:.4f}, or a lower efficiency"
        )
    return PumpInputs(
        from_plant=pump.from_plant,
        to_plant=pump.to_plant,
        size_mw=quantities.scenario.pump_mw,
        min_load=pump.min_load,
        round_trip_efficiency=pump.round_trip_efficiency,
        lift_m3s_per_mw=lift_m3s_per_mw,
    )


def _first_slope(plant: PlantInputs) -> float:
    flow_m3s, power_mw = plant.power_curve[1] if len(plant.power_curve) > 1 else (0.0, 0.0)
    return power_mw / flow_m3s if flow_m3s else 0.0


def _best_way_down(system: System, plant_hk: dict[str, Hourly], bottom: str) -> dict[str, Hourly]:
    """For each plant that drains to `bottom`, the most MW per m3/s on any route, spillways included."""
    try:
        order = upstream_first(system)
    except CycleError:
        return {}
    best = {bottom: np.zeros_like(plant_hk[bottom])} if bottom in plant_hk else {}
    for name in reversed(order):
        plant = system.plants[name]
        routes = [best[plant.spill_to]] if plant.spill_to in best else []
        if plant.downstream in best and (plant.power_curve or plant.spill_to is None):
            routes.append(best[plant.downstream] + plant_hk[name])
        if routes:
            best[name] = np.max(routes, axis=0)
    return best
