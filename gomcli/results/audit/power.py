"""Generation, the energy balance, the ties and the pump's load."""

import numpy as np

from gomcli.results.arrays import RunArrays
from gomcli.results.audit.verdict import Audit
from gomcli.results.tidy import Array


def check(audit: Audit, saved: RunArrays) -> None:
    _generation(audit, saved)
    _balance(audit, saved)
    _ties(audit, saved)
    _pump(audit, saved)


def _generation(audit: Audit, saved: RunArrays) -> None:
    names, power_mw = saved.plant_names, saved.plants["power_mw"]
    limits_mw = saved.plant_input("floor_mw"), saved.plant_input("capacity_mw")
    audit.within("generation limits", "the power", "MW", power_mw, *limits_mw, names)
    useful_m3s = saved.plants["turbine_m3s"] - saved.plants["wasted_m3s"]
    curve_mw = np.empty_like(power_mw)
    for index, plant in enumerate(saved.inputs.plants):
        in_service = plant.availability
        unscaled_m3s = np.divide(
            useful_m3s[index], in_service, out=np.zeros(saved.hours), where=in_service > 0
        )
        flows_m3s, powers_mw = zip(*plant.power_curve, strict=True)
        curve_mw[index] = in_service * plant.head_factor * np.interp(unscaled_m3s, flows_m3s, powers_mw)
    # Equality, since water that makes no power has been restated as spill or marked as wasted.
    audit.equal("power curve", "the power", "MW", power_mw, curve_mw, names)


def _balance(audit: Audit, saved: RunArrays) -> None:
    inputs, hourly = saved.inputs, saved.hourly
    hydro_mw = saved.plants["power_mw"].sum(axis=0)
    net_export_mw = (saved.markets["export_mw"] - saved.markets["import_mw"]).sum(axis=0) + _real_time_mw(
        saved
    )
    supply_mw = hydro_mw + inputs.wind_mw + inputs.fixed_generation_mw + hourly["unserved_mw"]
    demand_mw = inputs.load_mw + net_export_mw + hourly["pump_mw"] + hourly["surplus_mw"]
    audit.equal("energy balance", "the supply", "MW", supply_mw, demand_mw)
    for column in ("unserved_mw", "surplus_mw", "reserve_up_shortfall_mw", "reserve_down_shortfall_mw"):
        audit.within("shortfall signs", column, "MW", hourly[column], 0)
    restated = {
        "load_mw": inputs.load_mw,
        "wind_mw": inputs.wind_mw,
        "fixed_generation_mw": inputs.fixed_generation_mw,
        "hydro_mw": hydro_mw,
        "net_export_mw": net_export_mw,
    }
    for column, right_mw in restated.items():
        audit.equal("restated columns", column, "MW", hourly[column], right_mw)
    prices = saved.markets["price_usd_per_mwh"], saved.market_input("price_usd_per_mwh")
    audit.equal("restated columns", "the price", "$/MWh", *prices, saved.market_names)


def _real_time_mw(saved: RunArrays) -> Array:
    return saved.hourly["real_time_export_mw"] - saved.hourly["real_time_import_mw"]


def _ties(audit: Audit, saved: RunArrays) -> None:
    names, hourly, real_time = saved.market_names, saved.hourly, saved.inputs.real_time
    export_mw, import_mw = saved.markets["export_mw"], saved.markets["import_mw"]
    out_mw, in_mw = saved.market_input("export_limit_mw"), saved.market_input("import_limit_mw")
    audit.within("tie limits", "the export", "MW", export_mw, 0, out_mw, names)
    audit.within("tie limits", "the import", "MW", import_mw, 0, in_mw, names)
    for way in ("export", "import"):
        limit_mw = getattr(real_time, f"{way}_limit_mw") if real_time else 0
        audit.within(
            "real-time limits", f"the real-time {way}", "MW", hourly[f"real_time_{way}_mw"], 0, limit_mw
        )
    net_mw = export_mw - import_mw
    if real_time is not None:
        net_mw[names.index(real_time.market)] += _real_time_mw(saved)
        audit.within("tie limits", "the net export", "MW", net_mw, -in_mw, out_mw, names)
    if saved.inputs.reserves.sold_over is not None:
        tie = names.index(saved.inputs.reserves.sold_over)
        up_mw = net_mw[tie] + hourly["regulation_up_sale_mw"] + hourly["spinning_sale_mw"]
        down_mw = hourly["regulation_down_sale_mw"] - net_mw[tie]
        audit.within("tie room for reserves", "net export with reserve sales", "MW", up_mw, high=out_mw[tie])
        audit.within("tie room for reserves", "net import with reserve sales", "MW", down_mw, high=in_mw[tie])


def _pump(audit: Audit, saved: RunArrays) -> None:
    pump, hourly, required = saved.inputs.pump, saved.hourly, saved.inputs.reserves
    size_mw, min_load = (pump.size_mw, pump.min_load) if pump else (0.0, 0.0)
    load_mw, on = hourly["pump_mw"], hourly["pump_on"]
    audit.equal("integer pump states", "pump_on", "", on, (on > 0.5) & (pump is not None))
    least_mw, most_mw = min_load * size_mw * on, size_mw * on
    audit.within("pump load", "the pump's load", "MW", load_mw, least_mw, most_mw)

    up_mw, down_mw = hourly["pump_regulation_up_mw"], hourly["pump_regulation_down_mw"]
    limits_mw = {
        "regulation_up": np.minimum(required.regulation_mw, load_mw - least_mw),
        "regulation_down": np.minimum(required.regulation_mw, most_mw - load_mw),
        "following_up": np.minimum(required.following_up_mw, load_mw - up_mw),
        "following_down": np.minimum(required.following_down_mw, size_mw - load_mw - down_mw),
    }
    for product, limit_mw in limits_mw.items():
        audit.within("pump reserves", f"pump_{product}_mw", "MW", hourly[f"pump_{product}_mw"], 0, limit_mw)
