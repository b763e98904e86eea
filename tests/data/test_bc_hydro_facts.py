"""The bundled synthetic series against the published figures that they stand in for."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import fsolve
from support import ROOT

from gomcli.system.prepare import prepare

# October to September.
MEAN_INFLOWS_M3S = {
    "gms": [795, 546, 351, 300, 255, 245, 517, 2475, 3706, 1974, 990, 787],
    "mca": [314, 196, 132, 108, 103, 104, 219, 819, 1611, 1600, 1104, 581],
    "rev": [143, 100, 66, 47, 44, 48, 125, 454, 700, 554, 339, 200],
    "ard": [202, 178, 139, 130, 117, 131, 293, 771, 987, 691, 367, 250],
}
MEAN_LOAD_MW = [6950, 7859, 8572, 8435, 8532, 7697, 6890, 6443, 6455, 6668, 6751, 6441]
WINTER, SUMMER, FRESHET = [12, 1, 2], [6, 7, 8], [5, 6, 7]


@cache
def table(name):
    return pd.read_csv(ROOT / "data" / "bc_hydro" / f"{name}.csv", index_col="time", parse_dates=True)


@cache
def inputs(**overrides):
    return prepare(ROOT / "configs" / "wind20_normal.yaml", overrides).inputs


def monthly(series):
    return series.resample("MS")


def in_months(series, months):
    return series[series.index.month.isin(months)]


def log_anomaly(daily):
    """About a curve that is log-linear between mid-months and has the same monthly means."""
    days, means = np.arange(len(daily)), monthly(daily).mean().to_numpy()
    lengths = monthly(daily).size().to_numpy()
    month, middles = np.repeat(np.arange(12), lengths), lengths.cumsum() - (lengths + 1) / 2

    def misfit(knots):
        return np.bincount(month, np.exp(np.interp(days, middles, knots))) / lengths / means - 1

    return np.log(daily) - np.interp(days, middles, fsolve(misfit, np.log(means)))


@pytest.mark.parametrize(("year", "share"), [("dry", 0.86), ("normal", 1.02), ("wet", 1.10)])
def test_inflows(year, share):
    plants = {plant.name.lower(): plant for plant in inputs(water_year=year).plants}
    anomalies = {}
    for name, means_m3s in MEAN_INFLOWS_M3S.items():
        flow = pd.Series(plants[name].inflow_m3s, table("hourly").index).resample("D").mean()
        assert monthly(flow).mean().to_numpy() == approx(share * np.array(means_m3s), abs=0.3)
        anomalies[name] = log_anomaly(flow)
        assert 0.3 <= round(anomalies[name].std(), 2) <= 0.4
        assert anomalies[name].autocorr() == approx(0.91, abs=0.05)
    between_sites = pd.DataFrame(anomalies).corr().to_numpy()[np.triu_indices(4, 1)]
    assert between_sites.mean() == approx(0.74, abs=0.07)


def test_load_energy_and_seasons():
    load = table("hourly").load_mw
    assert len(load) == 8760
    assert load.sum() / 1e3 == approx(66_009, abs=0.5)
    growth = monthly(load).mean().to_numpy() / MEAN_LOAD_MW
    assert growth == approx(growth.mean(), rel=1e-4)


def test_load_shape():
    load = table("hourly").load_mw
    relative = load / monthly(load).transform("mean")
    for months, at_night, in_the_evening in ((WINTER, 0.84, 1.14), (SUMMER, 0.81, 1.14)):
        assert in_months(relative, months).at_time("03:00").mean() == approx(at_night, abs=0.01)
        assert in_months(relative, months).at_time("17:00").mean() == approx(in_the_evening, abs=0.01)
    weekend = load.index.day_of_week >= 5
    assert relative[weekend].mean() == approx(0.96, abs=0.005)
    residual = load / load.groupby([load.index.month, load.index.hour, weekend]).transform("mean") - 1
    assert residual.std() == approx(0.058, abs=0.003)
    assert residual.autocorr() == approx(0.987, abs=0.002)


def test_load_errors_reach_the_plans_in_order_of_lead():
    errors_mw = prepare(ROOT / "configs" / "wind20_normal_case3.yaml", {}).forecasts.load_errors_mw.values
    by_day = errors_mw.reshape(len(errors_mw), 4, 24)[:, 1:]
    assert 2.5 * by_day.std(axis=(0, 2)) == approx([450, 1000, 1150], rel=0.02)
    assert by_day.mean(axis=(0, 2)) == approx([0, 0, 0], abs=10)


@pytest.mark.parametrize(("name", "column"), [("hourly", "wind_cf"), ("wind_history", "wind_history_cf")])
def test_wind(name, column):
    wind = table(name)[column]
    assert 2000 * 8760 * wind.mean() / 1e3 == approx(6100, abs=5)
    assert in_months(wind, WINTER).mean() > wind.mean() > in_months(wind, SUMMER).mean()
    assert wind.autocorr(1) == approx(0.983, abs=0.003)
    assert wind.autocorr(6) == approx(0.78, abs=0.02)
    assert wind.autocorr(24) == approx(0.34, abs=0.03)


def test_wind_history_has_three_years_before_the_study_year():
    history, study = table("wind_history").wind_history_cf, table("hourly").wind_cf
    assert (history.index < study.index[0]).sum() >= 3 * 8760
    assert history[study.index].equals(study)


def test_wind_forecast_error():
    error = table("wind_history").eval("wind_history_cf - wind_forecast_cf")
    rms_by_hour = np.sqrt((error**2).groupby(error.index.hour).mean())
    assert rms_by_hour[[0, 23]].tolist() == approx([0.10, 0.14], abs=0.005)
    assert error.autocorr() == approx(0.9, abs=0.01)
    assert error.mean() == approx(0, abs=0.002)


@pytest.mark.parametrize(
    ("penetration", "regulation_mw", "following_mw"),
    [(10, 25, 25), (20, 44, 78), (30, 60, 136), (40, 72, 218)],
)
def test_wind_reserves_are_those_of_table_4_3(penetration, regulation_mw, following_mw):
    load_alone, with_wind = inputs(case=1).reserves, inputs(wind_penetration=penetration).reserves
    assert with_wind.regulation_mw - load_alone.regulation_mw == approx(regulation_mw)
    added_up = with_wind.following_up_mw - load_alone.following_up_mw
    added_down = with_wind.following_down_mw - load_alone.following_down_mw
    assert (added_up + added_down).mean() / 2 == approx(following_mw, abs=8)


@pytest.mark.parametrize(
    ("year", "least_gwh", "most_gwh"), [("dry", 450, 1650), ("normal", 700, 1900), ("wet", 1050, 2250)]
)
def test_small_hydro(year, least_gwh, most_gwh):
    energy_gwh = monthly(table("hourly")[f"small_hydro_{year}_mw"]).sum() / 1e3
    assert [energy_gwh.min(), energy_gwh.max()] == approx([least_gwh, most_gwh], abs=0.1)
    assert energy_gwh.idxmax().month in FRESHET


@pytest.mark.parametrize("penetration", [10, 20, 30])
def test_run_of_river_fills_what_the_wind_leaves_of_11000_gwh(penetration):
    some_wind, enough_wind = inputs(wind_penetration=penetration), inputs(wind_penetration=40)
    run_of_river_mwh = (some_wind.fixed_generation_mw - enough_wind.fixed_generation_mw).sum()
    assert (run_of_river_mwh + some_wind.wind_mw.sum()) / 1e3 == approx(11_000, abs=5)


def test_energy_price():
    price = table("hourly").energy_usd_per_mwh
    assert price.mean() == approx(56, abs=0.01)
    assert monthly(price).mean().idxmin().month in FRESHET


@pytest.mark.parametrize(
    ("product", "mean_usd", "correlation"),
    [("regulation_up", 11, 0.35), ("regulation_down", 10, -0.30), ("spinning", 6, 0.53)],
)
def test_reserve_prices(product, mean_usd, correlation):
    price = pd.Series(getattr(inputs().reserves, f"{product}_price_usd_per_mw"), table("hourly").index)
    assert [price.mean(), price.std()] == approx([mean_usd, mean_usd], rel=0.01)
    assert price.corr(table("hourly").energy_usd_per_mwh) == approx(correlation, abs=0.01)


def test_plants_and_ties():
    assert {plant.name: plant.power_curve[-1][1] for plant in inputs().plants} == {
        "GMS": 2730,
        "PCN": 700,
        "MCA": 2800,
        "REV": 2505,
        "ARD": 192.4,
    }
    assert [plant.min_outflow_m3s.min() for plant in inputs().plants] == [0, 283, 0, 142, 142]
    ranges_mw = {
        market.name: [
            (limit.min(), limit.max()) for limit in (market.export_limit_mw, market.import_limit_mw)
        ]
        for market in inputs().markets
    }
    assert ranges_mw == {"us": [(2000, 2800), (1900, 2000)], "alberta": [(400, 600), (650, 750)]}
