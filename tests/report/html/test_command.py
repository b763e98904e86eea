"""What `gom report` writes, replaces and refuses."""

import errno
import shutil
from pathlib import Path

import pytest
from commands import gom


def refusal(*arguments):
    result = gom("report", *arguments)
    assert result.exit_code == 2
    return result.stderr


def test_it_makes_the_folder_and_prints_the_path(week, tmp_path):
    out = tmp_path / "new földer" / "page.html"
    result = gom("report", week[0], "--out", out)
    assert (result.exit_code, result.stdout) == (0, f"{out}\n")
    assert list(out.parent.iterdir()) == [out]


def test_an_earlier_report_is_replaced_and_the_same_runs_give_the_same_bytes(week, tmp_path):
    out, again = tmp_path / "page.html", tmp_path / "again.html"
    for folder, path in ((week[0], out), (week[1], out), (week[1], again)):
        assert gom("report", folder, "--out", path).exit_code == 0
    assert out.read_bytes() == again.read_bytes()


def test_another_file_is_replaced_only_when_asked(week, tmp_path):
    out = tmp_path / "notes.html"
    out.write_text("<p>Notes on the gom report</p>")
    assert "not a gom report" in refusal(week[0], "--out", out)
    assert out.read_text() == "<p>Notes on the gom report</p>"
    assert gom("report", week[0], "--out", out, "--overwrite").exit_code == 0
    assert b"The river" in out.read_bytes()


def test_no_flag_lets_it_replace_a_result_or_a_folder(week, tmp_path):
    assert ".html" in refusal(week[0], "--out", week[0] / "summary.json", "--overwrite")
    assert "is a folder" in refusal(week[0], "--out", tmp_path, "--overwrite")


def test_a_full_disk_leaves_the_earlier_report_whole(week, tmp_path, monkeypatch):
    out = tmp_path / "page.html"
    gom("report", week[0], "--out", out)
    before, write_bytes = out.read_bytes(), Path.write_bytes

    def write_half(path, content):
        write_bytes(path, content[:1000])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_half)
    result = gom("report", week[1], "--out", out)
    assert result.exit_code == 3 and "Free some space" in result.stderr
    assert out.read_bytes() == before and list(tmp_path.iterdir()) == [out]


def test_a_missing_or_edited_run_gets_no_report(week, tmp_path):
    out, edited = tmp_path / "page.html", shutil.copytree(week[0], tmp_path / "edited")
    summary = edited / "summary.json"
    summary.write_text(summary.read_text().replace('"case": 1', '"case": 2'))
    assert "has changed since" in refusal(edited, "--out", out)
    assert "no such folder" in refusal(week[0], tmp_path / "absent", "--out", out)
    assert not out.exists()


def test_a_study_is_reported_alone(week, study, tmp_path):
    assert "report of its own" in refusal(week[0], study, "--out", tmp_path / "page.html")


@pytest.mark.parametrize("option", [("--escalation", "2%"), ("--discount-rate", "5%")])
def test_finance_options_that_would_change_nothing_are_refused(week, study, tmp_path, option):
    assert "repeat its `gom study`" in refusal(study, *option, "--out", tmp_path / "page.html")
    assert "needs two run folders" in refusal(week[0], *option, "--out", tmp_path / "page.html")


def test_a_study_whose_run_was_replaced_is_refused(study, study_run, tmp_path):
    copy = shutil.copytree(study, tmp_path / "study")
    shutil.copytree(study_run(1), copy / study_run(2).relative_to(study), dirs_exist_ok=True)
    assert "was replaced after" in refusal(copy, "--out", tmp_path / "page.html")


def test_a_year_is_under_ten_megabytes(year_runs, tmp_path):
    out = tmp_path / "page.html"
    assert gom("report", *year_runs.values(), "--out", out).exit_code == 0
    assert out.stat().st_size < 10_000_000
