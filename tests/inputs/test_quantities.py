"""Quantities, wind, prices and shortfall prices, against values worked out by hand."""

import numpy as np
import pytest
from inputs.studies import hours_from, monthly, only_problem, with_market, write_study
from pytest import approx

from gomcli.system.prepare import prepare

WIND = {"reference_peak_mw": 2000, "capacity_factor": "cf"}


def fixed(quantity):
    return {"fixed_generation_mw": {"other": quantity}, "wind": WIND | {"capacity_factor": 0}}


def test_wind_is_the_capacity_factor_times_the_share_of_the_peak(tmp_path):
    inputs = prepare(
        write_study(tmp_path, {"wind": WIND}, {"wind_penetration": 15}, cf=[0, 0.25, 0.5, 1])
    ).inputs
    assert inputs.wind_capacity_mw == 300
    assert inputs.wind_mw == approx([0, 75, 150, 300])


def test_the_discount_lowers_negative_prices_too(tmp_path):
    system = with_market("price") | {"wind": WIND | {"price_discount": 0.2}}
    path = write_study(tmp_path, system, {"wind_penetration": 10}, cf=[0, 0.5, 1, 1], price=[50, 50, 50, -10])
    for case in (1, 2):
        assert prepare(path, {"case": case}).inputs.markets[0].price_usd_per_mwh == approx([50, 45, 40, -12])


def test_without_wind_there_is_no_discount_and_no_wind_reserve(tmp_path):
    wind = WIND | {"price_discount": 0.2, "regulation_mw": {"by_wind_penetration": {10: 30, 20: 50}}}
    prepared = prepare(write_study(tmp_path, with_market(50) | {"wind": wind}, cf=1))
    assert prepared.inputs.markets[0].price_usd_per_mwh == approx([50] * 4)
    assert prepared.inputs.reserves.regulation_mw == approx([10] * 4)
    assert prepared.warnings == ()


@pytest.mark.parametrize(
    ("penetration", "expected_mw", "warned"),
    [(10, 100, False), (15, 150, False), (20, 200, False), (35, 50, False), (5, 100, True), (50, 0, True)],
)
def test_by_wind_penetration_is_linear_within_its_keys_and_warns_outside(
    tmp_path, penetration, expected_mw, warned
):
    system = fixed({"by_wind_penetration": {40: 0, 10: 100, 20: 200}})
    prepared = prepare(write_study(tmp_path, system, {"wind_penetration": penetration}))
    assert prepared.inputs.fixed_generation_mw == approx([expected_mw] * 4)
    assert any("outside the 10 to 40% given" in warning for warning in prepared.warnings) == warned


def test_months_change_at_local_midnight(tmp_path):
    hours = hours_from("2028-02-29 22:00", 4, "America/Vancouver")
    path = write_study(tmp_path, fixed(monthly(0, feb=2, mar=3)), hours=hours)
    assert prepare(path).inputs.fixed_generation_mw == approx([2, 2, 3, 3])


def test_quantities_nest(tmp_path):
    january = {"by_wind_penetration": {10: "small", 30: 100}}
    system = fixed({"by_water_year": {"dry": monthly(7, jan=january), "wet": 500}})
    scenario = {"wind_penetration": 15, "water_year": "dry"}
    path = write_study(tmp_path, system, scenario, hours_from("2027-01-31 22:00", 4), small=[4, 8, 12, 16])
    assert prepare(path).inputs.fixed_generation_mw == approx([28, 31, 7, 7])
    assert prepare(path, {"water_year": "wet"}).inputs.fixed_generation_mw == approx([500] * 4)


def test_fixed_generation_is_summed(tmp_path):
    path = write_study(tmp_path, {"fixed_generation_mw": {"a": 40, "b": "small"}}, small=[1, 2, 3, 4])
    assert prepare(path).inputs.fixed_generation_mw == approx([41, 42, 43, 44])


