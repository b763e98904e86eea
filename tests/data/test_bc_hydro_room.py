"""Every water year and wind level leaves room for the load, the reserves and the planned levels."""

import numpy as np
import pytest
from support import ROOT

from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.system.prepare import prepare


def inputs_of(year, penetration):
    overrides = {"water_year": year, "wind_penetration": penetration}
    return prepare(ROOT / "configs" / "wind20_normal.yaml", overrides).inputs


# Case 2 holds more reserves than Case 1, and the normal year lies between these two.
@pytest.mark.parametrize("year", ["dry", "wet"])
@pytest.mark.parametrize("penetration", [10, 20, 30, 40])
def test_every_hour_can_balance_with_its_reserves(year, penetration):
    inputs = inputs_of(year, penetration)
    reserves, regulating = inputs.reserves, [plant for plant in inputs.plants if plant.agc]
    net_load_mw = inputs.load_mw - inputs.wind_mw - inputs.fixed_generation_mw
    up_mw = reserves.regulation_mw + reserves.following_up_mw + reserves.contingency_share * inputs.load_mw
    down_mw = reserves.regulation_mw + reserves.following_down_mw
    most_mw = sum(plant.capacity_mw for plant in inputs.plants) - up_mw
    least_mw = sum(plant.floor_mw for plant in inputs.plants) + down_mw

    assert (most_mw > net_load_mw - sum(market.import_limit_mw for market in inputs.markets)).all()
    assert (least_mw < net_load_mw + sum(market.export_limit_mw for market in inputs.markets)).all()
    assert (sum(plant.capacity_mw - plant.floor_mw for plant in regulating) > up_mw + down_mw).all()


@pytest.mark.parametrize("year", ["dry", "normal", "wet"])
@pytest.mark.parametrize(
    "river", [["GMS", "PCN"], ["MCA"], ["MCA", "REV"], ["MCA", "REV", "ARD"]], ids="-".join
)
def test_a_run_between_any_two_hours_has_the_water_to_end_within_the_bands(year, river):
    plants = [plant for plant in inputs_of(year, 20).plants if plant.name in river]
    spare_m3s = sum(plant.inflow_m3s for plant in plants) - plants[-1].min_outflow_m3s
    ahead_hm3 = spare_m3s.cumsum() * HM3_PER_M3S_HOUR - sum(plant.planned_storage_hm3 for plant in plants)
    band_hm3 = 0
    for plant in plants:
        if plant.water_value_usd_per_hm3:
            levels_m, storages_hm3 = np.array(plant.storage_curve).T
            lowest_m = np.interp(plant.planned_storage_hm3, storages_hm3, levels_m) - 0.6096
            band_hm3 += plant.planned_storage_hm3 - np.interp(lowest_m, levels_m, storages_hm3)

    assert (np.maximum.accumulate(ahead_hm3) - ahead_hm3 < band_hm3).all()
