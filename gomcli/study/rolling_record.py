"""Stitches the kept days of a rolling run into its result."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from gomcli.results.operation import Operation, RollingRecord
from gomcli.study.rolling_day import KeptDay


def stitch(
    time: pd.DatetimeIndex,
    dates: Sequence[str],
    days: Sequence[KeptDay],
    reference_storage_value_usd: float,
    scenario_quality: dict[str, float | str | None],
) -> tuple[Operation, RollingRecord]:
    windows = pd.DataFrame([{name: value.item() for name, value in day.window.items()} for day in days])
    windows.insert(0, "day", dates)
    states = [
        (date, key.name, key.owner or "", len(past) - index, value)
        for date, day in zip(dates, days, strict=True)
        for key, past in day.given.items()
        for index, value in enumerate(past.tolist())
    ]
    return Operation(_joined([day.results for day in days]), bound_usd=None), RollingRecord(
        windows=windows.astype({"wind_class": "Int64"}),
        states=pd.DataFrame(states, columns=["day", "quantity", "name", "hours_before", "value"]),
        scenarios=_scenario_table(time, dates, days),
        reference_storage_value_usd=reference_storage_value_usd,
        scenario_quality=scenario_quality,
    )


def _joined(days: Sequence[Mapping]) -> dict:
    return {name: np.concatenate([day[name] for day in days]) for name in days[0]}


def _scenario_table(time: pd.DatetimeIndex, dates: Sequence[str], days: Sequence[KeptDay]) -> pd.DataFrame:
    kinds, parts, tomorrow = ["load", "wind"], [], 0
    for index, day in enumerate(days):
        tomorrow += len(next(iter(day.results.values())))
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
    table = _joined(parts)
    labels = {"day": pd.Index(dates), "kind": pd.Index(kinds), "time": time}
    return pd.DataFrame(table | {name: values[table[name]] for name, values in labels.items()})