def test_a_market_keeps_its_limits_and_wheeling(tmp_path):
    system = with_market(30, export_limit_mw="limit", wheeling_usd_per_mwh=2.5)
    (market,) = prepare(write_study(tmp_path, system, limit=[1, 2, 3, 0])).inputs.markets
    assert market.export_limit_mw == approx([1, 2, 3, 0])
    assert market.import_limit_mw == approx([7] * 4)
    assert market.wheeling_usd_per_mwh == approx([2.5] * 4)


def test_reserves_are_sold_only_over_a_named_tie(tmp_path):
    path = write_study(tmp_path, with_market(30) | {"reserves": {"max_sale_mw": {"spinning": 9}}})
    unsold, sold = prepare(path), prepare(path, {"reserves.sold_over": "grid"})
    assert not unsold.inputs.reserves.spinning_max_sale_mw.any()
    assert "no reserves are sold" in unsold.warnings[0]
    assert sold.inputs.reserves.spinning_max_sale_mw == approx([9] * 4)
    assert np.isinf(sold.inputs.reserves.regulation_up_max_sale_mw).all()


@pytest.mark.parametrize(
    ("prices", "spinning", "reserve_usd"),
    [
        ([10, 20, 30, 499], 0, 1000),
        ([10, 20, 30, 800], 0, 1600),
        ([10, -900, 30, 800], 0, 1800),
        (10, 700, 1400),
    ],
)
def test_default_shortfall_prices_follow_the_largest_price_whatever_the_run(
    tmp_path, prices, spinning, reserve_usd
):
    system = with_market("price") | {"reserves": {"price_usd_per_mw": {"spinning": spinning}}}
    path = write_study(tmp_path, system, price=prices)
    for overrides in ({}, {"end": "2027-01-04 01:00"}):
        inputs = prepare(path, overrides).inputs
        assert inputs.reserve_shortfall_usd_per_mw == reserve_usd
        assert inputs.energy_shortfall_usd_per_mwh == 2 * reserve_usd


@pytest.mark.parametrize(
    ("stated", "expected_usd", "warning"),
    [
        ({"reserve_usd_per_mw": 40}, (2000, 40), "40 is below the largest market price, 50"),
        ({"reserve_usd_per_mw": 5000}, (2000, 5000), "may shed load to hold reserve"),
    ],
)
def test_doubtful_shortfall_prices_are_kept_with_a_warning(tmp_path, stated, expected_usd, warning):
    prepared = prepare(write_study(tmp_path, with_market(50) | {"shortfall": stated}))
    inputs, (given,) = prepared.inputs, prepared.warnings
    assert (inputs.energy_shortfall_usd_per_mwh, inputs.reserve_shortfall_usd_per_mw) == expected_usd
    assert warning in given


def test_a_capacity_factor_above_one_is_refused_with_its_hour(tmp_path):
    path = write_study(tmp_path, {"wind": WIND}, {"wind_penetration": 10}, cf=[0, 0.5, 1.2, 1])
    assert "wind.capacity_factor: 1.2 is above 1 at 2027-01-04 02:00" in only_problem(path)


def test_a_number_that_is_also_a_header_draws_a_warning(tmp_path):
    path = write_study(tmp_path, fixed(1968), **{"1968": 5})
    assert "1968 is taken as a number" in prepare(path).warnings[0]
    assert prepare(path, {"fixed_generation_mw.other": "1968"}).inputs.fixed_generation_mw == approx([5] * 4)
    assert "'1969' is neither a number nor a column" in only_problem(
        path, {"fixed_generation_mw.other": "1969"}
    )


def test_a_lone_zero_in_the_load_draws_a_warning(tmp_path):
    hours = hours_from("2027-01-04", 32)
    (warning,) = prepare(write_study(tmp_path, hours=hours, load=[900] * 30 + [0, 900])).warnings
    assert "load_mw: is 0 at 2027-01-05 06:00" in warning
    assert prepare(write_study(tmp_path, hours=hours, load=[900, 0] * 16)).warnings == ()
