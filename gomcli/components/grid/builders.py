"""Supply meets demand."""

from gomcli.components.common.balances import GENERATION, SHORTFALL, SUPPLY
from gomcli.components.grid.results import FIXED, LOAD, PRICE, SURPLUS, UNSERVED
from gomcli.model.node import NodeModel
from gomcli.model.registry import Phase, builder


@builder(Phase.DECIDE, r"\text{supply}_z \mathrel{+}= G_z - L_z", unit="MW")
def load_and_fixed_generation(node: NodeModel) -> None:
    """Each zone has its load, and generation that must be taken. A system without zones is one zone."""
    for bus in node.inputs.buses:
        load, fixed = node.given(bus.load_mw), node.given(bus.fixed_generation_mw)
        node.add(LOAD, load, bus.name)
        node.add(FIXED, fixed, bus.name)
        node.add(SUPPLY, fixed - load, bus.name)
        node.add(GENERATION, fixed)


@builder(
    Phase.CLOSE,
    r"\text{supply}_z + z^{unserved}_z - z^{surplus}_z = 0",
    r"\text{shortfall} \mathrel{-}= c^{energy} (z^{unserved}_z + z^{surplus}_z)",
    unit="MW, US$",
)
def energy_balance(node: NodeModel) -> None:
    """All that a zone is given, it uses. The dual of this row is its marginal energy price."""
    for bus in node.inputs.buses:
        unserved, surplus = node.variable(UNSERVED, bus.name), node.variable(SURPLUS, bus.name)
        balanced = node.total(SUPPLY, bus.name) + unserved - surplus == 0
        node.require("energy_balance", balanced, bus.name, prices={PRICE: 1.0})
        node.add(SHORTFALL, -node.inputs.energy_shortfall_usd_per_mwh * (unserved + surplus))
