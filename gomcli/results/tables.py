"""The tidy result tables, made from what the solver left."""

import numpy as np
import pandas as pd

from gomcli.inputs.records import Inputs, PlantInputs
from gomcli.results.operation import Operation
from gomcli.results.reserve_shares import share_reserves
from gomcli.results.tidy import Array, Columns, stack, stack_columns, tidy

_SYSTEM_COLUMNS = (
    *("energy_price_usd_per_mwh", "real_time_export_mw", "real_time_import_mw"),
    *("regulation_up_sale_mw", "regulation_down_sale_mw", "spinning_sale_mw"),
    *("unserved_mw", "surplus_mw", "reserve_up_shortfall_mw", "reserve_down_shortfall_mw"),
    *("pump_regulation_up_mw", "pump_regulation_down_mw", "pump_following_up_mw", "pump_following_down_mw"),
    *("pump_on", "pump_mw"),
)
_PLANT_COLUMNS = ("storage_hm3", "turbine_m3s", "spill_m3s", "power_mw", "water_value_usd_per_hm3")
_ROUNDING = 1e-9
_SOLVER_NOISE_M3S = 1e-5


def result_tables(inputs: Inputs, operation: Operation) -> dict[str, pd.DataFrame]:
    time, hours = inputs.time, len(inputs.time)
    system = _without_rounding_noise({name: operation.system[name] for name in _SYSTEM_COLUMNS})
    plants = _without_rounding_noise(stack_columns(operation.plants, _PLANT_COLUMNS, hours))
    markets = _without_rounding_noise(stack_columns(operation.markets, ("export_mw", "import_mw"), hours))

    hydro_mw = plants["power_mw"].sum(axis=0)
    day_ahead_mw = (markets["export_mw"] - markets["import_mw"]).sum(axis=0)
    generation_mw = hydro_mw + inputs.wind_mw + inputs.fixed_generation_mw
    hourly = {
        "load_mw": inputs.load_mw,
        "wind_mw": inputs.wind_mw,
        "fixed_generation_mw": inputs.fixed_generation_mw,
        "hydro_mw": hydro_mw,
        "net_export_mw": day_ahead_mw + system["real_time_export_mw"] - system["real_time_import_mw"],
        "contingency_mw": inputs.reserves.contingency_share * generation_mw,
        **system,
        "pump_m3s": system["pump_mw"] * (inputs.pump.lift_m3s_per_mw if inputs.pump else 0.0),
    }
    markets["price_usd_per_mwh"] = stack(inputs.markets, "price_usd_per_mwh", hours)
    return {
        "hourly": tidy(time, {}, hourly),
        "plants": tidy(time, {"plant": [p.name for p in inputs.plants]}, _plant_columns(inputs, plants)),
        "markets": tidy(time, {"market": [m.name for m in inputs.markets]}, markets),
        "reserves": tidy(time, *share_reserves(inputs, hourly, plants["power_mw"])),
    }


def _without_rounding_noise(columns: Columns) -> Columns:
    return {name: np.where(np.abs(values) < _ROUNDING, 0.0, values) for name, values in columns.items()}


def _plant_columns(inputs: Inputs, solved: Columns) -> Columns:
    """Water that the power does not need becomes spill, unless spill would take it somewhere else."""
    forebay_m = np.full_like(solved["storage_hm3"], np.nan)
    unused_m3s = solved["turbine_m3s"].copy()
    for index, plant in enumerate(inputs.plants):
        unused_m3s[index] -= _needed_flow_m3s(plant, solved["power_mw"][index])
        if plant.storage_curve:
            levels_m, storages_hm3 = np.transpose(plant.storage_curve)
            forebay_m[index] = np.interp(solved["storage_hm3"][index], storages_hm3, levels_m)
    unused_m3s[unused_m3s < _SOLVER_NOISE_M3S] = 0.0
    same_route = np.array([[plant.spill_to == plant.downstream] for plant in inputs.plants])
    restated_m3s = np.where(same_route, unused_m3s, 0.0)
    return {
        "storage_hm3": solved["storage_hm3"],
        "forebay_m": forebay_m,
        "turbine_m3s": solved["turbine_m3s"] - restated_m3s,
        "spill_m3s": solved["spill_m3s"] + restated_m3s,
        "wasted_m3s": unused_m3s - restated_m3s,
        "power_mw": solved["power_mw"],
        "water_value_usd_per_hm3": solved["water_value_usd_per_hm3"],
    }


def _needed_flow_m3s(plant: PlantInputs, power_mw: Array) -> Array:
    flows_m3s, powers_mw = np.transpose(plant.power_curve)
    rising = slice(int(powers_mw.argmax()) + 1)
    scale = plant.availability * plant.head_factor
    unscaled_mw = np.divide(power_mw, scale, out=np.zeros_like(power_mw), where=scale > 0)
    return plant.availability * np.interp(unscaled_mw, powers_mw[rising], flows_m3s[rising])
