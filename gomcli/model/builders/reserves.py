"""Reserves: what is required, sold and charged."""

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
    tie = [market.name for market in node.inputs.markets].index(str(reserves.sold_over))
    up = node.variable("regulation_up_sale_mw", high=reserves.regulation_up_max_sale_mw)
    down = node.variable("regulation_down_sale_mw", high=reserves.regulation_down_max_sale_mw)
    spinning = node.variable("spinning_sale_mw", high=reserves.spinning_max_sale_mw)
    node.add("held_outward_mw", up + spinning, tie)
    node.add("held_inward_mw", down, tie)
    node.add("reserve_sales", node.times(reserves.regulation_up_price_usd_per_mw, up))
    node.add("reserve_sales", node.times(reserves.regulation_down_price_usd_per_mw, down))
    node.add("reserve_sales", node.times(reserves.spinning_price_usd_per_mw, spinning))


@builder(
    Phase.CLOSE,
    r"\sum_{AGC} (C_j - P_j) + r^u + z^u \ge R + x^u",
    r"\sum_j (C_j - P_j) + r^u + f^u + z^u \ge R + x^u + F^u + K + x^s",
    r"\sum_{AGC} (P_j - F_j) + r^d + z^d \ge R + x^d",
    r"\sum_j (P_j - F_j) + r^d + f^d + z^d \ge R + x^d + F^d",
    r"K = \gamma \, (\sum_j P_j + W + G), \quad \text{shortfall} \mathrel{-}= c^{reserve} (z^u + z^d)",
    unit="MW, US$",
)
def reserve_requirements(node: NodeModel) -> None:
    """Regulation needs AGC; following and contingency reserves may sit on any plant. These four rows have
    the same optimum as reserve variables for each plant. Reserves are held, not deployed."""
    inputs, reserves = node.inputs, node.inputs.reserves
    short_up, short_down = (
        node.variable("reserve_up_shortfall_mw"),
        node.variable("reserve_down_shortfall_mw"),
    )
    regulation = node.given(reserves.regulation_mw)
    agc_up = regulation + node.total("regulation_up_sale_mw")
    agc_down = regulation + node.total("regulation_down_sale_mw")
    generation = node.total("generation_mw") + node.given(inputs.wind_mw + inputs.fixed_generation_mw)
    spinning = reserves.contingency_share * generation + node.total("spinning_sale_mw")
    all_up = agc_up + node.given(reserves.following_up_mw) + spinning
    all_down = agc_down + node.given(reserves.following_down_mw)

    node.require("agc_up", node.total("agc_room_up_mw") + short_up >= agc_up)
    node.require("all_up", node.total("room_up_mw") + short_up >= all_up)
    node.require("agc_down", node.total("agc_room_down_mw") + short_down >= agc_down)
    node.require("all_down", node.total("room_down_mw") + short_down >= all_down)
    node.add("shortfall", -inputs.reserve_shortfall_usd_per_mw * (short_up + short_down))


@builder(Phase.DECIDE, r"\text{reserve charge} = -(\rho^u + \rho^d) R - \rho^s (F^u + F^d)", unit="US$")
def reserve_charge(node: NodeModel) -> None:
    """The required reserves are charged at market prices. This is bookkeeping, not cash."""
    reserves = node.inputs.reserves
    regulation_price = reserves.regulation_up_price_usd_per_mw + reserves.regulation_down_price_usd_per_mw
    following_mw = reserves.following_up_mw + reserves.following_down_mw
    charge_usd = regulation_price * reserves.regulation_mw + reserves.spinning_price_usd_per_mw * following_mw
    node.add("reserve_charge", node.given(-charge_usd))
