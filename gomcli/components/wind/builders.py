"""Wind, and its curtailment."""

from gomcli.components.common.balances import GENERATION, SUPPLY
from gomcli.components.wind.results import CURTAILED, CURTAILMENT, EXPECTED, WIND
from gomcli.model.node import NodeModel, Role
from gomcli.model.registry import Phase, builder


@builder(
    Phase.DECIDE,
    r"\text{supply} \mathrel{+}= W_f - W^{cut}_f, \quad 0 \le W^{cut}_f \le W_f",
    r"\text{curtailment} = -c^{cut} \sum_f W^{cut}_f",
    unit="MW, US$",
)
def wind_output(node: NodeModel) -> None:
    """Each farm's wind must be taken, unless `curtailment_usd_per_mwh` lets it be curtailed."""
    for site in node.inputs.sites:
        delivered = node.given(site.wind_mw)
        node.add(WIND, delivered, site.name)
        if (cost := node.inputs.curtailment_usd_per_mwh) is not None:
            curtailed = node.variable(CURTAILED, site.name, high=site.wind_mw, role=Role.LEAST)
            node.add(CURTAILMENT, node.times(-cost, curtailed))
            delivered = delivered - curtailed
        node.add(SUPPLY, delivered, site.zone)
        node.add(GENERATION, delivered)
    if node.window:
        node.add(EXPECTED, node.given(node.window.expected_wind_mw))
