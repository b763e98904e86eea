"""Supply meets demand."""

from gomcli.model.node import NodeModel
from gomcli.model.registry import Phase, builder


@builder(
    Phase.CLOSE,
    r"\sum_j P_j + W + G + z^{unserved} = L + \sum_m N_m + p + z^{surplus}",
    r"\text{shortfall} \mathrel{-}= c^{energy} (z^{unserved} + z^{surplus})",
    unit="MW, US$",
)
def energy_balance(node: NodeModel) -> None:
    """Wind and fixed generation must be taken. The dual of this row is the marginal energy price."""
    inputs = node.inputs
    unserved, surplus = node.variable("unserved_mw"), node.variable("surplus_mw")
    net_load = node.given(inputs.load_mw - inputs.wind_mw - inputs.fixed_generation_mw)
    node.require("energy_balance", node.total("supply_mw") + unserved - surplus == net_load)
    node.add("shortfall", -inputs.energy_shortfall_usd_per_mwh * (unserved + surplus))
