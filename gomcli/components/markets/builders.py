"""Day-ahead trade, and the ties that carry it."""

from itertools import pairwise

import numpy as np

from gomcli.components.common.balances import ENERGY_TRADE, HELD_INWARD, HELD_OUTWARD, NET_EXPORT, SUPPLY
from gomcli.components.markets.inputs import MarketInputs
from gomcli.components.markets.results import EXPORT, IMPORT, SCHEDULED
from gomcli.declared import Column
from gomcli.model.node import Expression, NodeModel, Role, Scale
from gomcli.model.registry import Phase, builder
from gomcli.model.tree import Floats


@builder(
    Phase.DECIDE,
    r"0 \le X_m \le X^{max}_m, \quad 0 \le Y_m \le Y^{max}_m, \quad N_m \mathrel{+}= X_m - Y_m",
    r"\text{energy trade} \mathrel{+}= (\pi_m - \omega_m) X_m - (\pi_m + \omega_m) Y_m"
    r" - \sum_k \delta_{mk} (X_{mk} + Y_{mk})",
    unit="MW, US$",
)
def day_ahead_trade(node: NodeModel) -> None:
    r"""Exports and imports are one decision an hour for all scenarios. In a window, today's were fixed
    yesterday. With a `depth`, each is the sum of steps $k$, whose prices are worse by $\delta$."""
    for market in node.inputs.markets:
        exports = _trade(node, EXPORT, market, market.export_limit_mw)
        imports = _trade(node, IMPORT, market, market.import_limit_mw)
        node.add(NET_EXPORT, exports - imports, market.name)
        node.add(SUPPLY, imports - exports, market.zone)
        price, wheeling = market.price_usd_per_mwh, market.wheeling_usd_per_mwh
        node.add(ENERGY_TRADE, node.times(price - wheeling, exports) - node.times(price + wheeling, imports))
        node.sizes.append(Scale(0.0, float(np.abs(price).mean()), 0.0))


def _trade(node: NodeModel, column: Column, market: MarketInputs, limit_mw: Floats) -> Expression:
    least_mw, most_mw = np.zeros_like(limit_mw), limit_mw.copy()
    if node.window:
        fixed_mw = node.window.scheduled(column, market.name)
        least_mw[: len(fixed_mw)] = most_mw[: len(fixed_mw)] = fixed_mw
        node.add(SCHEDULED[column], node.given(least_mw), market.name)
    role = Role.LEAST if column is IMPORT else Role.HELD  # so that nothing is bought only to be sold again
    for (from_mw, worse_usd_per_mwh), (to_mw, _) in pairwise([(0.0, 0.0), *market.depth, (np.inf, 0.0)]):
        low_mw, high_mw = (np.clip(mw, from_mw, to_mw) - from_mw for mw in (least_mw, most_mw))
        step = node.variable(column, market.name, low=low_mw, high=high_mw, shared=True, role=role)
        node.add(ENERGY_TRADE, -worse_usd_per_mwh * step)
    return node.total(column, market.name)


@builder(
    Phase.CLOSE,
    r"N_m + x^u + x^s \le X^{max}_m",
    r"-N_m + x^d \le Y^{max}_m",
    unit="MW",
)
def tie_limits(node: NodeModel) -> None:
    """The net flow on a tie, real-time trade included, leaves room for the reserves sold over it."""
    for market in node.inputs.markets:
        name, flow = market.name, node.total(NET_EXPORT, market.name)
        outward, inward = node.total(HELD_OUTWARD, name), node.total(HELD_INWARD, name)
        others = flow + outward + inward - node.total(EXPORT, name) + node.total(IMPORT, name)
        if node.parts(others):  # on a tie that carries nothing else, the bounds on trade are enough
            node.require("export_tie", flow + outward <= node.given(market.export_limit_mw), name)
            node.require("import_tie", inward - flow <= node.given(market.import_limit_mw), name)
