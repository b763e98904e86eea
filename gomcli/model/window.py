"""One day's model in Cases 3 and 4: today as it is, and the next days under each scenario."""

from dataclasses import dataclass

import numpy as np

from gomcli.inputs.records import Inputs
from gomcli.model.assemble import assemble
from gomcli.model.layout import Model
from gomcli.model.tree import Floats, WindowTerms, fan, inputs_on
from gomcli.scenarios.fans import DayFans

# A broken band costs this many times the most that water is worth anywhere in the Case 2 run.
_BAND_PENALTY_FACTOR = 3.0
# Water that Case 2 spills is worth 0. With no margin on it, a window could empty the reservoir for nothing.
_LEAST_VALUE_SHARE = 0.01
_LEAST_VALUE_USD_PER_HM3 = 1.0


@dataclass(frozen=True)
class Steering:
    """What the windows take from the Case 2 run. Arrays are (plants, hours)."""

    storage_hm3: Floats
    water_value_usd_per_hm3: Floats
    target_penalty: float | None  # None makes its storage a hard target

    def margin_usd_per_hm3(self, hour: int) -> Floats | None:
        if self.target_penalty is None:
            return None
        size = np.abs(self.water_value_usd_per_hm3)
        least = max(_LEAST_VALUE_SHARE * size.mean(axis=1).max(), _LEAST_VALUE_USD_PER_HM3)
        return self.target_penalty * np.maximum(size[:, hour], least)


@dataclass(frozen=True)
class Handover:
    """What yesterday leaves to today. Trades are (markets, today's hours)."""

    storage_hm3: Floats
    export_mw: Floats
    import_mw: Floats
    expected_wind_mw: Floats  # the mean of the scenarios under which they were scheduled


def window_model(
    inputs: Inputs, steering: Steering, handover: Handover, today: range, later: range, fans: DayFans
) -> Model:
    load, wind = fans.load, fans.wind
    tree = fan(today, later, np.outer(wind.probability, load.probability).ravel())
    later_load_mw = np.tile(load.values_mw, (len(wind.probability), 1))
    later_wind_mw = np.repeat(wind.values_mw, len(load.probability), axis=0)
    load_mw, wind_mw, expected_wind_mw = (
        np.concatenate([known, ahead.ravel()])
        for known, ahead in (
            (inputs.load_mw[today], later_load_mw),
            (inputs.wind_mw[today], later_wind_mw),
            (
                handover.expected_wind_mw,
                np.broadcast_to(wind.probability @ wind.values_mw, later_wind_mw.shape),
            ),
        )
    )
    at_nodes, last_hour = inputs_on(tree, inputs, load_mw, wind_mw), tree.hour[-1]
    dearest_usd_per_hm3 = np.abs(steering.water_value_usd_per_hm3).max()
    terms = WindowTerms(
        start_storage_hm3=handover.storage_hm3,
        aim_storage_hm3=steering.storage_hm3[:, last_hour],
        aim_value_usd_per_hm3=steering.water_value_usd_per_hm3[:, last_hour],
        aim_margin_usd_per_hm3=steering.margin_usd_per_hm3(last_hour),
        band_penalty_usd_per_hm3=_BAND_PENALTY_FACTOR * max(dearest_usd_per_hm3, _LEAST_VALUE_USD_PER_HM3),
        scheduled_export_mw=handover.export_mw,
        scheduled_import_mw=handover.import_mw,
        real_time_price_usd_per_mwh=real_time_price(at_nodes, wind_mw - expected_wind_mw),
    )
    return assemble(tree, at_nodes, terms)


def real_time_price(inputs: Inputs, wind_error_mw: Floats) -> Floats | None:
    """The day-ahead price, moved by a factor that grows with the wind's error up to the extreme error."""
    real_time = inputs.real_time
    if real_time is None:
        return None
    (price,) = (market.price_usd_per_mwh for market in inputs.markets if market.name == real_time.market)
    over = wind_error_mw > 0
    extreme_mw = np.where(over, real_time.extreme_over_mw, real_time.extreme_under_mw)
    factor = np.where(over, real_time.price_factor_over, real_time.price_factor_under)
    reach = np.minimum(np.abs(wind_error_mw) / np.maximum(extreme_mw, 1e-9), 1.0)
    return price + reach * (factor - 1) * np.abs(price)
