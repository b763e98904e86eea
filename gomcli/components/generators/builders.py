"""The generators' output."""

import numpy as np

from gomcli.components.common.balances import GENERATION, SUPPLY
from gomcli.components.common.building import limit_change, offer_room
from gomcli.components.generators.results import GENERATION_COST, POWER
from gomcli.model.node import NodeModel, Role, Scale
from gomcli.model.registry import Phase, builder


@builder(
    Phase.DECIDE,
    r"F_g \le P_g \le C_g, \quad |P_g - P_g^{before}| \le \Delta^P_g",
    r"\text{generation cost} = -\sum_g c_g P_g",
    unit="MW, US$",
)
def generator_output(node: NodeModel) -> None:
    """A generator runs between its floor and its capacity, and may hold reserves as a plant does."""
    for generator in node.inputs.generators:
        name, floor_mw, capacity_mw = generator.name, generator.floor_mw, generator.capacity_mw
        power = node.variable(POWER, name, low=floor_mw, high=capacity_mw, role=Role.STEADY)
        node.add(SUPPLY, power, generator.zone)
        node.add(GENERATION, power)
        node.add(GENERATION_COST, node.times(-generator.cost_usd_per_mwh, power))
        against = "a sudden change in its capacity_mw or min_mw"
        limit_change(node, POWER, name, ("ramp_mw_per_h",) * 2, (generator.ramp_mw_per_h,) * 2, against)
        if generator.reserves != "none":
            up, down = node.given(capacity_mw) - power, power - node.given(floor_mw)
            offer_room(node, up, down, generator.reserves == "regulation")
        # A rarely used peaker's cost says little about the size of a system that trades.
        price = 0.0 if node.inputs.markets else float(np.abs(generator.cost_usd_per_mwh).mean())
        node.sizes.append(Scale(float(capacity_mw.max()), price, 0.0))
