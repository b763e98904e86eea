"""Reads a solved model's hourly decisions and objective terms."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.model.layout import Model
from gomcli.model.node import TERMS
from gomcli.model.program import Floats
from gomcli.solve.solution import Solution

Columns: TypeAlias = dict[str, Floats]

_SYSTEM = (
    "unserved_mw",
    "surplus_mw",
    "reserve_up_shortfall_mw",
    "reserve_down_shortfall_mw",
    "regulation_up_sale_mw",
    "regulation_down_sale_mw",
    "spinning_sale_mw",
    "pump_mw",
    "pump_on",
    "pump_regulation_up_mw",
    "pump_regulation_down_mw",
    "pump_following_up_mw",
    "pump_following_down_mw",
    "real_time_export_mw",
    "real_time_import_mw",
)
_PLANT = ("storage_hm3", "turbine_m3s", "spill_m3s", "power_mw")
MARKET_COLUMNS = ("export_mw", "import_mw")


@dataclass(frozen=True)
class Decisions:
    system: Columns
    plants: tuple[Columns, ...]
    markets: tuple[Columns, ...]
    terms_usd: dict[str, float]


def trunk_decisions(model: Model, solution: Solution) -> Decisions:
    """What happens on the trunk of the tree: the whole of a long-term run, or today in a window."""
    x = np.clip(solution.x, model.program.low, model.program.high)
    inputs, trunk = model.node.inputs, model.node.tree.is_trunk

    def read(names: tuple[str, ...], owner: int | None = None) -> Columns:
        return {name: model.values(x, name, owner)[trunk] for name in names}

    system = read(_SYSTEM)
    system["energy_price_usd_per_mwh"] = solution.duals[model.rows_of("energy_balance")[trunk]]
    plants = tuple(read(_PLANT, index) for index in range(len(inputs.plants)))
    for index, plant in enumerate(plants):
        # Inflow stands on the right side of its row with a minus sign, so the dual is a gain.
        value_usd_per_m3s_hour = solution.duals[model.rows_of("water_balance", index)[trunk]]
        plant["water_value_usd_per_hm3"] = value_usd_per_m3s_hour / HM3_PER_M3S_HOUR
    markets = tuple(read(MARKET_COLUMNS, index) for index in range(len(inputs.markets)))
    return Decisions(system, plants, markets, {term: float(usd.sum()) for term, usd in read(TERMS).items()})
