"""A run folder is complete or plainly unfinished, whatever happens while it is written."""

import errno
import itertools
import os
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest
from commands import gom
from results.helpers import SCENARIO, copy_of

from gomcli.components.grid.results import SURPLUS
from gomcli.declared import Key
from gomcli.errors import AuditError, InputError
from gomcli.results import unfinished
from gomcli.results.arrays import RunArrays
from gomcli.results.files import UNFINISHED, read_files
from gomcli.results.folder import claim, find_run
from gomcli.results.operation import Operation
from gomcli.results.run import load_run
from gomcli.system.prepare import prepare

DISK_STEPS = ("mkdir", "fsync", "rename", "replace", "unlink", "rmdir")


@pytest.fixture(autouse=True)
def no_waiting_for_the_disk(monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: None)


def publish(run, out, overwrite=False):
    with claim(out, overwrite, fingerprint=run.summary["fingerprint"]) as draft:
        return draft.publish_files(read_files(run.path))


def objective_or_refusal(folder):
    try:
        return load_run(folder).objective_usd
    except InputError as error:
        return str(error).removeprefix(f"{folder}: ").partition(".")[0]


def before_each(patch, steps, action):
    def watched(step):
        return lambda *args, **options: (action(), step(*args, **options))[1]

    for name in steps:
        patch.setattr(os, name, watched(getattr(os, name)))


@pytest.mark.parametrize("replacing", [False, True])
def test_a_kill_at_any_step_leaves_one_whole_result_or_none(solved, tmp_path, replacing):
    old, new, out = solved(1), solved(2), tmp_path / "run"
    if replacing:
        copy_of(old, out)
    states = []  # a kill leaves the disk just as it is, so each state of the disk is a kill's outcome

    def remember():
        state = {path.relative_to(out): path.is_file() and path.read_bytes() for path in out.rglob("*")}
        if state and state not in states:
            states.append(state)

    with pytest.MonkeyPatch.context() as patch:
        before_each(patch, DISK_STEPS, remember)
        publish(new, out, overwrite=replacing)

    seen = []
    for number, state in enumerate(states):
        left = tmp_path / f"killed{number}"
        left.mkdir()
        for path, content in sorted(state.items()):
            (left / path).mkdir() if content is False else (left / path).write_bytes(content)
        seen.append(objective_or_refusal(left))
        assert (left / "summary.json").exists() == isinstance(seen[-1], float)
        publish(new, left, overwrite=isinstance(seen[-1], float))
        assert read_files(left) == read_files(new.path)
        assert not (left / UNFINISHED).exists()
    in_turn = [outcome for outcome, _ in itertools.groupby(seen)]
    assert in_turn == [old.objective_usd] * replacing + ["this run is unfinished", new.objective_usd]
    assert len(states) > 25


@pytest.mark.parametrize("replacing", [False, True])
def test_a_disk_that_fills_at_any_step_spoils_nothing(solved, tmp_path, replacing):
    old, new = solved(1), solved(2)
    before = old.objective_usd if replacing else "there is no such folder"
    outcomes = set()
    for free_steps in itertools.count():
        out, steps = tmp_path / str(free_steps), itertools.count()
        if replacing:
            copy_of(old, out)

        def fill(steps=steps, free_steps=free_steps):
            if next(steps) >= free_steps:
                raise OSError(errno.ENOSPC, "No space left on device")

        with pytest.MonkeyPatch.context() as patch:
            before_each(patch, ("mkdir", "fsync", "rename", "replace"), fill)
            try:
                publish(new, out, overwrite=replacing)
                break
            except OSError:
                pass
        outcomes.add(objective_or_refusal(out))
        if not replacing:
            publish(new, out)
            assert read_files(out) == read_files(new.path)
    assert outcomes == {before, "this run is unfinished"}
    assert load_run(out).objective_usd == new.objective_usd


def test_a_full_disk_is_explained_and_keeps_the_old_result(solved, tmp_path, monkeypatch):
    out = copy_of(solved(1), tmp_path / "run")

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    result = gom("run", SCENARIO, "--out", out, "--overwrite")
    assert result.exit_code == 3
    assert str(out) in result.stderr and "No space left on device. Free some space" in result.stderr
    assert read_files(out) == read_files(solved(1).path)


