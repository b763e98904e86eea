"""Who holds the reserves. The model fixes only the totals, so they are shared out after the solve.

The pump keeps its solved shares. The other needs are met in turn, each by the eligible plants in
proportion to the room that they have left: regulation (AGC plants only), contingency, spinning sales,
then following. What the plants cannot hold is listed under the provider `shortfall`.
"""

import numpy as np

from gomcli.inputs.records import Inputs
from gomcli.results.tidy import Array, Columns, stack


def providers(inputs: Inputs) -> dict[str, list[str]]:
    """The labels of the reserves table. `kind` tells the pump from a plant that is named `pump`."""
    names = [plant.name for plant in inputs.plants]
    others = ["pump", "shortfall"]
    return {"provider": names + others, "kind": ["plant"] * len(names) + others}


def share_reserves(inputs: Inputs, hourly: Columns, power_mw: Array) -> tuple[dict[str, list[str]], Columns]:
    required, hours = inputs.reserves, len(inputs.time)
    room_up_mw = np.maximum(stack(inputs.plants, "capacity_mw", hours) - power_mw, 0)
    room_down_mw = np.maximum(power_mw - stack(inputs.plants, "floor_mw", hours), 0)
    needs = {
        "regulation_up_mw": (room_up_mw, required.regulation_mw + hourly["regulation_up_sale_mw"]),
        "regulation_down_mw": (room_down_mw, required.regulation_mw + hourly["regulation_down_sale_mw"]),
        "contingency_mw": (room_up_mw, hourly["contingency_mw"]),
        "spinning_sale_mw": (room_up_mw, hourly["spinning_sale_mw"]),
        "following_up_mw": (room_up_mw, required.following_up_mw),
        "following_down_mw": (room_down_mw, required.following_down_mw),
    }
    agc = stack(inputs.plants, "agc", hours)
    columns = {}
    for product, (room_mw, need_mw) in needs.items():
        pump_mw = hourly.get(f"pump_{product}", np.zeros(hours))
        left_mw = np.maximum(need_mw - pump_mw, 0)
        eligible_mw = room_mw * agc if product.startswith("regulation") else room_mw
        available_mw = eligible_mw.sum(axis=0)
        held_mw = np.minimum(left_mw, available_mw)
        plants_mw = eligible_mw * np.divide(held_mw, available_mw, out=np.zeros(hours), where=held_mw > 0)
        room_mw -= plants_mw
        columns[product] = np.vstack([plants_mw, pump_mw, left_mw - held_mw])
    return providers(inputs), columns
