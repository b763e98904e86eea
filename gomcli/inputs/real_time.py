"""The limits and price factors of real-time trade."""

import numpy as np
import pandas as pd

from gomcli.config.problems import Place
from gomcli.config.system import RealTime
from gomcli.inputs.quantities import Quantities, first_hour
from gomcli.inputs.records import Hourly, MarketInputs, RealTimeInputs


def derive_real_time(
    real_time: RealTime | None,
    markets: tuple[MarketInputs, ...],
    place: Place,
    hours: pd.DatetimeIndex,
    quantities: Quantities,
) -> RealTimeInputs | None:
    tie = next((market for market in markets if real_time and market.name == real_time.market), None)
    if real_time is None or tie is None or quantities.scenario.case < 3:
        return None
    export_limit_mw = tie.export_limit_mw
    if real_time.export_limit_mw is not None:
        export_limit_mw = quantities.size(real_time.export_limit_mw, place / "export_limit_mw", hours, "mw")
    factor_over, extreme_over_mw = _side(real_time, "over", place, hours, quantities)
    factor_under, extreme_under_mw = _side(real_time, "under", place, hours, quantities)
    return RealTimeInputs(
        market=real_time.market,
        export_limit_mw=export_limit_mw,
        import_limit_mw=quantities.size(real_time.import_limit_mw, place / "import_limit_mw", hours, "mw"),
        price_factor_over=factor_over,
        price_factor_under=factor_under,
        extreme_over_mw=extreme_over_mw,
        extreme_under_mw=extreme_under_mw,
        settlement=real_time.settlement,
    )


def _side(
    real_time: RealTime, side: str, place: Place, hours: pd.DatetimeIndex, quantities: Quantities
) -> tuple[Hourly, Hourly]:
    """The price factor, and the size of the error at which it is reached, which is safe to divide by."""
    factor_key, extreme_key = f"price_factor_{side}", f"extreme_{side}_mw"
    extreme = getattr(real_time, extreme_key)
    if extreme is None or quantities.scenario.wind_penetration == 0:  # the price never moves
        return np.ones(len(hours)), np.ones(len(hours))
    factor = quantities.required(getattr(real_time, factor_key), place / factor_key, hours)
    extreme_mw = np.abs(quantities.required(extreme, place / extreme_key, hours, "mw"))
    if (undefined := (extreme_mw == 0) & (factor != 1)).any():
        (place / extreme_key).refuse(
            f"is 0 {first_hour(undefined, hours)[1]}; give the error at which {factor_key} is reached"
        )
    return factor, np.where(extreme_mw == 0, 1.0, extreme_mw)
