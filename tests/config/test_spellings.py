"""Files as people write and save them give the clean result."""

import json

import pytest
import yaml
from inputs.studies import two_plants
from support import CASES

from gomcli.config.reading.yaml_text import parse_yaml
from gomcli.system.prepare import prepare


@pytest.fixture(scope="module")
def clean():
    return prepare(CASES / "two-plants" / "case2_pump.yaml").fingerprint()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("peak_mw: 1000", "peak_mw: 1e3"),
        ("peak_mw: 1000", "peak_mw: '1000'"),
        ("max_outflow_m3s: 900", "max_outflow_m3s: 9E+2"),
        ("max_outflow_m3s: 900", "max_outflow_m3s: 0900"),
        ("max_forebay_m: 399.5", "max_forebay_m: '399.5'"),
        ("2027-06-01 12:00", "1 Jun 2027 12:00"),
        ("2027-06-01: 570.2", "'June 1, 2027': 570.2"),
        ("hm3: 24000", "hm3: 24_000"),
        ("0.81", "81%"),
        ("{10: 0.1, 40: 0.4}", "{10%: 10%, 40 %: .4}"),
        ("agc: true", "agc: Yes"),
        ("agc: true", "agc: TRUE"),
        ("jun: 90, jul: 90", "June: 90, 7: 90"),
        ("2027-06-01 12:00", "2027-06-01T14:00:00+02:00"),
        ("2027-06-01: 570.2", "2027/5/31 24:00: 570.2"),
        ("timezone: UTC", "timezone: utc"),
        ("load_mw: load", "load_mw: ' Load '"),
        ("load_mw: load", "load_mw:\N{NO-BREAK SPACE}\u201cload\u201d"),
        ("[series.csv]", "series.csv"),
        ("[series.csv]", '[".\\series.csv"]'),
        ("timezone: UTC", "---\ntimezone: UTC"),
        ("  sold_over", "  rules:\n  #  contingency_share: 0.1\n  sold_over"),
        ("{regulation_up: 80, regulation_down: 80,", "{regulation_up: &most 80, regulation_down: *most,"),
        ("east: {price_usd_per_mwh: 45,", "east: {<<: {price_usd_per_mwh: 45, export_limit_mw: 1},"),
    ],
)
def test_a_spelling_in_the_system(tmp_path, clean, old, new):
    prepared = prepare(two_plants(tmp_path, system=[(old, new)]))
    assert (prepared.fingerprint(), prepared.warnings) == (clean, ())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("20", "20%"),
        ("normal", "Normal"),
        ("100", "1e2"),
        ("case: 2", "case: '2'\nsolver:\nstart:"),
        ("case: 2", "case: 2\nsolver: {name: CBC}"),
        ("system.yaml", "..\\new\\system.yaml"),
        ("system.yaml", '"..\\new\\system.yaml"'),
        ("system.yaml", "."),
    ],
)
def test_a_spelling_in_the_scenario(tmp_path, clean, old, new):
    prepared = prepare(two_plants(tmp_path / "new", scenario=[(old, new)]))
    assert (prepared.fingerprint(), prepared.warnings) == (clean, ())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    path = two_plants(tmp_path, system=[(" upper", " Supérieur")])
    expected = prepare(path).fingerprint()
    for file in (path, tmp_path / "system.yaml"):
        file.write_bytes(file.read_text(encoding="utf-8").replace("\n", line_end).encode(encoding))
    prepared = prepare(path)
    assert prepared.fingerprint() == expected
    assert any("Windows-1252" in warning for warning in prepared.warnings) == (encoding == "cp1252")


@pytest.mark.parametrize("dump", [json.dumps, lambda data: yaml.safe_dump(data, sort_keys=False)])
def test_a_system_that_a_program_wrote(tmp_path, clean, dump):
    path, system = two_plants(tmp_path), tmp_path / "system.yaml"
    system.write_text(dump(parse_yaml(system.read_text(), "system").data))
    assert prepare(path).fingerprint() == clean


@pytest.mark.parametrize("name", ["NO", "on", "true", "007", "1.10", "1e3", "2027-01-01", "12:30", "=A1+1"])
def test_a_plant_keeps_a_name_that_looks_like_something_else(tmp_path, name):
    inputs = prepare(two_plants(tmp_path, system=[(" lower", f" {name}")])).inputs
    assert inputs.plants[1].name == inputs.plants[0].downstream == inputs.pump.from_plant == name


def test_an_accent_matches_however_it_was_typed(tmp_path):
    edits = [("  lower:", "  Cr\u00e9te:"), (": lower", ": Cre\u0301te")]
    assert prepare(two_plants(tmp_path, system=edits)).inputs.plants[0].downstream == "Cr\u00e9te"


def test_a_water_year_may_be_a_year(tmp_path):
    prepared = prepare(two_plants(tmp_path, [("dry", "1969")], [("normal", "1969")]))
    assert (prepared.scenario.water_year, prepared.inputs.plants[0].inflow_m3s[0]) == ("1969", 90)


def test_an_offset_from_utc_has_its_everyday_sign(tmp_path):
    inputs = prepare(two_plants(tmp_path, system=[("timezone: UTC", "timezone: UTC-8")])).inputs
    assert inputs.time[0].isoformat() == "2027-05-28T00:00:00-08:00"


@pytest.mark.parametrize(
    ("system", "scenario", "words"),
    [
        ([], [("20", "0.2")], "line 3: wind_penetration: 0.2 means 0.2%; for 20% write 20"),
        ([("[150, 150]", "[150,5, 150]")], [], "line 41: 150,5 is read as two numbers"),
        ([("[150, 150]", "[1500, 1500]")], [], "the units sum to 3000 MW"),
        ([("head_m: 180", "head_m: 580")], [], "it is a height above the tailwater"),
        ([("    agc: true\n", "")], [], "no plant can hold the regulation reserve"),
        ([("dry: 90", "dry: inflow_dry")], [], "this run does not need it, but there is no column"),
        ([("{by_water_year: {dry: 90, normal: inflow_upper, wet: 330}}", "90")], [], "has no effect"),
    ],
)
def test_what_is_valid_but_unlikely_draws_a_warning(tmp_path, system, scenario, words):
    assert words in prepare(two_plants(tmp_path, system, scenario)).warnings[0]


def test_a_folder_named_as_a_bundled_system_is_not_passed_over_silently(tmp_path):
    two_plants(tmp_path / "bc_hydro")
    path = tmp_path / "mine.yaml"
    path.write_text("system: bc_hydro\ncase: 1\nwater_year: dry\n")
    assert "write ./bc_hydro" in prepare(path).warnings[0]
    assert prepare(path, {"system": "./bc_hydro"}).inputs.plants[0].name == "upper"
