"""The variable-speed pump."""

import numpy as np

from gomcli.model.node import NodeModel, Role
from gomcli.model.registry import Condition, Phase, builder


@builder(
    Phase.DECIDE,
    r"r^u \le p - \mu M u, \quad r^d \le M u - p, \quad u \in \{0, 1\}",
    r"r^u + f^u \le p, \quad r^d + f^d \le M u + \min(F^d, M)(1 - u) - p",
    r"0 \le r^u \le R, \quad 0 \le r^d \le R u, \quad 0 \le f^u \le F^u, \quad 0 \le f^d \le F^d",
    unit="MW",
    when=Condition("where `pump_mw` is above 0", lambda node: node.inputs.pump is not None),
)
def pump_station(node: NodeModel) -> None:
    r"""The pump lifts $\ell p$ m3/s. It regulates only while it runs, at its minimum load or above, and holds
    following reserves whether it runs or not. The terms in $u$ on the second and third lines change no
    whole-number solution; they bring the relaxation closer to it. After today, a window relaxes $u$."""
    pump, reserves = node.inputs.pump, node.inputs.reserves
    assert pump is not None
    size_mw = pump.size_mw
    load = node.variable("pump_mw", high=size_mw, role=Role.STEADY)
    on = node.variable("pump_on", high=1.0, binary=node.tree.is_trunk)
    regulation_up = node.variable("pump_regulation_up_mw", high=reserves.regulation_mw)
    regulation_down = node.variable("pump_regulation_down_mw", high=reserves.regulation_mw)
    following_up = node.variable("pump_following_up_mw", high=reserves.following_up_mw)
    following_down = node.variable("pump_following_down_mw", high=reserves.following_down_mw)

    idle_room = node.times(np.minimum(reserves.following_down_mw, size_mw), 1 - on)
    node.require("pump_min_load", regulation_up <= load - pump.min_load * size_mw * on)
    node.require("pump_max_load", regulation_down <= size_mw * on - load)
    node.require("pump_up", regulation_up + following_up <= load)
    node.require("pump_down", regulation_down + following_down <= size_mw * on + idle_room - load)
    node.require(
        "pump_regulates",
        regulation_down <= node.times(reserves.regulation_mw, on),
        where=reserves.regulation_mw < size_mw * (1 - pump.min_load),
    )

    lifted = node.times(pump.lift_m3s_per_mw, load)
    node.add("net_inflow_m3s", lifted, node.plant_index(pump.to_plant))
    node.add("net_inflow_m3s", -lifted, node.plant_index(pump.from_plant))
    node.add("supply_mw", -load)
    node.add("agc_room_up_mw", regulation_up)
    node.add("agc_room_down_mw", regulation_down)
    node.add("room_up_mw", regulation_up + following_up)
    node.add("room_down_mw", regulation_down + following_down)


@builder(
    Phase.LIMIT,
    r"\text{reserve charge} \mathrel{+}= \rho^u r^u + \rho^d r^d + \rho^s (f^u + f^d)",
    unit="US$",
    when=Condition(
        "with a pump, under `reserves.charge: plants`",
        lambda node: node.inputs.pump is not None and node.inputs.reserves.charge == "plants",
    ),
)
def uncharged_pump_reserves(node: NodeModel) -> None:
    """Only the plants' reserves are charged, so the pump's shares come off the charge."""
    reserves = node.inputs.reserves
    for share, price in (
        ("pump_regulation_up_mw", reserves.regulation_up_price_usd_per_mw),
        ("pump_regulation_down_mw", reserves.regulation_down_price_usd_per_mw),
        ("pump_following_up_mw", reserves.spinning_price_usd_per_mw),
        ("pump_following_down_mw", reserves.spinning_price_usd_per_mw),
    ):
        node.add("reserve_charge", node.times(price, node.total(share)))
