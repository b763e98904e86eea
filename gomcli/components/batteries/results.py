"""What the batteries did, and what it cost."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gomcli.components.common.balances import SHARES, SUPPLY
from gomcli.components.common.hours import Flow, Hours, Provider, Store, hours_with, total
from gomcli.declared import Table, Term
from gomcli.inputs.records import Hourly

BATTERIES = Table("batteries", label="battery")
CHARGE = BATTERIES.column("charge_mw", "What it takes from the grid.")
DISCHARGE = BATTERIES.column("discharge_mw", "What it gives back.")
ENERGY = BATTERIES.column("energy_mwh", "What it holds at the end of the hour.")
VALUE = BATTERIES.column("energy_value_usd_per_mwh", "What one more MWh in it then would earn.")
HELD = {product: BATTERIES.column(f"{product}_mw", "Its share of this reserve.") for product in SHARES}

REFERENCE = Table("reference_batteries", label="battery", members="batteries", rolling=True)
REFERENCE_ENERGY = REFERENCE.column("energy_mwh", "The Case 2 run's energy.")
REFERENCE_VALUE = REFERENCE.column("energy_value_usd_per_mwh", "Its value.")

WEAR = Term("wear", "The wear of batteries.", label="Battery wear")


def flows(saved: Hours) -> Iterator[Flow]:
    for index, battery in enumerate(saved.inputs.batteries):
        yield Flow(SUPPLY, battery.zone, saved[DISCHARGE][index], "Battery discharge")
        yield Flow(SUPPLY, battery.zone, -saved[CHARGE][index], "Battery charge")


def providers(saved: Hours) -> Iterator[Provider]:
    for index, name in enumerate(saved.names("batteries")):
        yield Provider.with_shares(
            name, "battery", {product: saved[held][index] for product, held in HELD.items()}
        )


def stores(saved: Hours) -> Iterator[Store]:
    for index, one in enumerate(saved.inputs.batteries):
        yield Store(one.name, one.energy_mwh, one.start_mwh, saved[ENERGY][index], saved[VALUE][index])


def money(saved: Hours) -> Iterator[tuple[Term, str, Hourly]]:
    for battery, discharge_mw in zip(saved.inputs.batteries, saved[DISCHARGE], strict=True):
        yield WEAR, "batteries", -battery.wear_usd_per_mwh * discharge_mw


def closing_usd(saved: Hours) -> float:
    if not saved.rolling:
        return 0.0
    return total(saved[REFERENCE_VALUE][:, -1] * (saved[ENERGY] - saved[REFERENCE_ENERGY])[:, -1])


SUMMARY = {
    "batteries": "For each `battery`: `charge_mwh`, `discharge_mwh`, and `hours_both_ways`, in which it does "
    "both.",
}


def figures(saved: Hours) -> dict[str, Any]:
    batteries = [
        {
            "battery": name,
            "charge_mwh": total(charge_mw),
            "discharge_mwh": total(discharge_mw),
            "hours_both_ways": hours_with(np.minimum(charge_mw, discharge_mw)),
        }
        for name, charge_mw, discharge_mw in zip(
            saved.names("batteries"), saved[CHARGE], saved[DISCHARGE], strict=True
        )
    ]
    return {"batteries": batteries} if batteries else {}
