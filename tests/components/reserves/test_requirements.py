"""Reserve requirements: by hand, and against a plain loop over awkward calendars."""

from math import hypot

import numpy as np
import pytest
from inputs.studies import hours_from, write_study
from pytest import approx

from gomcli.system.prepare import prepare

WIND = {"wind": {"reference_peak_mw": 1000, "capacity_factor": "cf", "regulation_mw": 3}}


def test_case_1_by_hand(tmp_path):
    path = write_study(tmp_path, hours=hours_from("2027-01-04 04:00", 4), load=[1000, 1200, 1100, 1500])
    reserves = prepare(path).inputs.reserves
    assert reserves.regulation_mw == approx([10, 12, 22, 30])
    assert reserves.following_up_mw == approx([100 + 20, 24, 200 + 22, 30])
    assert reserves.following_down_mw == approx([20, 50 + 24, 22, 30])
    assert reserves.contingency_share == 0.05


def test_falling_wind_needs_upward_reserve_but_not_in_case_1(tmp_path):
    path = write_study(tmp_path, WIND, {"wind_penetration": 10}, cf=[0.5, 0.3, 0.9, 0.9])
    reserves = prepare(path).inputs.reserves
    assert reserves.regulation_mw == approx([13] * 4)
    assert reserves.following_up_mw == approx([25, hypot(20, 3), hypot(20, 9), hypot(20, 9)])
    assert reserves.following_down_mw == approx([hypot(20, 5), hypot(20, 33), hypot(20, 9), hypot(20, 9)])
    case1 = prepare(path, {"case": 1}).inputs.reserves
    assert case1.regulation_mw == approx([10] * 4)
    assert case1.following_up_mw == approx([20] * 4)


def test_heavy_hours_start_from_06_to_21_on_the_local_clock(tmp_path):
    path = write_study(tmp_path, hours=hours_from("2027-07-01", 24, "Asia/Tokyo"))
    assert prepare(path).inputs.reserves.regulation_mw == approx([10] * 6 + [20] * 16 + [10] * 2)


def test_every_rule_of_thumb_can_be_changed(tmp_path):
    rules = {
        "regulation_heavy_share": "4%",
        "regulation_light_share": 0.03,
        "first_heavy_hour": 23,
        "last_heavy_hour": 1,
        "following_ramp_share": 1,
        "following_load_share": 0.01,
        "following_wind_share": 0.2,
        "contingency_share": "7%",
    }
    system = WIND | {"reserves": {"rules": rules}}
    path = write_study(tmp_path, system, {"wind_penetration": 10}, load=[1000, 1100, 1100, 1100], cf=1)
    reserves = prepare(path).inputs.reserves
    assert reserves.regulation_mw == approx([43, 47, 36, 36])
    assert reserves.following_up_mw[:2] == approx([hypot(110, 20), hypot(11, 20)])
    assert reserves.contingency_share == 0.07


def test_a_peak_on_the_leap_day_counts_in_its_own_year_month_and_hour(tmp_path):
    hours = hours_from("2027-02-01", 24 * (365 + 29 + 2))
    peak = hours == "2028-02-29 12:00Z"
    inputs = prepare(write_study(tmp_path, hours=hours, load=np.where(peak, 3000, 1000))).inputs
    raised = inputs.time[inputs.reserves.regulation_mw > 20]
    assert [f"{hour:%Y-%m %H}" for hour in raised] == ["2028-02 12"] * 29
    assert inputs.reserves.regulation_mw.max() == approx(60)


def test_both_of_the_repeated_hours_share_one_worst(tmp_path):
    hours = hours_from("2019-11-03", 4, "America/Vancouver")  # 00:00, 01:00, 01:00, 02:00
    reserves = prepare(write_study(tmp_path, hours=hours, load=[1000, 1000, 1400, 1000])).inputs.reserves
    assert reserves.regulation_mw == approx([10, 14, 14, 10])
    assert reserves.following_up_mw == approx([20, 220, 228, 20])


def worst(hours, values):
    greatest = {}
    for hour, value in zip(hours, values, strict=True):
        key = hour.year, hour.month, hour.hour
        greatest[key] = max(greatest.get(key, 0), value)
    return np.array([greatest[hour.year, hour.month, hour.hour] for hour in hours])


@pytest.mark.parametrize(
    ("start", "timezone"),
    [
        ("2019-02-20", "America/Vancouver"),
        ("2019-10-20", "Europe/Oslo"),
        ("2027-12-15", "Asia/Kathmandu"),
        ("1968-02-15", "UTC"),
    ],
)
def test_requirements_match_a_plain_loop_and_ignore_start_and_end(tmp_path, start, timezone):
    hours, random = hours_from(start, 24 * 25, timezone), np.random.default_rng(1)
    load, cf = random.uniform(500, 900, len(hours)).round(1), random.uniform(0, 1, len(hours)).round(2)
    path = write_study(tmp_path, WIND, {"wind_penetration": 30}, hours, load=load, cf=cf)
    wind = 300 * cf
    load_step, wind_step = np.append(np.diff(load), 0), np.append(np.diff(wind), 0)
    shares = [0.02 if 6 <= hour.hour <= 21 else 0.01 for hour in hours]
    regulation = worst(hours, load * shares) + 3
    up = np.hypot(worst(hours, load_step) / 2 + 0.02 * load, worst(hours, -wind_step) / 2 + 0.1 * wind)
    down = np.hypot(worst(hours, -load_step) / 2 + 0.02 * load, worst(hours, wind_step) / 2 + 0.1 * wind)

    for overrides, run in (({}, slice(None)), ({"start": hours[100], "end": hours[130]}, slice(100, 130))):
        reserves = prepare(path, overrides).inputs.reserves
        assert reserves.regulation_mw == approx(regulation[run])
        assert reserves.following_up_mw == approx(up[run])
        assert reserves.following_down_mw == approx(down[run])
