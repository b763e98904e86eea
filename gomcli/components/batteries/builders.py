"""A battery's energy and reserves."""

import numpy as np

from gomcli.components.batteries.results import (
    CHARGE,
    DISCHARGE,
    ENERGY,
    HELD,
    REFERENCE_ENERGY,
    REFERENCE_VALUE,
    VALUE,
    WEAR,
)
from gomcli.components.common.balances import SUPPLY
from gomcli.components.common.building import aim_at_reference, aimed_limits, copy_reference, offer_shares
from gomcli.model.node import NodeModel, Role, Scale
from gomcli.model.registry import SHORT_TERM, Phase, builder

_LEAST_VALUE_USD_PER_MWH = 1e-3


@builder(
    Phase.DECIDE,
    r"e = e^{before} + \eta c - d, \quad 0 \le e \le E, \quad c + d \le M",
    r"\text{wear} \mathrel{-}= c^{wear} d",
    unit="MW, MWh, US$",
)
def battery_energy(node: NodeModel) -> None:
    """A battery starts at its `start_share`, and in Cases 1 and 2 ends there too."""
    for battery in node.inputs.batteries:
        name, size_mw, leaf = battery.name, battery.power_mw, node.tree.is_leaf
        low, high = np.zeros(node.tree.size), np.full(node.tree.size, battery.energy_mwh)
        if node.window:
            low, high = aimed_limits(node, ENERGY, name, low, high)
        else:
            low[leaf] = high[leaf] = battery.start_mwh
        energy = node.variable(ENERGY, name, low=low, high=high, role=Role.FOLLOWS)
        charge, discharge = (
            node.variable(c, name, high=size_mw, role=Role.LEAST | Role.STEADY) for c in (CHARGE, DISCHARGE)
        )
        stored = (
            node.earlier(ENERGY, name, battery.start_mwh) + battery.round_trip_efficiency * charge - discharge
        )
        node.require("battery_energy", stored - energy == 0, name, prices={VALUE: 1.0})
        node.require("battery_power", charge + discharge <= size_mw, name)
        node.add(SUPPLY, discharge - charge, battery.zone)
        node.add(WEAR, -battery.wear_usd_per_mwh * discharge)
        node.sizes.append(Scale(size_mw, 0.0, 0.0))


@builder(
    Phase.LIMIT,
    r"r^u + f^u \le M - d + c, \quad \tau (r^u + f^u) \le e",
    r"r^d + f^d \le M + d - c, \quad \tau \eta (r^d + f^d) \le E - e",
    unit="MW",
)
def battery_reserves(node: NodeModel) -> None:
    r"""Its reserves need room in its power, and energy for `reserve_hours` $\tau$. Regulation can stand in
    for following, so one that regulates has shares of both only where they are charged apart."""
    for battery in node.inputs.batteries:
        if battery.reserves == "none":
            continue
        name, hours, regulates = battery.name, battery.reserve_hours, battery.reserves == "regulation"
        follows = not regulates or node.inputs.reserves.charge == "plants"
        shares = {
            product: node.variable(column, name, where=regulates if "regulation" in product else follows)
            for product, column in HELD.items()
        }
        offer_shares(node, shares)
        up, down = (shares[f"regulation_{way}"] + shares[f"following_{way}"] for way in ("up", "down"))
        output, energy = node.total(DISCHARGE, name) - node.total(CHARGE, name), node.total(ENERGY, name)
        node.require("battery_up", up + output <= battery.power_mw, name)
        node.require("battery_down", down - output <= battery.power_mw, name)
        # What the energy earns as backing within the hour is no part of its value at the end of it.
        node.require("battery_backs_up", hours * up - energy <= 0, name, prices={VALUE: 1.0})
        filled = hours * battery.round_trip_efficiency * down + energy
        node.require("battery_backs_down", filled <= battery.energy_mwh, name, prices={VALUE: -1.0})


@builder(
    Phase.LIMIT,
    r"e - e^{aim} = e^+ - e^- \quad \text{in each scenario's last hour}",
    unit="MWh",
    when=SHORT_TERM,
)
def battery_aim(node: NodeModel) -> None:
    """A window aims at the Case 2 run's energy, and prices a miss as `window_aim` does for water."""
    names = [battery.name for battery in node.inputs.batteries]
    aim_at_reference(node, ENERGY, VALUE, names, 1.0, _LEAST_VALUE_USD_PER_MWH)
    copy_reference(node, {ENERGY: REFERENCE_ENERGY, VALUE: REFERENCE_VALUE}, names)
