"""The published JSON Schemas accept the example files and catch mistakes."""

import json
from functools import cache

import pytest
from jsonschema import Draft202012Validator
from support import CASES, ROOT
from typer.testing import CliRunner

from gomcli.cli.app import app
from gomcli.config.reading.yaml_text import parse_yaml
from gomcli.system.schema import RECORDS, json_schema

SYSTEM = (CASES / "two-plants" / "system.yaml").read_text()


@cache
def validator(kind):
    schema = json_schema(kind)
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


def complaints(kind, text):
    return [error.message for error in validator(kind).iter_errors(parse_yaml(text, kind).data)]


@pytest.mark.parametrize("kind", RECORDS)
def test_the_command_prints_the_schema(kind):
    assert json.loads(CliRunner().invoke(app, ["schema", kind]).stdout) == json_schema(kind)


def test_an_unknown_kind_is_refused():
    result = CliRunner().invoke(app, ["schema", "sytem"])
    assert result.exit_code == 2
    assert "Did you mean 'system'?" in result.stderr


def test_every_example_file_fits_its_schema():
    kinds = set()
    for folder in (CASES, ROOT / "data", ROOT / "configs"):
        for path in folder.rglob("*.yaml"):
            text = path.read_text(encoding="utf-8")
            keys = parse_yaml(text, path.name).data
            marks = {"system": "timezone", "study": "matrix", "scenario": "case"}
            kind = next((kind for kind, mark in marks.items() if mark in keys), "finance")
            kinds.add(kind)
            assert complaints(kind, text) == [], path
    assert {"system", "scenario"} <= kinds


@pytest.mark.parametrize(
    ("old", "new", "valid"),
    [
        ("0.81", "81%", True),
        ("jun: 90", "June: 90", True),
        ("[150, 150]", "300", True),
        ("[series.csv]", "series.csv", True),
        ("{run_of_river: run_of_river, biomass: 40}", "40", True),
        ("[150, 150]", "[150, 0.15 GW]", True),
        ("[150, 150]", "[150, big]", False),
        ("0.81", "81", False),
        ("jun: 90", "jnu: 90", False),
        ("[150, 150]", "[150, -1]", False),
        ("tailwater_m", "tailwater", False),
        ("timezone: UTC", "", False),
    ],
)
def test_the_system_schema_agrees_with_the_reader(old, new, valid):
    assert old in SYSTEM
    assert (not complaints("system", SYSTEM.replace(old, new))) == valid
