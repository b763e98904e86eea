"""The objective, priced again from the saved hours."""

import numpy as np

from gomcli.results.arrays import RunArrays
from gomcli.results.tidy import Array, Columns

TERMS = ("energy_trade", "reserve_sales", "storage_value", "reserve_charge", "shortfall")


def hourly_parts_usd(saved: RunArrays) -> dict[str, Columns]:
    """Each term that accrues by the hour, which is all but `storage_value`, in its parts."""
    inputs, hourly = saved.inputs, saved.hourly
    prices = {
        "regulation_up": inputs.reserves.regulation_up_price_usd_per_mw,
        "regulation_down": inputs.reserves.regulation_down_price_usd_per_mw,
        "spinning": inputs.reserves.spinning_price_usd_per_mw,
    }
    charged_mw = _charged_reserves_mw(saved)
    energy_short_mw = hourly["unserved_mw"] + hourly["surplus_mw"]
    reserve_short_mw = hourly["reserve_up_shortfall_mw"] + hourly["reserve_down_shortfall_mw"]
    return {
        "energy_trade": _trade_usd(saved),
        "reserve_sales": {product: hourly[f"{product}_sale_mw"] * prices[product] for product in prices},
        "reserve_charge": {product: -charged_mw[product] * prices[product] for product in prices},
        "shortfall": {
            "energy": -energy_short_mw * inputs.energy_shortfall_usd_per_mwh,
            "reserve": -reserve_short_mw * inputs.reserve_shortfall_usd_per_mw,
        },
    }


def storage_value_usd(saved: RunArrays) -> float:
    final_hm3 = saved.plants["storage_hm3"][:, -1]
    if not saved.rolling:
        return long_term_storage_value_usd(saved, final_hm3)
    reference_hm3 = saved.reference["storage_hm3"][:, -1]
    deviation_usd = saved.reference["water_value_usd_per_hm3"][:, -1] @ (final_hm3 - reference_hm3)
    return long_term_storage_value_usd(saved, reference_hm3) + float(deviation_usd)


def long_term_storage_value_usd(saved: RunArrays, final_hm3: Array) -> float:
    return float(
        sum(
            plant.water_value_usd_per_hm3 * (storage_hm3 - plant.planned_storage_hm3[-1])
            for plant, storage_hm3 in zip(saved.inputs.plants, final_hm3, strict=True)
        )
    )


def _trade_usd(saved: RunArrays) -> Columns:
    def revenue(export_mw: Array, import_mw: Array, price: Array, wheeling: Array) -> Array:
        return export_mw * (price - wheeling) - import_mw * (price + wheeling)

    price, wheeling = saved.market_input("price_usd_per_mwh"), saved.market_input("wheeling_usd_per_mwh")
    parts = {
        "day_ahead": revenue(saved.markets["export_mw"], saved.markets["import_mw"], price, wheeling).sum(0),
        "real_time_at_day_ahead_price": np.zeros(saved.hours),
        "real_time_price_effect": np.zeros(saved.hours),
    }
    if saved.inputs.real_time is not None:
        tie = saved.market_names.index(saved.inputs.real_time.market)
        export_mw, import_mw = saved.hourly["real_time_export_mw"], saved.hourly["real_time_import_mw"]
        premium = saved.scheduled["real_time_price_usd_per_mwh"] - price[tie]
        parts["real_time_at_day_ahead_price"] = revenue(export_mw, import_mw, price[tie], wheeling[tie])
        gains_usd = np.array([export_mw * premium, -import_mw * premium])
        if saved.inputs.real_time.settlement == "two_price":  # a price that favours a trade is withheld
            gains_usd = gains_usd.clip(max=0)
        parts["real_time_price_effect"] = gains_usd.sum(axis=0)
    return parts


def _charged_reserves_mw(saved: RunArrays) -> Columns:
    required, hourly = saved.inputs.reserves, saved.hourly
    exempt = 1.0 if required.charge == "plants" else 0.0
    pump_following_mw = hourly["pump_following_up_mw"] + hourly["pump_following_down_mw"]
    return {
        "regulation_up": required.regulation_mw - exempt * hourly["pump_regulation_up_mw"],
        "regulation_down": required.regulation_mw - exempt * hourly["pump_regulation_down_mw"],
        "spinning": required.following_up_mw + required.following_down_mw - exempt * pump_following_mw,
    }
