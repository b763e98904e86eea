"""The markets' hourly prices and limits."""

from dataclasses import dataclass

import numpy as np

from gomcli.components.wind.inputs import wind_keys
from gomcli.declared import saved
from gomcli.inputs.reading import Block, Reading
from gomcli.inputs.records import Hourly


@dataclass(frozen=True, kw_only=True)
class MarketInputs:
    name: str = saved("The market's name.")
    zone: str | None = saved("Its zone.", None)
    depth: tuple[tuple[float, float], ...] = saved("(MW, $/MWh): how the price worsens with the volume.", ())
    price_usd_per_mwh: Hourly = saved("The day-ahead price, after the wind's discount.")
    wheeling_usd_per_mwh: Hourly = saved("The charge on trade either way.")
    export_limit_mw: Hourly = saved("The limit on sales.")
    import_limit_mw: Hourly = saved("The limit on purchases.")


@dataclass(frozen=True, kw_only=True)
class MarketsInputs:
    markets: tuple[MarketInputs, ...] = saved("The markets.", label="market")

    def market(self, name: str | None) -> MarketInputs:
        return next(market for market in self.markets if market.name == name)


def derive(reading: Reading) -> MarketsInputs:
    wind = wind_keys(reading)
    discount = (wind.series("price_discount", 0, 1) if wind else 0) * reading.capacity_factor[
        reading.period.run
    ]
    return MarketsInputs(
        markets=tuple(_market(name, keys, discount) for name, keys in reading.block("markets").members())
    )


def _market(name: str, keys: Block, discount: Hourly) -> MarketInputs:
    price, depth = keys.price("price_usd_per_mwh"), keys.record.depth
    limits_mw = keys.size("export_limit_mw"), keys.size("import_limit_mw")
    if depth and depth[0][0] >= np.max(limits_mw) > 0:
        (keys.place / "depth").warn(
            f"has no effect, because the tie never carries more than {depth[0][0]:g} MW"
        )
    return MarketInputs(
        name=name,
        zone=keys.record.zone,
        depth=depth,
        price_usd_per_mwh=price - discount * np.abs(price),
        wheeling_usd_per_mwh=keys.size("wheeling_usd_per_mwh"),
        export_limit_mw=limits_mw[0],
        import_limit_mw=limits_mw[1],
    )
