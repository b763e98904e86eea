"""What a solve hands over to be saved: the hourly decisions, as the solver left them."""

from dataclasses import dataclass

import pandas as pd

from gomcli.inputs.records import Hourly


@dataclass(frozen=True)
class Operation:
    """Each dictionary maps a column's name to its hourly values; plants and markets keep the inputs' order.

    system:  unserved_mw, surplus_mw, reserve_up_shortfall_mw, reserve_down_shortfall_mw,
             regulation_up_sale_mw, regulation_down_sale_mw, spinning_sale_mw, energy_price_usd_per_mwh,
             pump_mw, pump_on, pump_regulation_up_mw, pump_regulation_down_mw, pump_following_up_mw,
             pump_following_down_mw, real_time_export_mw, real_time_import_mw (0 where they do not apply)
    plants:  storage_hm3, turbine_m3s, spill_m3s, power_mw, water_value_usd_per_hm3
    markets: export_mw, import_mw (day-ahead)
    """

    system: dict[str, Hourly]
    plants: tuple[dict[str, Hourly], ...]
    markets: tuple[dict[str, Hourly], ...]
    terms_usd: dict[str, float]  # the model's own figures, which the audit recomputes
    bound_usd: float | None


@dataclass(frozen=True)
class RollingRecord:
    """What Cases 3 and 4 add to an `Operation`.

    windows:   one row a day: day, scenarios, objective_usd, bound_usd, gap_usd, rounds, seconds,
               wind_class, wind_reduction_distance, and nothing that enters the year's objective
    handovers: day, plant, start_storage_hm3: the state that each window was given
    schedules: time, market, export_mw, import_mw: the trades fixed a day ahead (the first day's by Case 2)
    scheduled: time, expected_wind_mw, real_time_price_usd_per_mwh (NaN without real-time trade)
    reference: time, plant, storage_hm3, water_value_usd_per_hm3: from the Case 2 run
    scenarios: day, kind ("load" or "wind"), scenario, probability, time, value_mw
    """

    windows: pd.DataFrame
    handovers: pd.DataFrame
    schedules: pd.DataFrame
    scheduled: pd.DataFrame
    reference: pd.DataFrame
    scenarios: pd.DataFrame
    reference_storage_value_usd: float
    scenario_quality: dict[str, float | str | None]  # moment errors and reduction distances
