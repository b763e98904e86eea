"""Stitches the kept days of a rolling run into its result."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from gomcli.inputs.records import Inputs
from gomcli.model.node import TERMS
from gomcli.model.window import Steering
from gomcli.results.operation import Operation, RollingRecord
from gomcli.results.tidy import tidy
from gomcli.solve.extract import MARKET_COLUMNS, Columns
from gomcli.study.rolling_day import KeptDay


def stitch(
    inputs: Inputs,
    dates: Sequence[str],
    days: Sequence[KeptDay],
    steering: Steering,
    reference_storage_value_usd: float,
    scenario_quality: dict[str, float | str | None],
) -> tuple[Operation, RollingRecord]:
    plant_names, market_names = [p.name for p in inputs.plants], [m.name for m in inputs.markets]
    plants, markets = _joined([day.plants for day in days]), _joined([day.markets for day in days])
    terms_usd = {term: float(sum(day.terms_usd[term] for day in days)) for term in TERMS}
    above_reference_hm3 = plants["storage_hm3"][:, -1] - steering.storage_hm3[:, -1]
    terms_usd["storage_value"] = reference_storage_value_usd + float(
        steering.water_value_usd_per_hm3[:, -1] @ above_reference_hm3
    )
    operation = Operation(
        system=_joined([day.system for day in days]),
        plants=_members(plants, len(plant_names)),
        markets=_members(markets, len(market_names)),
        terms_usd=terms_usd,
        bound_usd=None,
    )

    given = _joined([day.given for day in days])
    windows = pd.DataFrame([{name: value.item() for name, value in day.window.items()} for day in days])
    windows.insert(0, "day", dates)
    scheduled = {
        "expected_wind_mw": given["expected_wind_mw"],
        "real_time_price_usd_per_mwh": given["real_time_price"],
    }
    reference = {
        "storage_hm3": steering.storage_hm3,
        "water_value_usd_per_hm3": steering.water_value_usd_per_hm3,
    }
    handovers = {
        "day": [date for date in dates for _ in plant_names],
        "plant": plant_names * len(dates),
        "start_storage_hm3": given["storage_hm3"],
    }
    return operation, RollingRecord(
        windows=windows.astype({"wind_class": "Int64"}),
        handovers=pd.DataFrame(handovers),
        schedules=tidy(inputs.time, {"market": market_names}, {name: given[name] for name in MARKET_COLUMNS}),
        scheduled=tidy(inputs.time, {}, scheduled),
        reference=tidy(inputs.time, {"plant": plant_names}, reference),
        scenarios=_scenario_table(inputs.time, dates, days),
        reference_storage_value_usd=reference_storage_value_usd,
        scenario_quality=scenario_quality,
    )


def _joined(days: Sequence[Columns]) -> Columns:
    return {name: np.concatenate([day[name] for day in days], axis=-1) for name in days[0]}


def _members(columns: Columns, count: int) -> tuple[Columns, ...]:
    return tuple({name: values[index] for name, values in columns.items()} for index in range(count))


def _scenario_table(time: pd.DatetimeIndex, dates: Sequence[str], days: Sequence[KeptDay]) -> pd.DataFrame:
    kinds, parts, tomorrow = ["load", "wind"], [], 0
    for index, day in enumerate(days):
        tomorrow += len(day.given["expected_wind_mw"])
        for code, kind in enumerate(kinds):
            values_mw = day.fans[f"{kind}_values_mw"]
            scenario, hour = np.indices(values_mw.shape).reshape(2, -1)
            parts.append(
                {
                    "day": np.full(len(hour), index),
                    "kind": np.full(len(hour), code),
                    "scenario": scenario + 1,
                    "probability": day.fans[f"{kind}_probability"][scenario],
                    "time": tomorrow + hour,
                    "value_mw": values_mw.ravel(),
                }
            )
    table: dict = _joined(parts)
    labels = {"day": pd.Index(dates), "kind": pd.Index(kinds), "time": time}
    return pd.DataFrame(table | {name: values[table[name]] for name, values in labels.items()})
