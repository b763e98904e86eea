"""When a limit beyond the thesis makes a run infeasible, the diagnosis names it."""

import pytest
from components.hand import RESERVOIR, hand_study

from gomcli.errors import InfeasibleError
from gomcli.study.single import run_prepared

pytestmark = pytest.mark.usefixtures("in_this_process")

NO_POND = {"reservoir": None}
BY_VOLUME = dict.fromkeys(RESERVOIR) | {"capacity_hm3": 1, "targets_hm3": 0.5}
DAM = {"inflow_m3s": 50, "downstream": "solo", "max_spill_m3s": 10}
STATION = {"from": "pond", "to": "solo", "round_trip_efficiency": 0.8}
UP, DOWN = (10, 90), (90, 10)  # the column `price` serves as any series


def solo(**keys):
    return {"plants.solo": keys}


CONFLICTS = [
    (solo(min_spill_m3s=60), UP, ["solo has 0.072 hm3 too little", "min_spill_m3s (60 m3/s)"]),
    (solo(inflow_m3s=130, max_spill_m3s=10), UP, ["too much water", "max_spill_m3s (10 m3/s)"]),
    (solo(available_mw=20, max_spill_m3s=10), UP, ["available_mw (20 m3/s)"]),
    (solo(min_spill_m3s=30, min_generation_mw=30, max_outflow_m3s=50), UP, ["with min_spill_m3s needs 60"]),
    (solo(min_outflow_m3s=120, max_spill_m3s=10, inflow_m3s=120), UP, ["min_outflow_m3s", "max_spill_m3s"]),
    ({"plants.dam": DAM | {"max_gate_m3s": 20}}, UP, ["dam has", "max_gate_m3s (20 m3/s)"]),
    (solo(inflow_m3s="price", outflow_rise_m3s_per_h=5, **NO_POND), UP, ["outflow_rise_m3s_per_h (5 m3/s"]),
    (solo(inflow_m3s="price", outflow_fall_m3s_per_h=5, **NO_POND), DOWN, ["outflow_fall_m3s_per_h (5 m3/s"]),
    (
        solo(min_outflow_m3s="price", max_outflow_m3s="price", outflow_rise_m3s_per_h=5),
        UP,
        ["solo cannot keep to", "outflow_rise_m3s_per_h"],
    ),
    (solo(inflow_m3s="price", ramp_mw_per_h=5, max_spill_m3s=0, **NO_POND), UP, ["ramp_mw_per_h (5 MW"]),
    (
        solo(available_mw="price", min_generation_mw=50, ramp_mw_per_h=5),
        UP,
        ["solo cannot keep to ramp_mw_per_h"],
    ),
    (
        {"generators.gas": {"capacity_mw": "price", "min_mw": 50, "ramp_mw_per_h": 5}},
        DOWN,
        ["gas cannot keep to ramp_mw_per_h", "missed by up to 35"],
    ),
    (
        solo(downstream="below", travel_time_h=1, initial_outflow_m3s=5)
        | {"plants.below": {"min_outflow_m3s": 20}},
        UP,
        ["below has", "travel_time_h (1 h)", "initial_outflow_m3s (5)"],
    ),
    (
        solo(reservoir=BY_VOLUME | {"min_storage_hm3": 0.49}, inflow_m3s="price", min_outflow_m3s=40),
        UP,
        ["min_storage_hm3 (0.49 hm3)"],
    ),
    (
        solo(reservoir=BY_VOLUME | {"max_storage_hm3": 0.51}, inflow_m3s="price", max_outflow_m3s=60),
        DOWN,
        ["max_storage_hm3 (0.51 hm3)"],
    ),
    (
        solo(downstream="pond", inflow_m3s=0, min_outflow_m3s=10, max_spill_m3s=0)
        | {
            "plants.pond": {"reservoir": RESERVOIR},
            "pumps.old": STATION | {"size_mw": 50, "reversible": True},
        },
        UP,
        ["a reversible machine both ways at once"],
    ),
    (
        solo(downstream="pond", inflow_m3s=-20, max_spill_m3s=0)
        | {"plants.pond": {"inflow_m3s": 50}, "pumps.old": STATION | {"size_mw": 10}},
        UP,
        ["solo has", "pumps.old.size_mw at 10 MW"],
    ),
    (
        solo(downstream="pond", max_spill_m3s=0)
        | {"plants.pond": {}, "pump": STATION | {"turbine_share": 1}, "pump_mw": 20},
        UP,
        ["its turbines' limit (20 m3/s)"],
    ),
]


@pytest.mark.parametrize(("overrides", "series", "words"), CONFLICTS)
def test_the_limit_is_named(tmp_path, overrides, series, words):
    with pytest.raises(InfeasibleError) as caught:
        run_prepared(hand_study(tmp_path, overrides, series), tmp_path / "run")
    assert [word for word in words if word not in str(caught.value)] == [], str(caught.value)
