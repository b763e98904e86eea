"""An infeasible model is explained: which reservoir, which limits, when, and by how much."""

import pytest
from commands import gom
from inputs.studies import PLANT, hours_from, write_study
from support import doc_examples

POND = {"storage_curve": [[100, 0], [110, 1]], "targets_m": 105}
RISING = {
    "storage_curve": [[100, 0], [110, 100]],
    "targets_m": {"2027-01-04": 101, "2027-01-05": 109, "2027-02-01": 109},
}


def refusal(folder, plants, hours=4, options=(), system=None):
    scenario = write_study(folder, {"plants": plants} | (system or {}), hours=hours_from("2027-01-04", hours))
    result = gom("run", scenario, "--out", folder / "run", *options)
    assert result.exit_code == 3, result.output
    assert not (folder / "run" / "summary.json").exists()
    return " ".join(result.stderr.split())


@pytest.mark.parametrize("setting", ["solver.method=staged", "solver.method=single", "solver.name=highs"])
def test_the_example_in_the_docs(tmp_path, setting):
    plants = {"solo": PLANT | {"min_outflow_m3s": 100, "reservoir": POND}}
    example = doc_examples("method.md", "text")[0]
    assert " ".join(example.split()) in refusal(tmp_path, plants, options=["--set", setting])


@pytest.mark.parametrize("hours", [48, 500])
def test_a_target_out_of_reach(tmp_path, hours):
    text = refusal(tmp_path, {"solo": PLANT | {"inflow_m3s": 500, "reservoir": RISING}}, hours)
    # 80 hm3 are needed, and 500 m3/s bring 43.2 in a day.
    assert "solo has 36.8 hm3 too little water between 2027-01-04 00:00 and 2027-01-05 00:00" in text
    assert "the band around targets_m (109.00 m)" in text


def test_a_flood_that_may_not_be_released(tmp_path):
    text = refusal(tmp_path, {"solo": PLANT | {"inflow_m3s": 300, "max_outflow_m3s": 200, "reservoir": POND}})
    assert "solo has 1.44 hm3 too much water" in text and "max_outflow_m3s (200 m3/s)" in text


def test_a_lack_is_reported_where_it_is_felt(tmp_path):
    upper = PLANT | {"downstream": "lower", "inflow_m3s": 30, "reservoir": POND}
    text = refusal(tmp_path, {"upper": upper, "lower": PLANT | {"min_generation_mw": 80}})
    assert "lower has 0.72 hm3 too little water" in text and "min_generation_mw (which takes 80 m3/s)" in text
    assert "upper, upstream, already sends all" in text and "upper has" not in text


def test_a_floor_above_the_greatest_outflow(tmp_path):
    plants = {"solo": PLANT | {"inflow_m3s": 50, "min_generation_mw": 60, "max_outflow_m3s": 50}}
    assert "min_generation_mw needs 60 m3/s, and max_outflow_m3s allows 50 m3/s" in refusal(tmp_path, plants)


def test_water_that_only_a_pump_below_its_minimum_load_could_lift(tmp_path):
    """The upper pond can neither fill nor spill, and loses 10 m3/s; the pump lifts 0, or 40 and more."""
    narrow = POND | {"min_forebay_m": 104.99, "max_forebay_m": 105.01}
    upper = PLANT | {"downstream": "lower", "inflow_m3s": -10, "max_outflow_m3s": 5, "reservoir": narrow}
    pump = {"from": "lower", "to": "upper", "round_trip_efficiency": 0.8, "min_load": 0.5}
    plants = {"upper": upper, "lower": {"inflow_m3s": 100, "reservoir": POND}}
    text = refusal(tmp_path, plants, options=["--set", "pump_mw=100"], system={"pump": pump})
    assert "below its minimum load" in text
