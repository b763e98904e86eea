"""Reserve requirements, from the load and wind of all the data. NaN marks a gap, and counts for nothing."""

import numpy as np
import pandas as pd

from gomcli.components.reserves.keys import ReserveRules
from gomcli.inputs.records import Hourly


class Requirements:
    def __init__(self, hours: pd.DatetimeIndex, rules: ReserveRules) -> None:
        self.rules = rules
        local = hours.tz_localize(None).to_numpy()
        months = local.astype("datetime64[M]").astype(np.int64)
        self.hour_of_day = local.astype("datetime64[h]").astype(np.int64) % 24
        self.group = (months - months.min()) * 24 + self.hour_of_day

    def worst(self, values: Hourly) -> Hourly:
        """The greatest value among the hours of the same year, month and local hour of day."""
        greatest = np.zeros(self.group.max() + 1)
        np.maximum.at(greatest, self.group, np.nan_to_num(values))
        return greatest[self.group]

    def regulation_mw(self, load_mw: Hourly) -> Hourly:
        first, last = self.rules.first_heavy_hour, self.rules.last_heavy_hour
        heavy = (self.hour_of_day - first) % 24 <= (last - first) % 24
        share = np.where(heavy, self.rules.regulation_heavy_share, self.rules.regulation_light_share)
        return self.worst(load_mw * share)

    def following_mw(self, series_mw: Hourly, share: float) -> tuple[Hourly, Hourly]:
        """What covers the series' rises, and what covers its falls."""
        change = np.diff(series_mw, append=series_mw[-1])
        ramp_share, margin = self.rules.following_ramp_share, share * series_mw
        return ramp_share * self.worst(change) + margin, ramp_share * self.worst(-change) + margin
