"""Files as their publishers issue them, against readings made without this package."""

import pandas as pd
import pytest
from support import SHARED, needs_shared

from gomcli.config.tables import TableSpec
from gomcli.errors import InputError
from gomcli.tables import read_table

pytestmark = needs_shared
PACIFIC = "America/Vancouver"


def column(file, name, **options):
    return read_table(TableSpec(file=file, **options).options(SHARED / "operator-files"), PACIFIC).column(
        name
    )


def hours(start, end):
    return pd.date_range(start, end, freq="h", tz=PACIFIC, inclusive="left").tz_convert("UTC")


@pytest.mark.parametrize(
    ("year", "header", "mwh"),
    [
        (2015, "Balancing Authority Load", 61_647_759),
        (2019, "Balancing Authority Load", 63_522_356),
        (2021, "Control Area Load", 65_054_202),
    ],
)
def test_bc_hydro_load(year, header, mwh):
    load = column(f"BalancingAuthorityLoad{year}.xls", header)
    assert len(load.hourly) == 8760
    assert load.take(hours(f"{year}-01-01", f"{year + 1}-01-01"), "mw").sum() == mwh


def test_bc_hydro_load_falls_on_the_hours_of_the_reference_case():
    reference = pd.read_csv(SHARED / "cases/real-2019/series.csv", index_col=0, parse_dates=True)["load"]
    load = column("BalancingAuthorityLoad2019.xls", "Balancing Authority Load")
    assert load.take(reference.index).tolist() == reference.tolist()


@pytest.mark.parametrize(
    ("file", "header", "options", "first", "count", "mean"),
    [
        (
            "aeso_pool_price_2019.csv",
            "Price",
            {"timezone": "America/Edmonton"},
            "2019-01-01 07",
            8760,
            54.8805,
        ),
        ("entsoe2019.csv", "Day-ahead Price", {"timezone": "Europe/Berlin"}, "2018-12-31 23", 8760, 37.6666),
        (
            "oasis_lmp_2019_11.csv",
            "MW",
            {"where": {"NODE": "NP15SLAK_5_N001", "LMP_TYPE": "LMP"}},
            "2019-11-01 07",
            721,
            41.8749,
        ),
    ],
)
def test_prices(file, header, options, first, count, mean):
    price = column(file, header, **options)
    values = price.take(price.hourly.index, "usd")
    assert (f"{price.hourly.index[0]:%Y-%m-%d %H}", len(values)) == (first, count)
    assert values.mean() == pytest.approx(mean, abs=5e-5)


def test_caiso_hour_25_is_the_hour_that_its_utc_stamps_give():
    file, where = "oasis_lmp_2019_11.csv", {"NODE": "NP15SLAK_5_N001", "LMP_TYPE": "LMP"}
    numbered = column(file, "MW", where=where, time=["OPR_DT", "OPR_HR"], hour_25="repeated")
    assert numbered.hourly.equals(column(file, "MW", where=where).hourly)


def test_bpa_five_minute_wind_on_two_sheets():
    wind = column("WindGenTotalLoadYTD_2014_short.xls", "TOTAL WIND GENERATION IN BPA CONTROL AREA")
    assert wind.take(hours("2014-01-01", "2014-01-02"), "mw")[0] == pytest.approx(88.583, abs=5e-4)
    assert len(wind.take(hours("2014-12-31", "2015-01-01"))) == 24


def test_bpa_gap_is_named():
    actual = column("2012-2013_BPA_forecasts_actuals.csv", "actuals")
    assert len(actual.take(hours("2012-06-02", "2012-06-05"))) == 72
    with pytest.raises(InputError, match=r"from 2012-06-05 00:00 until 2012-06-06 00:00 \(24 hours\)"):
        actual.take(hours("2012-06-02", "2012-06-07"))


def test_water_survey_daily_flow_in_its_own_year_and_on_the_studys():
    for options, year in (({}, 1968), ({"move_years": {"from": 1968, "to": 2026}}, 2026)):
        flow = column("04JD005_Daily_Flow_ts.csv", "flow", timezone="UTC-8", **options)
        water_year = pd.date_range(f"{year}-10-01 08:00", periods=365 * 24, freq="h", tz="UTC")
        assert flow.take(water_year, "m3s").mean() == pytest.approx(22.766, abs=5e-4)


def test_usgs_flow_is_not_taken_for_cubic_metres():
    month = hours("2012-09-01", "2012-10-02")
    with pytest.raises(InputError, match="cfs"):
        column("RDB1Example.txt", "01_00060_00003").take(month, "m3s")
    flow = column("RDB1Example.txt", "flow", columns={"flow": "01_00060_00003"}, units="cfs")
    assert flow.take(month, "m3s").mean() == pytest.approx(10.867, abs=5e-4)
