"""The reserves' hourly requirements, prices and limits."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gomcli.components.reserves.requirements import Requirements
from gomcli.components.wind.inputs import wind_keys
from gomcli.declared import saved
from gomcli.inputs.reading import Reading
from gomcli.inputs.records import Hourly

SOLD = ("regulation_up", "regulation_down", "spinning")


@dataclass(frozen=True, kw_only=True)
class ReserveInputs:
    sold_over: str | None = saved("The market that buys reserves.")
    charge: str = saved("Whose share of the requirement is charged.")
    contingency_share: float = saved("The share of generation held as contingency reserve.")
    required: bool = saved("Whether the system holds reserves of its own.", True)
    backing_hours: float = saved("Hours of water behind a plant's upward reserve.", 0.0)

    regulation_mw: Hourly = saved("Regulation required, both up and down.")
    following_up_mw: Hourly = saved("Following reserve required upward.")
    following_down_mw: Hourly = saved("The same downward.")
    regulation_up_price_usd_per_mw: Hourly = saved("The price of regulation up.")
    regulation_down_price_usd_per_mw: Hourly = saved("The price of regulation down.")
    spinning_price_usd_per_mw: Hourly = saved("The price of spinning and following reserve.")
    regulation_up_max_sale_mw: Hourly = saved("The limit on its sale; infinite where only the tie limits it.")
    regulation_down_max_sale_mw: Hourly = saved("Likewise.")
    spinning_max_sale_mw: Hourly = saved("Likewise.")

    @property
    def requirements_mw(self) -> dict[str, Hourly]:
        return {
            "regulation_up": self.regulation_mw,
            "regulation_down": self.regulation_mw,
            "following_up": self.following_up_mw,
            "following_down": self.following_down_mw,
        }

    def price_usd_per_mw(self, product: str) -> Hourly:
        return getattr(self, f"{product if product in SOLD else 'spinning'}_price_usd_per_mw")

    def max_sale_mw(self, product: str) -> Hourly:
        return getattr(self, f"{product}_max_sale_mw")


@dataclass(frozen=True, kw_only=True)
class ReservesInputs:
    reserves: ReserveInputs = saved("The reserves.")


def derive(reading: Reading) -> ReservesInputs:
    keys, nothing_mw = reading.block("reserves"), np.zeros(len(reading.hours))
    reserves = keys.record
    products: dict[str, Any] = {}
    for product in SOLD:
        products[f"{product}_price_usd_per_mw"] = (keys / "price_usd_per_mw").price(product)
        products[f"{product}_max_sale_mw"] = (
            (keys / "max_sale_mw").size(product) if reserves.sold_over else nothing_mw
        )
    regulation_mw, up_mw, down_mw = _requirements(reading) if reserves.required else (nothing_mw,) * 3
    return ReservesInputs(
        reserves=ReserveInputs(
            sold_over=reserves.sold_over,
            charge=reserves.charge,
            contingency_share=reserves.rules.contingency_share * reserves.required,
            required=reserves.required,
            backing_hours=reserves.backing_hours,
            regulation_mw=regulation_mw,
            following_up_mw=up_mw,
            following_down_mw=down_mw,
            **products,
        )
    )


def _requirements(reading: Reading) -> tuple[Hourly, Hourly, Hourly]:
    rules, run, wind = reading.system.reserves.rules, reading.period.run, wind_keys(reading)
    requirements = Requirements(reading.period.data, rules)
    regulation_mw = requirements.regulation_mw(reading.load_mw)[run]
    up_mw, down_mw = requirements.following_mw(reading.load_mw, rules.following_load_share)
    if wind and reading.scenario.case >= 2:
        regulation_mw = regulation_mw + wind.size("regulation_mw")
        wind_mw = reading.capacity_factor * reading.derived["wind_capacity_mw"]
        for_rises_mw, for_falls_mw = requirements.following_mw(wind_mw, rules.following_wind_share)
        up_mw, down_mw = np.hypot(up_mw, for_falls_mw), np.hypot(down_mw, for_rises_mw)
    return regulation_mw, up_mw[run], down_mw[run]
