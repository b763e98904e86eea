"""Curves from files, in the forms in which agencies publish them."""

import re

import numpy as np
import pytest
import yaml

from gomcli.config.tables import CurveFile
from gomcli.errors import InputError

ROWS = ["100,0", "110,1500", "120,4000"]
METRIC = [(100, 0), (110, 1500), (120, 4000)]
FROM_FEET = [(30.48, 0), (33.528, 1.85022275632), (36.576, 4.93392735019)]


def read(files, lines, wanted=("m", "hm3"), **options):
    (files.folder / "curve.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return CurveFile(file="curve.csv", **options).read(files.folder, wanted)


def swapped(rows):
    return [",".join(row.split(",")[::-1]) for row in rows]


@pytest.mark.parametrize(
    ("lines", "options"),
    [
        (["Elevation (ft),Capacity (acre-ft)", *ROWS], {}),
        (["Elevation (ft NAVD88),Capacity (acre-ft)", *ROWS[::-1]], {}),
        (["a (AF),b (feet)", *swapped(ROWS)], {}),
        (["Made-up lake, 2019", "", "Elevation,Storage", "(feet),(acre-feet)", *ROWS, "Surveyed,2019"], {}),
        (
            ["# made up", "ELEV\tSTOR", "8n\t8n", *(r.replace(",", "\t") for r in ROWS)],
            {"units": ["ft", "af"]},
        ),
        (["Storage,Elevation", *swapped(ROWS)], {"units": ["ft", "acre-ft"]}),
        (swapped(ROWS), {"units": ["acre-ft", "ft"]}),
        (["a,b", *swapped(ROWS)], {"units": {"b": "ft", "a": "acre-ft"}}),
        (["Elevation (ft),Area (acres),Capacity (acre-ft)", *(r.replace(",", ",7,") for r in ROWS)], {}),
        (["level_ft;Volume (1000 acre-ft)", "100;0", "110;1,5", "120;4"], {}),
        (["Elevation (ft)  Capacity (acre-ft)", *(row.replace(",", "   ") for row in ROWS)], {}),
        (["Elevation (ft),Capacity (acre-ft)", "100.0,0", '110.0,"1,500"', '120.0,"4,000"'], {}),
    ],
)
def test_a_storage_curve_in_feet(files, lines, options):
    points, notes = read(files, lines, **options)
    np.testing.assert_allclose(points, FROM_FEET)
    assert "converted from ft to m" in notes[0]


def test_the_models_units_are_assumed_with_a_note(files):
    points, notes = read(files, ["volume,level", *swapped(ROWS)])
    assert points == METRIC
    assert notes[0] == "curve.csv: 'level' states no unit, and is taken as level in m."
    assert read(files, ["level_m,Volume (10^6 m³)", *ROWS]) == (METRIC, [])


def test_of_rows_that_repeat_a_volume_the_highest_is_kept(files):
    points, notes = read(files, ["level (m),volume (hm3)", *ROWS[::-1], "95,0", "90,0"])
    assert points == METRIC
    assert notes == ["curve.csv: 2 rows left out, as a higher level has the same volume."]


def test_a_power_curve_on_a_sheet(files):
    rows = [["Output (kW)", "Flow (m3/s)"], [0, 0], [1500, 2.5]]
    book = files.workbook(about=[["Made up"]], unit=rows)
    assert CurveFile(file=book.name).read(files.folder, ("m3/s", "MW"))[0] == [(0, 0), (2.5, 1.5)]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["Elevation (ft),Capacity", *ROWS], "the unit of 'Capacity' is not known"),
        (["Levels in feet", "Elevation,Capacity", *ROWS], "the unit of 'Elevation' is not known"),
        (["level (m),volume (TMC)", *ROWS], "the unit of 'volume (TMC)' is not known"),
        (["level (m),flow (cfs)", *ROWS], "not known to be one of volume"),
        (["level,volume", *ROWS, "130,"], "line 5: the row has no value under 'volume'"),
        (["level,volume", "9O,0", *ROWS], "line 2: '9O' under 'level' is not a number"),
        (["level,volume", *ROWS, "130,5,000"], "line 5: the row has more cells"),
        (["level,volume", ROWS[0]], "has no curve"),
    ],
)
def test_a_doubtful_curve_is_refused(files, lines, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(files, lines)


@pytest.mark.parametrize(
    "lines",
    [
        ["Level (m),Live (hm3),Total (hm3)", *(f"{row},9" for row in ROWS)],
        ["Level (m);Volume (hm3)", "100;0", "110;1.500", "120;4.000"],
    ],
)
def test_a_suggested_option_gives_the_curve(files, lines):
    with pytest.raises(InputError) as refused:
        read(files, lines)
    assert read(files, lines, **yaml.safe_load(re.findall("`(.+?)`", str(refused.value))[-1]))[0] == METRIC
