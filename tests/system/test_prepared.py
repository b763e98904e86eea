"""The reference cases, and what identifies a prepared run."""

import csv
import pickle

import pytest
from inputs.studies import two_plants
from support import CASES, SHARED, needs_shared

from gomcli.config.scenario import Scenario
from gomcli.system.components import System
from gomcli.system.prepare import prepare

PUMPED = CASES / "two-plants" / "case2_pump.yaml"


@pytest.mark.parametrize("folder", [CASES, pytest.param(SHARED / "cases", marks=needs_shared)])
def test_every_reference_case_has_its_wind_and_no_warning(folder):
    rows = list(csv.DictReader((folder / "expected.csv").read_text().splitlines()))
    assert len(rows) >= 7
    for row in rows:
        prepared = prepare(folder / row["scenario"])
        assert prepared.inputs.wind_mw.sum() == pytest.approx(float(row["wind_mwh"]), abs=0.01)
        assert prepared.warnings == ()


def test_the_fingerprint_survives_moving_and_pickling(tmp_path):
    moved = pickle.loads(pickle.dumps(prepare(two_plants(tmp_path / "Rivière de l'été"))))
    assert moved.fingerprint() == prepare(PUMPED).fingerprint()


@pytest.mark.parametrize(
    ("base", "change", "matters"),
    [
        ({}, {"solver.cores": 3, "solver.time_limit_s": 9, "short_term.seed": 4}, False),
        ({"pump_mw": 0}, {"reserves.charge": "plants"}, False),
        ({"case": 3}, {"short_term.wind_scenarios": 3}, False),
        ({"case": 3, "short_term.load_error": False}, {"short_term.load_scenarios": 2}, False),
        ({}, {"reserves.charge": "plants"}, True),
        ({}, {"plants.lower.min_generation_mw": 30.001}, True),
        ({}, {"solver.gap_usd": 5}, True),
        ({}, {"end": "2027-06-03"}, True),
        ({"case": 4}, {"short_term.wind_scenarios": 3}, True),
    ],
)
def test_the_fingerprint_changes_with_what_can_change_the_result(base, change, matters):
    assert (prepare(PUMPED, base).fingerprint() != prepare(PUMPED, base | change).fingerprint()) == matters


def test_the_case_2_of_a_case_4_is_the_case_2_of_its_files():
    derived, direct = prepare(PUMPED, {"case": 4}).as_case2(), prepare(PUMPED)
    assert (derived.fingerprint(), derived.notes) == (direct.fingerprint(), direct.notes)


@pytest.mark.parametrize("overrides", [{}, {"system": "bc_hydro", "end": "2026-10-03"}])
def test_saved_records_load_back_equal(overrides):
    prepared = prepare(PUMPED, overrides | {"reserves.rules": {"contingency_share": "7%"}})
    for record_type, record in ((System, prepared.system), (Scenario, prepared.scenario)):
        assert record_type.model_validate(record.model_dump(mode="json", by_alias=True)) == record
