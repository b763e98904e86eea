"""Where a cost of uncertainty arises: by month, and by cause."""

from collections.abc import Mapping

import numpy as np

from gomcli.economics.compare_inputs import Candidate
from gomcli.economics.compare_intervals import water_values_usd_per_hm3
from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.results.arrays import RunArrays
from gomcli.results.money import hourly_parts_usd
from gomcli.results.tables.tidy import Array, local_days


def by_month_usd(
    plus: Candidate, minus: Candidate, daily_terms_usd: Mapping[str, Array]
) -> dict[str, dict[str, float]]:
    """Each month's causes, which together sum to the figure.

    A run is often indifferent between selling a day ahead and selling in real time at the same price. So all
    trade counts as day-ahead at that price, and `real_time_imbalance` has only what real time made worse.
    """
    days, first_hours = local_days(plus.arrays.inputs.time)
    water_values = water_values_usd_per_hm3(plus, minus)
    imbalance_usd = _imbalance_usd(plus.arrays) - _imbalance_usd(minus.arrays)
    spill_usd = _spill_usd(plus.arrays, water_values) - _spill_usd(minus.arrays, water_values)
    named = {
        "real_time_imbalance": np.add.reduceat(imbalance_usd, first_hours),
        "spill": np.add.reduceat(spill_usd, first_hours),
        "reserves": daily_terms_usd["reserve_sales"] + daily_terms_usd["reserve_charge"],
        "shortfall": daily_terms_usd["shortfall"],
    }
    rest_usd = np.sum([*daily_terms_usd.values()], axis=0) - np.sum([*named.values()], axis=0)
    daily_usd = {"day_ahead_trade": rest_usd, **named}
    months = np.array([day[:7] for day in days])
    return {
        month: {cause: float(values[months == month].sum()) for cause, values in daily_usd.items()}
        for month in dict.fromkeys(months.tolist())
    }


def speculation_usd(run: Candidate) -> float:
    """What real-time prices paid it beyond day-ahead ones, which only a single price allows."""
    return float(_price_effect_usd(run.arrays).clip(0).sum()) if run.case == 4 else 0.0


def _price_effect_usd(saved: RunArrays) -> Array:
    return hourly_parts_usd(saved)["energy_trade"]["real_time_price_effect"]


def _imbalance_usd(saved: RunArrays) -> Array:
    """The price effect, less the wheeling paid twice on a day-ahead trade that real time reverses."""
    if saved.inputs.real_time is None:
        return np.zeros(saved.hours)
    tie = saved.market_names.index(saved.inputs.real_time.market)
    sold_mw = saved.markets["export_mw"][tie] + saved.hourly["real_time_export_mw"]
    bought_mw = saved.markets["import_mw"][tie] + saved.hourly["real_time_import_mw"]
    wheeling = saved.market_input("wheeling_usd_per_mwh")[tie]
    return _price_effect_usd(saved) - 2 * wheeling * np.minimum(sold_mw, bought_mw)


def _spill_usd(saved: RunArrays, water_values: Mapping[str, Array]) -> Array:
    """Spilled water loses its value, less the value that it has where it lands."""
    lost_usd = np.zeros(saved.hours)
    for plant, spill_m3s in zip(saved.inputs.plants, saved.plants["spill_m3s"], strict=True):
        landed = 0.0 if plant.spill_to is None else water_values[plant.spill_to]
        lost_usd += spill_m3s * HM3_PER_M3S_HOUR * (water_values[plant.name] - landed)
    return -lost_usd
