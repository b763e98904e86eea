"""Every command on the runs, the sweep and the study that the first release saved."""

import json
import shutil

import pandas as pd
import pytest
from commands import gom, gom_json
from results.helpers import FORMAT_1, SCENARIO
from study.helpers import without_job_processes

from gomcli.economics.studies.folder import load_study, load_sweep

CONFIG = FORMAT_1 / "config"
RUNS = [FORMAT_1 / name for name in ("case1", "case2", "case3", "case4", "case2_pump", "case4_pump")]


def printed_by_the_release(name):
    return json.loads((FORMAT_1 / f"{name}.json").read_text())


def keys_of(value, above=""):
    if isinstance(value, list):
        return {key for item in value for key in keys_of(item, above)}
    items = value.items() if isinstance(value, dict) else ()
    return {found for key, item in items for found in (f"{above}.{key}", *keys_of(item, f"{above}.{key}"))}


def numbers_of(document):
    return {key: value for key, value in document.items() if isinstance(value, float)}


def assert_keeps(old, new):
    assert keys_of(old) - keys_of(new) == set()
    assert {key: new[key] for key in numbers_of(old)} == pytest.approx(numbers_of(old))


@pytest.mark.parametrize(
    "run", [*RUNS[:4], *load_sweep(FORMAT_1 / "sweep").run_folders()[1:2]], ids=lambda run: run.name
)
def test_a_run_is_audited_and_exported(run, tmp_path):
    assert gom_json("audit", run)["passed"]
    assert gom("export", run, "--out", tmp_path).exit_code == 0
    hydro_mwh = json.loads((run / "summary.json").read_text())["hydro_mwh"]
    assert pd.read_csv(tmp_path / "plants.csv")["power_mw"].sum() == pytest.approx(hydro_mwh)


def test_the_runs_compare_as_they_did():
    old, new = printed_by_the_release("compare"), gom_json("compare", *RUNS)
    assert_keeps(old, new)
    for key in ("name", "plus", "minus"):
        assert [figure[key] for figure in new["figures"]] == [figure[key] for figure in old["figures"]]
    for key in ("total_usd", "cash_usd", "split_usd"):
        for before, now in zip(old["figures"], new["figures"], strict=True):
            assert now[key] == pytest.approx(before[key])


def test_the_pump_is_appraised_as_it_was():
    new = gom_json("finance", FORMAT_1 / "case2", FORMAT_1 / "case2_pump")
    assert_keeps(printed_by_the_release("finance"), new)


@pytest.mark.parametrize(
    ("folders", "shown"),
    [
        ([FORMAT_1 / "case3"], "Case 3"),
        (RUNS, "Integration cost"),
        ([FORMAT_1 / "sweep"], "654,928"),
        ([FORMAT_1 / "study"], "17,709"),
    ],
    ids=["run", "comparison", "sweep", "study"],
)
def test_they_are_reported(folders, shown, tmp_path):
    assert gom("report", *folders, "--out", tmp_path / "report.html").exit_code == 0
    assert shown in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("load", "command", "table"),
    [
        (
            load_sweep,
            ["sweep", SCENARIO, "--pump-mw", "50,100", "--finance", CONFIG / "finance.yaml"],
            "sizes",
        ),
        (load_study, ["study", CONFIG / "study.yaml"], "pump_benefit"),
    ],
    ids=["sweep", "study"],
)
def test_its_command_can_be_repeated_in_its_folder(load, command, table, tmp_path):
    old = load(FORMAT_1 / command[0])
    out = shutil.copytree(old.path, tmp_path / "out")
    with without_job_processes():
        new = gom_json(*command, "--out", out)
    assert keys_of(old.document) - keys_of(new) == set()
    for before, now in zip(old.document[table], new[table], strict=True):
        assert now["low_usd"] - 0.01 <= before["high_usd"] and before["low_usd"] <= now["high_usd"] + 0.01
    assert all((out / run.relative_to(old.path) / "summary.json").is_file() for run in old.run_folders())
