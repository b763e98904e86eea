"""Numbers that carry a unit."""

import subprocess
import sys

import pytest

from gomcli.tables.measures import is_measure, parse_measure


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("2450 ft", "m", 746.76),
        ("-3ft", "m", -0.9144),
        ("5000 cfs", "m3/s", 141.58423296),
        ("12 m³/s", "m3/s", 12),
        ("86.4 ML/day", "m3/s", 1),
        ("1.2 MAF", "hm3", 1480.178205057),
        ("1,200,000 acre-feet", "hm3", 1480.178205057),
        ("3 million m3", "hm3", 3),
        ("2e6 m3", "hm3", 2),
        ("1.1 GW", "mw", 1100),
        ("2 GWh", "mwh", 2000),
        ("1 kcfs", "m3s", 28.316846592),
        ("1 500 kWh", "MWh", 1.5),
        ("90 min", "h", 1.5),
        ("2 days", "h", 48),
        ("35%", "fraction", 0.35),
        ("4 cents/kWh", "$/MWh", 40),
        ("5 MW/min", "MW/h", 300),
        ("1 GW", "MW/h", 1000),
        ("1 kcfs per hour", "m3/s/h", 28.316846592),
        ("1000 cfs", "m3/s/h", 28.316846592),
        ("28.316846592 MW/kcfs", "MW/m3/s", 1),
        ("2 $/dam3", "$/hm3", 2000),
    ],
)
def test_a_measure_is_converted(text, unit, value):
    assert is_measure(text)
    assert parse_measure(text, unit) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        ("5000 cfs", "m", "measures flow, but level is needed here; use m, cm, ft"),
        ("5 MWh", "MW", "measures energy, but power is needed"),
        ("5 hm3", "m3/s", "measures volume, but flow is needed"),
        ("30 m", "h", "use min, h, days"),
        ("3 fathoms", "m", "'fathoms' in '3 fathoms' is not a known unit"),
        ("1,200 ft", "m", "no thousands separator"),
        ("1.2.3 ft", "m", "with a decimal point"),
        ("40 EUR/MWh", "$/MWh", "no exchange rate"),
        ("ft", "m", "is not a number with a unit"),
    ],
)
def test_a_measure_that_does_not_fit_is_refused(text, unit, message):
    with pytest.raises(ValueError, match=message):
        parse_measure(text, unit)


def test_names_of_columns_are_no_measures():
    assert not any(map(is_measure, ["1968", "01_00060_00003", "50 Hertz", "load MW", "1968 flow"]))


def test_measures_load_no_heavy_library():
    code = "import sys, gomcli.tables.measures; sys.exit(bool({'numpy', 'pandas'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
