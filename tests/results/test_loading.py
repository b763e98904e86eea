"""Reading folders that have been moved, damaged or mistaken for runs."""

import json
import shutil

import pytest
from commands import gom
from results.helpers import FORMAT_1, copy_of, edit_document, solve

from gomcli.results.files import SOLVER_LOG, read_files


def test_a_moved_folder_needs_nothing_else(solved, tmp_path):
    study = shutil.copytree(FORMAT_1 / "config", tmp_path / "study")
    moved = solve(study / "run", study / "case2_pump.yaml").path.rename(tmp_path / "elsewhere")
    shutil.rmtree(study)
    assert gom("audit", moved).exit_code == gom("export", moved).exit_code == 0
    assert gom("report", moved, "--out", tmp_path / "report.html").exit_code == 0
    assert "pump_benefit_usd" in json.loads(gom("compare", moved, solved(2).path, "--json").stdout)


@pytest.mark.parametrize("harm", ["cut short", "deleted"])
def test_any_damaged_file_fails_the_audit_and_is_refused_elsewhere(solved, tmp_path, harm):
    folder = copy_of(solved(4), tmp_path / "run")
    for name, content in read_files(folder).items():
        if name == SOLVER_LOG:
            continue
        path = folder / name
        path.unlink() if harm == "deleted" else path.write_bytes(content[:-20])
        for command, exit_code in ((["audit"], 3), (["export"], 2), (["compare", solved(3).path], 2)):
            result = gom(*command, folder)
            assert result.exit_code == exit_code and name in result.stderr, name
        path.write_bytes(content)


def test_a_failed_audit_is_reported_in_json_too(solved, tmp_path):
    folder = copy_of(solved(1), tmp_path / "run")
    edit_document(folder, "summary", "objective_usd", 1.0)
    result = gom("audit", folder, "--json")
    found = json.loads(result.stdout)
    assert (result.exit_code, found["passed"], found["violations"][0]["rule"]) == (3, False, "objective")


def test_changed_line_endings_are_no_damage(solved, tmp_path):
    folder = copy_of(solved(1), tmp_path / "run")
    for path in [*folder.glob("*.json"), folder / SOLVER_LOG]:
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert gom("audit", folder).exit_code == 0


def test_a_newer_format_asks_for_an_upgrade(solved, tmp_path):
    folder = copy_of(solved(1), tmp_path / "run")
    edit_document(folder, "summary", "format", 99)
    for command in ("audit", "export"):
        result = gom(command, folder)
        assert result.exit_code == 2 and "Upgrade gom" in result.stderr


def test_what_is_not_a_run_is_named_as_such(solved, tmp_path):
    copy_of(solved(1), tmp_path / "run")
    for path, message in {
        tmp_path / "absent": "there is no such folder",
        FORMAT_1 / "config" / "system.yaml": "this is a file",
        tmp_path: f"such as {tmp_path / 'run'}",
    }.items():
        result = gom("audit", path)
        assert result.exit_code == 2 and message in result.stderr
