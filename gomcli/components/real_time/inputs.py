"""The limits and price factors of real-time trade."""

from dataclasses import dataclass

import numpy as np

from gomcli.declared import saved
from gomcli.inputs.quantities import first_hour
from gomcli.inputs.reading import Block, Reading
from gomcli.inputs.records import Hourly


@dataclass(frozen=True, kw_only=True)
class TradeInputs:
    market: str = saved("The market whose tie and price it uses.")
    settlement: str = saved("Who gets the real-time price.", "single_price")
    export_limit_mw: Hourly = saved("The limit on real-time sales.")
    import_limit_mw: Hourly = saved("The limit on real-time purchases.")
    price_factor_over: Hourly = saved("The price factor at the extreme surplus of wind.")
    price_factor_under: Hourly = saved("The same at the extreme lack.")
    extreme_over_mw: Hourly = saved("The size of that surplus.")
    extreme_under_mw: Hourly = saved("The size of that lack.")


@dataclass(frozen=True, kw_only=True)
class RealTimeInputs:
    real_time: TradeInputs | None = saved("Real-time trade, in Cases 3 and 4.", prefix="real_time_")


def derive(reading: Reading) -> RealTimeInputs:
    keys = reading.block("real_time")
    ties = [tie for tie in reading.derived["markets"] if keys.record and tie.name == keys.record.market]
    if not ties or reading.scenario.case < 3:
        return RealTimeInputs(real_time=None)
    limited = keys.record.export_limit_mw is not None
    factor_over, extreme_over_mw = _side(keys, "over")
    factor_under, extreme_under_mw = _side(keys, "under")
    trade = TradeInputs(
        market=keys.record.market,
        settlement=keys.record.settlement,
        export_limit_mw=keys.size("export_limit_mw") if limited else ties[0].export_limit_mw,
        import_limit_mw=keys.size("import_limit_mw"),
        price_factor_over=factor_over,
        price_factor_under=factor_under,
        extreme_over_mw=extreme_over_mw,
        extreme_under_mw=extreme_under_mw,
    )
    return RealTimeInputs(real_time=trade)


def _side(keys: Block, side: str) -> tuple[Hourly, Hourly]:
    """The price factor, and the size of the error at which it is reached, which is safe to divide by."""
    factor_key, extreme_key, hours = f"price_factor_{side}", f"extreme_{side}_mw", keys.reading.hours
    if getattr(keys.record, extreme_key) is None or keys.reading.scenario.wind_penetration == 0:
        return np.ones(len(hours)), np.ones(len(hours))  # the price never moves
    factor, extreme_mw = keys.series(factor_key), np.abs(keys.series(extreme_key))
    if (undefined := (extreme_mw == 0) & (factor != 1)).any():
        (keys.place / extreme_key).refuse(
            f"is 0 {first_hour(undefined, hours)[1]}; give the error at which {factor_key} is reached"
        )
    return factor, np.where(extreme_mw == 0, 1.0, extreme_mw)