HOLD_A_CLAIM = """
import pathlib, sys
from gomcli.results.unfinished import Unfinished
folder = Unfinished(pathlib.Path(sys.argv[1]))
with folder.locked():
    folder.start("same inputs")
    (folder.checkpoints / "day1").touch()
    print("claimed", flush=True)
    sys.stdin.read()
"""


def test_a_second_process_is_kept_out_until_the_first_is_killed(tmp_path):
    out, pipe = tmp_path / "run", subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", HOLD_A_CLAIM, out], stdin=pipe, stdout=pipe) as first:
        assert first.stdout.readline().strip() == b"claimed"
        with pytest.raises(InputError, match="another run is writing"), claim(out, True, fingerprint="other"):
            pass
        first.kill()
    assert objective_or_refusal(out) == "this run is unfinished"
    with claim(out, fingerprint="same inputs") as draft:
        assert (draft.work_dir / "day1").exists()
    with claim(out, fingerprint="other inputs") as draft:
        assert not (draft.work_dir / "day1").exists()


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot unlink an open file")
def test_a_lock_on_a_file_that_an_ending_run_unlinked_does_not_count(tmp_path, monkeypatch):
    class Unlinked(unfinished.FileLock):
        def __enter__(self):
            super().__enter__()
            (tmp_path / UNFINISHED / "lock").unlink()

    monkeypatch.setattr(unfinished, "FileLock", Unlinked)
    with pytest.raises(InputError, match="another run is writing"), claim(tmp_path, fingerprint=""):
        pass


def test_a_result_is_never_replaced_unasked(solved, tmp_path):
    out = copy_of(solved(1), tmp_path / "run")
    result = gom("run", SCENARIO, "--out", out)
    assert result.exit_code == 2 and "--overwrite" in result.stderr
    assert read_files(out) == read_files(solved(1).path)
    assert not (out / UNFINISHED).exists()


@pytest.mark.parametrize("name", ["thesis.docx", "summary.json"])
def test_a_folder_of_other_files_is_refused_even_with_overwrite(solved, tmp_path, name):
    (tmp_path / name).write_text("{}")
    for out in (tmp_path, tmp_path / name):
        with pytest.raises(InputError, match="new or empty folder"):
            publish(solved(1), out, overwrite=True)
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_replacing_keeps_the_users_files_and_nothing_of_the_old_result(solved, tmp_path):
    out = copy_of(solved(4), tmp_path / "run")
    (out / "notes.txt").write_text("mine")
    gom("export", out)
    publish(solved(1), out, overwrite=True)
    others = {path.name for path in out.iterdir()} - {path.name for path in solved(1).path.iterdir()}
    assert others == {"notes.txt", "csv-of-replaced-run-1"}


def test_a_solve_that_fails_the_audit_leaves_nothing(solved, tmp_path):
    run = solved(2, 100)
    results = RunArrays(run).results() | {Key(term): usd for term, usd in run.terms_usd.items()}
    right = Operation(results, run.bound_usd)
    wrong = replace(right, results=results | {SURPLUS.key(): results[SURPLUS.key()] + 1})

    def save(operation):
        with claim(tmp_path / "run", fingerprint="") as draft:
            return draft.publish(prepare(SCENARIO), operation, solver_log="", seconds={})

    with pytest.raises(AuditError, match="energy balance"):
        save(wrong)
    assert not (tmp_path / "run").exists()
    assert save(right).objective_usd == run.objective_usd


def test_only_an_intact_run_is_found_for_reuse(solved, tmp_path):
    fingerprint = solved(2).summary["fingerprint"]
    copy_of(solved(1), tmp_path / "another")
    (copy_of(solved(2), tmp_path / "damaged") / "plants.parquet").write_bytes(b"")
    assert find_run(tmp_path, fingerprint) is None
    shutil.copytree(solved(2).path, tmp_path / "intact")
    assert find_run(tmp_path, fingerprint) == tmp_path / "intact"
