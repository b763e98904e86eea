"""What the pumps did. The candidate's columns are in the hourly table."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from gomcli.components.common.balances import INFLOW, SHARES, STOPPED, SUPPLY
from gomcli.components.common.hours import Flow, Hours, Provider, hours_with, total
from gomcli.components.plants.results import POWER, SPILL
from gomcli.components.pumps.inputs import PumpInputs
from gomcli.declared import Table, Term
from gomcli.inputs.records import Hourly

PUMPS = Table("pumps", label="pump", unnamed=True)
ON = PUMPS.column("pump_on", "1 while the pump runs, else 0.")
LOAD = PUMPS.column("pump_mw", "Its load.")
LIFTED = PUMPS.column("pump_m3s", "What it lifts.")
HELD = {product: PUMPS.column(f"pump_{product}_mw", "Its share of this reserve.") for product in SHARES}

START_COST = Term("start_cost", "The cost of starting pumps.", label="Pump starts")


def flows(saved: Hours) -> Iterator[Flow]:
    for pump in saved.inputs.stations:
        load_mw = saved.of(LOAD, pump.name)
        yield Flow(SUPPLY, pump.zone, -load_mw, "Existing pumps" if pump.name else "Pump")
        yield Flow(INFLOW, pump.to_plant, load_mw * pump.lift_m3s_per_mw)
        yield Flow(INFLOW, pump.from_plant, -load_mw * pump.lift_m3s_per_mw)
        if pump.reversible:
            yield Flow(STOPPED, pump.to_plant, saved.of(ON, pump.name).round())


def providers(saved: Hours) -> Iterator[Provider]:
    for name in (*saved.names("pumps"), None):
        shares_mw = {product: saved.of(column, name) for product, column in HELD.items()}
        yield Provider.with_shares(name or "pump", "existing pump" if name else "pump", shares_mw)


def _starts(saved: Hours, pump: PumpInputs) -> Hourly:
    return np.diff(saved.of(ON, pump.name), prepend=0).clip(0)


def money(saved: Hours) -> Iterator[tuple[Term, str, Hourly]]:
    for pump in saved.inputs.stations:
        if pump.start_cost_usd:
            part = "existing_pumps" if pump.name else "pump"
            yield START_COST, part, -pump.start_cost_usd * _starts(saved, pump)


def _use(saved: Hours, pump: PumpInputs | None) -> dict[str, Any]:
    load_mw = saved.of(LOAD, pump.name if pump else None)
    return {
        "pump_mwh": total(load_mw),
        "pump_hours": hours_with(load_mw),
        "pump_starts": round(_starts(saved, pump).sum()) if pump else 0,
        "pump_while_generating_hours": hours_with(np.minimum(load_mw, saved.of(POWER, pump.to_plant)))
        if pump
        else 0,
    }


SUMMARY = {
    "pump_mwh": "The load of the candidate pump.",
    "pump_hours": "The hours in which it has a load.",
    "pump_starts": "How often it starts.",
    "pump_while_generating_hours": "The hours in which the plant that it fills generates too.",
    "pumps": "For each existing `pump`: `pump_mwh`, `pump_hours`, `pump_starts` and "
    "`pump_while_generating_hours`.",
}


def warnings(saved: Hours, summary: Mapping[str, Any]) -> Iterator[str]:
    plants = {plant.name: plant for plant in saved.inputs.plants}
    for pump in saved.inputs.stations:
        plant = plants[pump.to_plant]
        free_m3s = saved.of(SPILL, plant.name) - np.maximum(plant.min_spill_m3s, plant.min_outflow_m3s)
        if hours := hours_with(np.minimum(saved.of(LOAD, pump.name), free_m3s * plant.best_mw_per_m3s)):
            which = f"the pump {pump.name}" if pump.name else "the pump"
            yield (
                f"In {hours:,} of {saved.hours:,} hours, {which} lifts water into {plant.name} while that "
                "plant spills. It then serves to use up power or to hold reserve, and not to store energy."
            )


def figures(saved: Hours) -> dict[str, Any]:
    existing = [{"pump": pump.name, **_use(saved, pump)} for pump in saved.inputs.pumps]
    return _use(saved, saved.inputs.pump) | ({"pumps": existing} if existing else {})
