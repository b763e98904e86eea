import csv

import pandas as pd
import pytest
from commands import gom
from results.helpers import FORMAT_1, copy_of, solve

from gomcli.results import csv_text
from gomcli.results.csv_text import write_csv


def cells(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_every_table_reads_back_exactly(solved, tmp_path, monkeypatch):
    monkeypatch.setattr(csv_text, "_ROWS_AT_ONCE", 100)
    run = solved(4, 100)
    result = gom("export", run.path, "--out", tmp_path)
    assert result.exit_code == 0 and "synthetic" in result.stderr
    assert sorted(result.stdout.splitlines()) == sorted(map(str, tmp_path.iterdir()))
    for name in run.table_names:
        table, read = run.table(name), pd.read_csv(tmp_path / f"{name}.csv", dtype=str)
        if "time" in table:
            assert list(pd.to_datetime(read.pop("time"))) == list(table.pop("time"))
        pd.testing.assert_frame_equal(read.astype(table.dtypes), table, check_exact=True)
    summary = dict(cells(tmp_path / "summary.csv"))
    assert float(summary["terms_usd.reserve_charge"]) == run.terms_usd["reserve_charge"] < 0


def test_an_export_may_be_repeated_but_replaces_no_edit_unasked(solved, tmp_path):
    folder = copy_of(solved(1), tmp_path / "run")
    assert [gom("export", folder).exit_code for _ in range(2)] == [0, 0]
    before = sorted((folder / "csv").iterdir())
    (folder / "csv" / "plants.csv").write_text("my work")
    refused = gom("export", folder)
    assert refused.exit_code == 2 and "plants.csv" in refused.stderr
    assert (folder / "csv" / "plants.csv").read_text() == "my work"
    assert sorted((folder / "csv").iterdir()) == before
    assert gom("export", folder, "--overwrite").exit_code == 0
    assert cells(folder / "csv" / "plants.csv")[0][:2] == ["time", "plant"]


def test_the_tables_of_two_runs_are_never_mixed(solved, tmp_path):
    gom("export", solved(4).path, "--out", tmp_path)
    result = gom("export", solved(1).path, "--out", tmp_path, "--overwrite")
    assert result.exit_code == 2 and "scheduled.csv" in result.stderr


@pytest.mark.parametrize("text", ["=1+1", "+1", "-A1", "@SUM(A1)", " =1", "\t=1", "\r=1", "\uff1d1"])
@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_text_that_looks_like_a_formula_stays_text(tmp_path, text, dtype):
    write_csv(pd.DataFrame({text: pd.Series([text], dtype=dtype), "usd": [-1.5]}), tmp_path / "table.csv")
    assert cells(tmp_path / "table.csv") == [[f"'{text}", "usd"], [f"'{text}", "-1.5"]]


def test_awkward_names_and_paths_survive_every_command(tmp_path):
    study, name = tmp_path / "Rivière Noire [2027]", "=Chûte [red], 1"
    study.mkdir()
    for path in (FORMAT_1 / "config").iterdir():
        text = path.read_text().replace("lower:", f'"{name}":').replace(": lower", f': "{name}"')
        (study / path.name).write_text(text, encoding="utf-8")
    folders = [
        solve(study / f"[bold]été {case}", study / "case2_pump.yaml", case=case).path for case in (1, 2)
    ]
    assert "[bold]été 2" in gom("compare", *folders).stdout
    assert f"{folders[0]}: the audit passed" in gom("audit", folders[0]).stdout
    assert gom("export", folders[0]).exit_code == 0
    plants = folders[0] / "csv" / "plants.csv"
    assert {row[1] for row in cells(plants)} == {"plant", "upper", f"'{name}"}
    assert plants.read_bytes().startswith(b"\xef\xbb\xbf")  # for Excel
