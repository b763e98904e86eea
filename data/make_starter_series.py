"""Write the starter studies' synthetic series: python make_starter_series.py [FOLDER]

It lives outside their folders because `gom init` copies everything in there.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from bc_hydro.shaping import noise, write_table
from scipy.special import expit

HOURS = pd.date_range("2027-03-01", periods=21 * 24, freq="h")


def main(folder: Path) -> None:
    steps, hour = len(HOURS), HOURS.hour.to_numpy()
    # Low at night, with a morning peak and a higher one in the evening.
    day = -np.cos(2 * np.pi * (hour - 3) / 24) - 0.5 * np.cos(4 * np.pi * (hour - 1.5) / 24)
    load_mw = 450 * (1 + 0.13 * day + 0.04 * noise("starter load", steps, 0.98))
    price = 45 * np.exp(0.3 * day + 0.12 * noise("starter price", steps, 0.9))
    rain = np.exp(0.2 * noise("starter rain", steps, 0.98, 0.9))
    columns = {
        "load_mw": load_mw,
        "load_forecast_mw": load_mw + 10 * noise("starter load error", steps, 0.9),
        "wind_cf": 0.95 * expit(1.8 * noise("starter wind", steps, 0.95, 0.5) - 0.8),
        "price_usd_per_mwh": price,
        "upper_inflow_m3s": 150 * rain,
        "lower_inflow_m3s": 35 * rain,
    }
    prices = {
        "price_usd_per_mwh": 60 * np.exp(0.55 * day + 0.2 * noise("closed loop price", steps, 0.9)),
        "regulation_usd_per_mw": 12 * np.exp(0.2 * day + 0.3 * noise("closed loop regulation", steps, 0.8)),
    }
    for name, table in (("starter", columns), ("starter_closed_loop", prices)):
        (folder / name).mkdir(exist_ok=True)
        write_table(folder / name / "series.csv", HOURS, table)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
