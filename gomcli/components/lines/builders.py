"""Flows between zones."""

from gomcli.components.common.balances import SUPPLY
from gomcli.components.lines.results import FORWARD, REVERSE
from gomcli.model.node import NodeModel, Role
from gomcli.model.registry import Phase, builder


@builder(
    Phase.DECIDE,
    r"0 \le T^+ \le T^{+max}, \quad 0 \le T^- \le T^{-max}",
    r"\text{supply}_{to} \mathrel{+}= (1 - \lambda) T^+ - T^-, \quad"
    r" \text{supply}_{from} \mathrel{+}= (1 - \lambda) T^- - T^+",
    unit="MW",
)
def line_flows(node: NodeModel) -> None:
    r"""A line carries energy either way, and loses the share $\lambda$ of what is sent."""
    for line in node.inputs.lines:
        forward = node.variable(FORWARD, line.name, high=line.limit_mw, role=Role.LEAST)
        reverse = node.variable(REVERSE, line.name, high=line.reverse_limit_mw, role=Role.LEAST)
        node.add(SUPPLY, (1 - line.loss_share) * forward - reverse, line.to_zone)
        node.add(SUPPLY, (1 - line.loss_share) * reverse - forward, line.from_zone)
