"""Variable-speed pumps."""

import numpy as np

from gomcli.components.common.balances import INFLOW, STOPPED, SUPPLY
from gomcli.components.common.building import offer_shares
from gomcli.components.pumps.inputs import PumpInputs
from gomcli.components.pumps.results import HELD, LIFTED, LOAD, ON, START_COST
from gomcli.model.node import Expression, NodeModel, Role, Scale
from gomcli.model.registry import Phase, builder


@builder(
    Phase.DECIDE,
    r"r^u \le p - \mu M u, \quad r^d \le M u - p, \quad u \in \{0, 1\}",
    r"r^u + f^u \le p, \quad r^d + f^d \le M u + \min(F^d, M)(1 - u) - p",
    r"0 \le r^u \le R, \quad 0 \le r^d \le R u, \quad 0 \le f^u \le F^u, \quad 0 \le f^d \le F^d",
    r"\text{start cost} \mathrel{-}= c^{start} \max(u - u^{before}, 0)",
    r"s_{to} \ge u \quad \text{where it is reversible}",
    unit="MW, US$",
)
def pump_station(node: NodeModel) -> None:
    r"""A pump lifts $\ell p$ m3/s. It regulates only while it runs, at its minimum load or above, and holds
    following reserves whether it runs or not. The terms in $u$ on the second and third lines change no
    whole-number solution; they bring the relaxation closer to it. After today, a window relaxes $u$."""
    reversible: dict[str, list[Expression]] = {}
    for pump in node.inputs.stations:
        name = pump.name
        load = node.variable(LOAD, name, high=pump.size_mw, role=Role.LEAST | Role.STEADY)
        on = node.variable(ON, name, high=1.0, binary=node.tree.is_trunk)
        _hold_reserves(node, pump, load, on)
        lifted = node.times(pump.lift_m3s_per_mw, load)
        node.add(LIFTED, lifted, name)
        node.add(INFLOW, lifted, pump.to_plant)
        node.add(INFLOW, -lifted, pump.from_plant)
        node.add(SUPPLY, -load, pump.zone)
        node.sizes.append(Scale(0.0, 0.0, pump.size_mw))
        if pump.start_cost_usd:
            start = node.variable("pump_start", name, high=1.0)
            node.require("pump_start", start >= on - node.earlier(ON, name, before_run=0.0), name)
            node.add(START_COST, -pump.start_cost_usd * start)
        if pump.reversible:
            reversible.setdefault(pump.to_plant, []).append(on)
    for plant, states in reversible.items():
        node.add(STOPPED, _any_of(node, plant, states), plant)


def _any_of(node: NodeModel, plant: str, states: list[Expression]) -> Expression:
    if len(states) == 1:
        return states[0]
    any_on = node.variable("any_pump_on", plant, high=1.0)
    for on in states:
        node.require("any_pump_on", any_on >= on, plant)
    return any_on


def _hold_reserves(node: NodeModel, pump: PumpInputs, load: Expression, on: Expression) -> None:
    name, size_mw, reserves = pump.name, pump.size_mw, node.inputs.reserves
    most_mw = (
        reserves.requirements_mw
        if reserves.required
        else dict.fromkeys(HELD, np.full(node.tree.size, size_mw))
    )
    shares = {product: node.variable(column, name, high=most_mw[product]) for product, column in HELD.items()}
    offer_shares(node, shares)
    up, down = shares["regulation_up"], shares["regulation_down"]
    idle_room = node.times(np.minimum(most_mw["following_down"], size_mw), 1 - on)
    node.require("pump_min_load", up <= load - pump.min_load * size_mw * on, name)
    node.require("pump_max_load", down <= size_mw * on - load, name)
    node.require("pump_up", up + shares["following_up"] <= load, name)
    node.require("pump_down", down + shares["following_down"] <= size_mw * on + idle_room - load, name)
    tighter = most_mw["regulation_down"] < size_mw * (1 - pump.min_load)
    node.require("pump_regulates", down <= node.times(most_mw["regulation_down"], on), name, where=tighter)
