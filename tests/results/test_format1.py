"""Folders that the first release saved. Every later release must read them, so never make them again."""

import json
import shutil

import pandas as pd
import pytest
from commands import gom
from results.helpers import FORMAT_1

from gomcli.economics.compare import compare
from gomcli.results.run import load_run

SAVED = ["case2_pump", "case4_pump"]


@pytest.mark.parametrize("name", SAVED)
def test_it_loads_and_passes_the_audit(name):
    run = load_run(FORMAT_1 / name)
    assert (run.summary["format"], len(run.hourly), len(run.plants)) == (1, 72, 144)
    result = gom("audit", run.path)
    assert result.exit_code == 0, result.output


@pytest.mark.parametrize("name", SAVED)
def test_it_exports(name, tmp_path):
    folder = shutil.copytree(FORMAT_1 / name, tmp_path / name)
    assert gom("export", folder).exit_code == 0
    hydro_mwh = json.loads((folder / "summary.json").read_text())["hydro_mwh"]
    assert pd.read_csv(folder / "csv" / "plants.csv")["power_mw"].sum() == pytest.approx(hydro_mwh)


def test_they_compare_with_each_other():
    result = gom("compare", *(FORMAT_1 / name for name in SAVED), "--json")
    (pair,) = json.loads(result.stdout)["differences"]
    assert (pair["differs"], pair["interval"]["kind"]) == (["case: 2 and 4"], "sampled")
    assert pair["total_usd"] == pytest.approx(22708.42, abs=0.01)


@pytest.mark.parametrize(("name", "case"), [("case2_pump", 1), ("case4_pump", 3)])
def test_it_is_alike_to_a_new_run_of_its_files_unless_the_model_has_changed(solved, name, case):
    comparison = compare(FORMAT_1 / name, solved(case, 100))
    (pair,) = comparison.figures + comparison.differences
    assert {text.partition(":")[0] for text in pair.differs} - {"model_version"} == {"case"}


@pytest.mark.parametrize(("name", "case"), [("case2_pump", 2), ("case4_pump", 4)])
def test_a_new_run_keeps_every_table_column_and_summary_key(solved, name, case):
    old, new = load_run(FORMAT_1 / name), solved(case, 100)
    assert old.summary.keys() <= new.summary.keys()
    for table in old.table_names:
        assert set(old.table(table)) <= set(new.table(table))
