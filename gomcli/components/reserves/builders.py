"""Reserves: what is required, sold and charged."""

from gomcli.components.common.balances import (
    AGC_ROOM,
    GENERATION,
    HELD_INWARD,
    HELD_OUTWARD,
    RESERVE_CHARGE,
    RESERVE_SALES,
    ROOM,
    SHARES,
    SHORTFALL,
    WAYS,
)
from gomcli.components.reserves.results import MISSING, SALE
from gomcli.model.node import NodeModel
from gomcli.model.registry import Condition, Phase, builder


@builder(
    Phase.DECIDE,
    r"0 \le x^u, x^d, x^s \le \text{their limits}",
    r"\text{reserve sales} = \rho^u x^u + \rho^d x^d + \rho^s x^s",
    unit="MW, US$",
    when=Condition(
        "where `reserves.sold_over` is set", lambda node: node.inputs.reserves.sold_over is not None
    ),
)
def reserve_sales(node: NodeModel) -> None:
    """Spare capacity is sold as regulation up, regulation down and spinning reserve, over one tie."""
    reserves = node.inputs.reserves
    for product, column in SALE.items():
        sale = node.variable(column, high=reserves.max_sale_mw(product))
        node.add(HELD_INWARD if product == "regulation_down" else HELD_OUTWARD, sale, reserves.sold_over)
        node.add(RESERVE_SALES, node.times(reserves.price_usd_per_mw(product), sale))


@builder(
    Phase.CLOSE,
    r"\sum_{AGC} U_j + r^u + z^u \ge R + x^u",
    r"\sum_j U_j + r^u + f^u + z^u \ge R + x^u + F^u + K + x^s",
    r"\sum_{AGC} D_j + r^d + z^d \ge R + x^d",
    r"\sum_j D_j + r^d + f^d + z^d \ge R + x^d + F^d",
    r"K = \gamma \cdot \text{generation}, \quad \text{shortfall} \mathrel{-}= c^{reserve} (z^u + z^d)",
    unit="MW, US$",
)
def reserve_requirements(node: NodeModel) -> None:
    """Regulation needs AGC; following and contingency reserves may sit on any plant or generator that holds
    reserves. These four rows have the same optimum as reserve variables for each plant. Reserves are held,
    not deployed. The generation is that of plants, generators, delivered wind and fixed sources."""
    reserves, required_mw = node.inputs.reserves, node.inputs.reserves.requirements_mw
    for way in WAYS:
        missing = node.variable(MISSING[way])
        regulation = node.given(required_mw[f"regulation_{way}"]) + node.total(SALE[f"regulation_{way}"])
        others = node.given(required_mw[f"following_{way}"])
        if way == "up":
            others += reserves.contingency_share * node.total(GENERATION) + node.total(SALE["spinning"])
        node.require(f"agc_{way}", node.total(AGC_ROOM[way]) + missing >= regulation)
        node.require(f"all_{way}", node.total(ROOM[way]) + missing >= regulation + others)
        node.add(SHORTFALL, -node.inputs.reserve_shortfall_usd_per_mw * missing)


@builder(
    Phase.CLOSE,
    r"\text{reserve charge} = -(\rho^u + \rho^d) R - \rho^s (F^u + F^d)",
    r"\text{reserve charge} \mathrel{+}= \rho \min(\text{shares}, \text{requirement})"
    r" \quad \text{for each product, under charge: plants}",
    unit="US$",
)
def reserve_charge(node: NodeModel) -> None:
    """The required reserves are charged at market prices. This is bookkeeping, not cash. Under
    `reserves.charge: plants`, what others than plants and generators hold of them comes off the charge."""
    reserves = node.inputs.reserves
    for product, required_mw in reserves.requirements_mw.items():
        price, charged, shares = (
            reserves.price_usd_per_mw(product),
            node.given(required_mw),
            node.total(SHARES[product]),
        )
        if reserves.charge == "plants" and reserves.required and node.parts(shares):
            exempt = node.variable(f"uncharged_{product}", high=required_mw)
            node.require(f"uncharged_{product}", exempt <= shares)
            node.require(f"all_uncharged_{product}", exempt >= shares, where=price < 0)
            charged -= exempt
        node.add(RESERVE_CHARGE, node.times(-price, charged))
