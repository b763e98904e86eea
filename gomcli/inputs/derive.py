"""From a system and a scenario to the hourly inputs of the model."""

from typing import Any

import numpy as np
import pandas as pd

from gomcli.config.limits import LARGEST_NUMBER
from gomcli.config.problems import Place, dotted
from gomcli.config.quantity import Quantity
from gomcli.config.system import System
from gomcli.inputs.period import Period
from gomcli.inputs.plants import derive_plant
from gomcli.inputs.pump import derive_pump
from gomcli.inputs.quantities import Quantities, check_range, first_hour
from gomcli.inputs.real_time import derive_real_time
from gomcli.inputs.records import Hourly, Inputs, MarketInputs, ReserveInputs
from gomcli.inputs.requirements import Requirements
from gomcli.inputs.shortfall import shortfall_prices
from gomcli.tables import Use


class Derivation:
    """Problems go to the places' findings; the inputs mean something only when there are none."""

    def __init__(self, system: System, place: Place, period: Period, quantities: Quantities) -> None:
        self.system, self.place, self.period, self.quantities = system, place, period, quantities
        self.scenario = quantities.scenario
        self.hours = period.hours
        self.largest_price_usd = 0.0

        # These two span all the data.
        self.load_mw = self._over_all_data(system.load_mw, place / "load_mw", "mw", low=0)
        _warn_of_zero_load(self.load_mw, period.data, place / "load_mw")
        self.capacity_factor = np.zeros(len(period.data))
        self.wind = system.wind if self.scenario.wind_penetration > 0 else None
        self.wind_capacity_mw = 0.0
        if self.wind:
            factor_place = place / "wind" / "capacity_factor"
            self.capacity_factor = self._over_all_data(
                self.wind.capacity_factor, factor_place, "fraction", 0, 1
            )
            self.wind_capacity_mw = self.wind.reference_peak_mw * self.scenario.wind_penetration / 100

    def inputs(self) -> Inputs:
        system, place, run = self.system, self.place, self.period.run
        fixed_mw = np.zeros(len(self.hours))
        for name, quantity in system.fixed_generation_mw.items():
            fixed_mw += self.quantities.required(
                quantity, place / "fixed_generation_mw" / name, self.hours, "mw"
            )
        markets, reserves = self._markets(), self._reserves()
        plants = tuple(
            derive_plant(name, plant, place / "plants" / name, self.hours, self.quantities)
            for name, plant in system.plants.items()
        )
        energy_usd, reserve_usd = shortfall_prices(
            system.shortfall, self.largest_price_usd, place / "shortfall"
        )
        return Inputs(
            timezone=system.timezone,
            time=self.hours,
            wind_capacity_mw=self.wind_capacity_mw,
            energy_shortfall_usd_per_mwh=energy_usd,
            reserve_shortfall_usd_per_mw=reserve_usd,
            load_mw=self.load_mw[run].copy(),
            wind_mw=self.capacity_factor[run] * self.wind_capacity_mw,
            fixed_generation_mw=fixed_mw,
            plants=plants,
            markets=markets,
            reserves=reserves,
            pump=derive_pump(system, plants, place / "pump", self.hours, self.quantities),
            real_time=derive_real_time(
                system.real_time, markets, place / "real_time", self.hours, self.quantities
            ),
        )

    def _over_all_data(
        self,
        quantity: Quantity,
        place: Place,
        use: Use,
        low: float = -LARGEST_NUMBER,
        high: float = LARGEST_NUMBER,
    ) -> Hourly:
        """Whole within the run. Outside it, gaps are NaN, but a wrong value would still reach the result."""
        values = np.full(len(self.period.data), np.nan)
        if len(self.hours) < len(values):
            values = self.quantities.available(quantity, place, self.period.data, use)
        values[self.period.run] = self.quantities.required(quantity, place, self.hours, use, -np.inf, np.inf)
        check_range(values, self.period.data, place, low, high)
        known = ~np.isnan(values)
        gaps = ~known & np.logical_or.accumulate(known) & np.logical_or.accumulate(known[::-1])[::-1]
        if gaps.any() and not place.findings.problems:
            when = first_hour(gaps, self.period.data)[1]
            place.findings.note(
                f"{dotted(place.keys)} has no value {when}, outside the run; "
                "what is taken over all the data leaves those hours out."
            )
        return values

    def _price(self, quantity: Quantity, place: Place) -> Hourly:
        prices = self._over_all_data(quantity, place, "usd")
        self.largest_price_usd = max(self.largest_price_usd, float(np.nan_to_num(np.abs(prices)).max()))
        return prices[self.period.run].copy()

    def _size(self, quantity: Quantity | None, place: Place, use: Use = "mw") -> Hourly:
        return self.quantities.size(quantity, place, self.hours, use)

    def _markets(self) -> tuple[MarketInputs, ...]:
        discount = np.zeros(len(self.hours))
        if self.wind:
            place = self.place / "wind" / "price_discount"
            discount = self.quantities.required(self.wind.price_discount, place, self.hours, "fraction", 0, 1)
        markets = []
        for name, market in self.system.markets.items():
            place = self.place / "markets" / name
            price = self._price(market.price_usd_per_mwh, place / "price_usd_per_mwh")
            markets.append(
                MarketInputs(
                    name=name,
                    price_usd_per_mwh=price
                    - discount * self.capacity_factor[self.period.run] * np.abs(price),
                    wheeling_usd_per_mwh=self._size(
                        market.wheeling_usd_per_mwh, place / "wheeling_usd_per_mwh", "usd"
                    ),
                    export_limit_mw=self._size(market.export_limit_mw, place / "export_limit_mw"),
                    import_limit_mw=self._size(market.import_limit_mw, place / "import_limit_mw"),
                )
            )
        return tuple(markets)

    def _requirements(self) -> tuple[Hourly, Hourly, Hourly]:
        rules, run = self.system.reserves.rules, self.period.run
        requirements = Requirements(self.period.data, rules)
        regulation_mw = requirements.regulation_mw(self.load_mw)[run]
        up_mw, down_mw = requirements.following_mw(self.load_mw, rules.following_load_share)
        if self.wind and self.scenario.case >= 2:
            regulation_mw = regulation_mw + self._size(
                self.wind.regulation_mw, self.place / "wind" / "regulation_mw"
            )
            wind_mw = self.capacity_factor * self.wind_capacity_mw
            for_rises_mw, for_falls_mw = requirements.following_mw(wind_mw, rules.following_wind_share)
            up_mw, down_mw = np.hypot(up_mw, for_falls_mw), np.hypot(down_mw, for_rises_mw)
        return regulation_mw, up_mw[run], down_mw[run]

    def _reserves(self) -> ReserveInputs:
        reserves, place = self.system.reserves, self.place / "reserves"
        products: dict[str, Any] = {}
        for product, price in reserves.price_usd_per_mw:
            products[f"{product}_price_usd_per_mw"] = self._price(price, place / "price_usd_per_mw" / product)
            products[f"{product}_max_sale_mw"] = (
                self._size(getattr(reserves.max_sale_mw, product), place / "max_sale_mw" / product)
                if reserves.sold_over
                else np.zeros(len(self.hours))
            )
        regulation_mw, following_up_mw, following_down_mw = self._requirements()
        return ReserveInputs(
            sold_over=reserves.sold_over,
            charge=reserves.charge,
            contingency_share=reserves.rules.contingency_share,
            regulation_mw=regulation_mw,
            following_up_mw=following_up_mw,
            following_down_mw=following_down_mw,
            **products,
        )


def _warn_of_zero_load(load_mw: Hourly, hours: pd.DatetimeIndex, place: Place) -> None:
    """Operators write 0 for a lost reading, and the jump sets a month's following reserve at that hour."""
    zero = load_mw == 0
    if zero.any() and 20 * zero.sum() < (load_mw > 0).sum():
        place.warn(
            f"is 0 {first_hour(zero, hours)[1]}, which raises the following reserve; if 0 stands for no "
            "value, add `missing: [0]` to its table's options"
        )
