"""What Cases 3 and 4 add: day boundaries, windows, scenarios and the reference run."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from gomcli.components.common.hours import previous
from gomcli.components.common.verdict import Audit
from gomcli.components.plants.results import REFERENCE_STORAGE, STORAGE, stated_value_usd
from gomcli.results.arrays import RunArrays
from gomcli.results.tables.layout import COLUMNS
from gomcli.results.tables.tidy import local_days, seconds


def check(audit: Audit, saved: RunArrays, summary: Mapping[str, Any]) -> None:
    _day_boundaries(audit, saved)
    if saved.format >= 2:
        _states(audit, saved)
    _windows(audit, saved, summary["rolling"])
    _scenarios(audit, saved)
    stated_usd = summary["rolling"]["reference_storage_value_usd"]
    right_usd = stated_value_usd(saved, saved[REFERENCE_STORAGE])
    detail = f"Case 2's storage value is given as ${stated_usd:,.2f}, and its storages give ${right_usd:,.2f}"
    audit.require("reference run", abs(stated_usd - right_usd) <= 1, detail)


def _day_boundaries(audit: Audit, saved: RunArrays) -> None:
    days, first_hours = local_days(saved.inputs.time)
    given = saved.run.table("handovers").set_index(["plant", "day"])["start_storage_hm3"]
    wanted = pd.MultiIndex.from_product([saved.plant_names, days])
    if sorted(given.index) != sorted(wanted):
        audit.fail("day boundaries", "handovers.parquet does not have one row for each day and plant")
        return
    right_hm3 = previous(saved[STORAGE], saved.input("plants", "initial_storage_hm3")[:, 0])
    given_hm3 = right_hm3.copy()
    given_hm3[:, first_hours] = given.reindex(wanted).to_numpy(float).reshape(-1, len(days))
    audit.equal("day boundaries", "the starting storage", "hm3", given_hm3, right_hm3, saved.plant_names)


def _states(audit: Audit, saved: RunArrays) -> None:
    """All that a window was told of the hours before it is what happened in them."""
    days, first_hours = local_days(saved.inputs.time)
    for (quantity, name), rows in saved.run.table("states").groupby(["quantity", "name"]):
        hour = first_hours[pd.Index(days).get_indexer(rows["day"])] - rows["hours_before"].to_numpy()
        right = saved.of(COLUMNS[quantity], name or None)[hour[hour >= 0]]
        sound = set(rows["day"]) == set(days) and np.allclose(rows["value"][hour >= 0], right, 1e-9, 1e-5)
        detail = f"some day was not handed the {quantity} that {name or 'the system'} had before it"
        audit.require("day boundaries", sound, detail)


def _windows(audit: Audit, saved: RunArrays, stated: Mapping[str, Any]) -> None:
    windows = saved.run.table("windows")
    days, _ = local_days(saved.inputs.time)
    audit.require("window gaps", sorted(windows["day"]) == days, "there is not one window for each day")
    gap_usd = windows["bound_usd"] - windows["objective_usd"]
    tolerance_usd = 1 + 1e-7 * windows["objective_usd"].abs()
    sound = (gap_usd >= -tolerance_usd) & ((windows["gap_usd"] - gap_usd).abs() <= tolerance_usd)
    detail = "a bound is below its objective, or a gap is not their difference, on "
    audit.require("window gaps", bool(sound.all()), detail + ", ".join(windows["day"][~sound].head(5)))
    summarised = np.allclose(
        [stated["days"], stated["largest_window_gap_usd"], stated["summed_window_gaps_usd"]],
        [len(windows), windows["gap_usd"].max(), windows["gap_usd"].sum()],
    )
    audit.require("window gaps", summarised, "the summary's days and gaps are not those of the windows")


def _scenarios(audit: Audit, saved: RunArrays) -> None:
    """Probabilities sum to 1, and each hour's expected wind is the mean of the previous day's fan."""
    days, first_hours = local_days(saved.inputs.time)
    fans = saved.run.table("scenarios")
    made_on = pd.Index(days).get_indexer(fans["day"])
    hour = pd.Index(seconds(saved.inputs.time)).get_indexer(seconds(fans["time"]))
    probability, value_mw = fans["probability"].to_numpy(float), fans["value_mw"].to_numpy(float)
    is_wind = (fans["kind"] == "wind").to_numpy()
    day_of_hour = np.searchsorted(first_hours, np.arange(saved.hours), side="right") - 1
    if not ((made_on >= 0) & (hour >= 0) & (day_of_hour[hour] > made_on) & np.isfinite(value_mw)).all():
        audit.fail(
            "scenarios", "a scenario has a blank value, or an hour outside the later days of its window"
        )
        return
    sums = pd.Series(probability).groupby((made_on * saved.hours + hour) * 2 + is_wind).sum()
    sound = (probability >= 0).all() and np.allclose(sums, 1, rtol=0, atol=1e-6)
    audit.require("scenarios", bool(sound), "the probabilities of a day's scenarios do not sum to 1")

    scheduling = is_wind & (day_of_hour[hour] == made_on + 1)
    mean_mw = np.bincount(hour[scheduling], (probability * value_mw)[scheduling], saved.hours)
    has_fan = np.bincount(hour[scheduling], minlength=saved.hours) > 0
    expected_mw = np.where(has_fan, mean_mw, saved.inputs.wind_mw)
    audit.equal("expected wind", "the expected wind", "MW", saved.scheduled["expected_wind_mw"], expected_mw)
