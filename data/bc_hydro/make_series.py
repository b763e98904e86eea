"""Write the synthetic series of the bc_hydro system: python make_series.py [FOLDER]

Monthly lists run from October to September. docs/bundled-system.md says which figures are published
facts and which are assumptions. The remaining constants were fitted to the facts' statistics.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import brentq, fsolve
from scipy.special import expit
from shaping import (
    Series,
    blend,
    daily_shape,
    month_of_water_year,
    noise,
    winter_weight,
    with_monthly_means,
    write_table,
)

HOURS = pd.date_range("2026-10-01", "2027-10-01", freq="h", inclusive="left")
DAYS = HOURS[::24]
WIND_HOURS = pd.date_range("2023-10-01", HOURS[-1], freq="h")
HOURS_IN_MONTH = np.bincount(month_of_water_year(HOURS))

LOAD_GWH = 66_009
LOAD_ERROR_EXTREMES_MW = {2: 450, 3: 1000, 4: 1150}  # 2.5 deviations, by day of the plan
WIND_CAPACITY_FACTOR = 6100e3 / (2000 * 8760)
ENERGY_PRICE_USD_PER_MWH = 56
# Mean in US$/MW, and correlation with the energy price.
RESERVE_PRICES = {"regulation_up": (11, 0.35), "regulation_down": (10, -0.30), "spinning": (6, 0.53)}
INFLOW_SHARES = {"dry": 0.86, "normal": 1.02, "wet": 1.10}
SMALL_HYDRO_OFFSETS_GWH = {"dry": -250, "normal": 0, "wet": 350}
# Draws of the noise: for wind, one whose study year is typical of its history; for inflows, ones with
# no cold spell so long that a run of a few days could not follow the planned refill.
WIND_DRAW = 14
INFLOW_DRAWS = {"dry": 9, "normal": 2, "wet": 26}

# fmt: off
INFLOWS_M3S = {
    "gms": [795, 546, 351, 300, 255, 245, 517, 2475, 3706, 1974,  990, 787],
    "mca": [314, 196, 132, 108, 103, 104, 219,  819, 1611, 1600, 1104, 581],
    "rev": [143, 100,  66,  47,  44,  48, 125,  454,  700,  554,  339, 200],
    "ard": [202, 178, 139, 130, 117, 131, 293,  771,  987,  691,  367, 250],
}
PAST_LOAD_MW = [6950, 7859, 8572, 8435, 8532, 7697, 6890, 6443, 6455, 6668, 6751, 6441]
SMALL_HYDRO_GWH = [900, 1050, 1050, 1000, 800, 700, 800, 1450, 1900, 1750, 1250, 850]
PRICE_BY_MONTH = [1.04, 1.12, 1.22, 1.16, 1.08, 0.96, 0.82, 0.68, 0.64, 0.98, 1.18, 1.12]

WINTER_LOAD = [0.875, 0.848, 0.838, 0.840, 0.852, 0.892, 0.970, 1.045, 1.068, 1.068, 1.060, 1.050,
               1.038, 1.027, 1.022, 1.037, 1.090, 1.140, 1.128, 1.103, 1.075, 1.037, 0.980, 0.920]
SUMMER_LOAD = [0.865, 0.828, 0.811, 0.808, 0.814, 0.838, 0.902, 0.975, 1.025, 1.055, 1.075, 1.087,
               1.092, 1.095, 1.098, 1.108, 1.127, 1.142, 1.122, 1.095, 1.072, 1.052, 0.997, 0.925]
WINTER_PRICE = [0.84, 0.80, 0.78, 0.78, 0.81, 0.89, 1.04, 1.14, 1.14, 1.09, 1.06, 1.03,
                1.00, 0.98, 0.98, 1.01, 1.11, 1.23, 1.23, 1.16, 1.10, 1.03, 0.94, 0.87]
SUMMER_PRICE = [0.74, 0.67, 0.63, 0.62, 0.65, 0.73, 0.90, 1.00, 1.05, 1.09, 1.13, 1.16,
                1.18, 1.21, 1.24, 1.27, 1.28, 1.26, 1.20, 1.14, 1.11, 1.04, 0.89, 0.80]
# fmt: on


def weekly_shape(weekend_share: float) -> Series:
    weekday_share = (7 - 2 * weekend_share) / 5
    return gaussian_filter1d(np.where(HOURS.day_of_week >= 5, weekend_share, weekday_share), sigma=2)


def load_mw(weather: Series) -> Series:
    # Heating makes the load answer to the weather more in winter than in summer.
    deviation = 0.050 + 0.032 * winter_weight(HOURS)
    shape = daily_shape(HOURS, WINTER_LOAD, SUMMER_LOAD) * weekly_shape(0.955) * (1 + deviation * weather)
    growth = LOAD_GWH * 1e3 / (HOURS_IN_MONTH @ PAST_LOAD_MW)
    return with_monthly_means(shape, HOURS, growth * np.array(PAST_LOAD_MW))


def load_forecasts_mw(load: Series) -> dict[str, Series]:
    """Each earlier forecast has the errors of the later one and more. Errors grow with the load."""
    forecasts, error_mw, variance = {}, np.zeros(len(HOURS)), 0.0
    for day, extreme_mw in LOAD_ERROR_EXTREMES_MW.items():
        deviation_mw = extreme_mw / 2.5
        added = noise(f"load error {day}", len(HOURS), 0.95, 0.3) * load / load.mean()
        error_mw = error_mw + np.sqrt(deviation_mw**2 - variance) * added
        error_mw = (error_mw - error_mw.mean()) * deviation_mw / error_mw.std()
        forecasts[f"load_forecast_day{day}_mw"], variance = load - error_mw, deviation_mw**2
    return forecasts


def small_hydro_mw(load: Series) -> dict[str, Series]:
    """These plants have storage of their own, so they follow the load."""
    return {
        f"small_hydro_{year}_mw": with_monthly_means(
            load, HOURS, np.add(SMALL_HYDRO_GWH, offset_gwh) * 1e3 / HOURS_IN_MONTH
        )
        for year, offset_gwh in SMALL_HYDRO_OFFSETS_GWH.items()
    }


def energy_price_usd_per_mwh(weather: Series) -> Series:
    spells = blend(weather, noise("price spells", len(HOURS), 0.99, 0.8), 0.4)
    shape = daily_shape(HOURS, WINTER_PRICE, SUMMER_PRICE) * weekly_shape(0.92)
    shape *= np.exp(0.15 * spells + 0.07 * noise("price hours", len(HOURS), 0.6))
    price = with_monthly_means(shape, HOURS, PRICE_BY_MONTH)
    return price * ENERGY_PRICE_USD_PER_MWH / price.mean()


def reserve_price_usd_per_mw(product: str, energy_price: Series) -> Series:
    """Lognormal, with a deviation equal to its mean."""
    mean_usd, correlation = RESERVE_PRICES[product]
    own = noise(product, len(HOURS), 0.8)

    def relative_price(spread: float, angle: float) -> Series:
        price = np.exp(spread * blend(np.log(energy_price), own, np.sin(angle)))
        return price / price.mean()

    def misfit(guess: Series) -> list[float]:
        price = relative_price(*guess)
        return [price.std() - 1, np.corrcoef(price, energy_price)[0, 1] - correlation]

    return mean_usd * relative_price(*fsolve(misfit, [0.8, correlation]))


def wind() -> dict[str, Series]:
    """A latent wind speed and its forecast, through the S-shaped power curve of a spread-out fleet."""
    steps = len(WIND_HOURS)
    speed = noise(f"wind {WIND_DRAW}", steps, 0.948, 0.58)
    season = 1.2 * winter_weight(WIND_HOURS)
    # Tomorrow's last hours are forecast less well than its first.
    blur = (0.35 + 0.18 * WIND_HOURS.hour.to_numpy() / 23) * noise("wind error", steps, 0.89)

    def output(
        latent: Series, level: Series | float, hours: NDArray[np.bool_] | slice = slice(None)
    ) -> Series:
        return 0.95 * expit(2.0 * latent[hours] + season[hours] + level)

    level = np.empty(steps)
    water_year = WIND_HOURS.year + (WIND_HOURS.month >= 10)
    for year, share in zip(water_year.unique(), (0.97, 1.03, 1.0, 1.0), strict=True):
        hours = water_year == year
        level[hours] = brentq(
            lambda at, hours, mean: output(speed, at, hours).mean() - mean,
            -5,
            5,
            args=(hours, share * WIND_CAPACITY_FACTOR),
        )
    actual = output(speed, level)
    # Shrinking the blurred speed keeps the forecast from promising extremes that it cannot foresee.
    signal = 0.76 * (speed + blur)
    shift = brentq(lambda by: output(signal, level + by).mean() - actual.mean(), -5, 5)
    return {"wind_history_cf": actual, "wind_forecast_cf": output(signal, level + shift)}


def inflows_m3s() -> dict[str, Series]:
    """Daily flows whose monthly means are exactly the water year's share of the long-term means."""
    # Snowmelt is steadier than rain.
    inflows, deviation = {}, 0.22 + 0.38 * winter_weight(DAYS)
    for year, share in INFLOW_SHARES.items():
        basin = noise(f"basin {year} {INFLOW_DRAWS[year]}", len(DAYS), 0.85, 0.4)
        for plant, means_m3s in INFLOWS_M3S.items():
            anomaly = blend(basin, noise(f"{plant} {year}", len(DAYS), 0.85, 0.4), np.sqrt(0.74))
            flow_m3s = with_monthly_means(np.exp(deviation * anomaly), DAYS, share * np.array(means_m3s))
            inflows[f"inflow_{plant}_{year}_m3s"] = flow_m3s
    return inflows


def main(folder: Path) -> None:
    weather = noise("weather", len(HOURS), 0.988, 0.28)
    load, price, winds = load_mw(weather), energy_price_usd_per_mwh(weather), wind()
    hourly = {
        "load_mw": load,
        **load_forecasts_mw(load),
        **small_hydro_mw(load),
        "wind_cf": winds["wind_history_cf"][-len(HOURS) :],
        "energy_usd_per_mwh": price,
        **{f"{product}_usd_per_mw": reserve_price_usd_per_mw(product, price) for product in RESERVE_PRICES},
    }
    write_table(folder / "hourly.csv", HOURS, hourly)
    write_table(folder / "inflows.csv", DAYS, inflows_m3s())
    write_table(folder / "wind_history.csv", WIND_HOURS, winds)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
