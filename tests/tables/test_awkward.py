"""Invented files, each laid out like a publisher's download, against their known readings."""

import csv
from pathlib import Path

import pytest
import yaml

from gomcli.config.tables import TableSpec
from gomcli.tables import read_table

FOLDER = Path(__file__).with_name("awkward")
CASES = list(csv.DictReader((FOLDER / "expected.csv").read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_an_awkward_table_is_read(case):
    spec = TableSpec.model_validate(yaml.safe_load(case["table_entry"]))
    table = read_table(spec.options(FOLDER), case["system_timezone"])
    column = table.column(case["column"]).used_as(case["used_as"])
    assert f"{table.hours[0]:%Y-%m-%dT%H:%MZ}" == case["first_utc_hour"]
    assert len(table.hours) == int(case["hours"])
    assert column.take(table.hours, case["used_as"]).sum() == pytest.approx(float(case["sum"]), abs=1e-4)
    assert case["note_names"] in " ".join(column.notes(table.hours))
