"""Writing a run folder, so that it is either complete or plainly unfinished.

All work happens in `gom-unfinished/` inside the folder, under a lock. A result is staged and audited
there, and its files then move up, summary.json last. Only files with gom's own names are ever deleted.
"""

import itertools
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from filelock import FileLock, Timeout

from gomcli.errors import InputError
from gomcli.results import files
from gomcli.results.arrays import RunArrays
from gomcli.results.audit import audit_run
from gomcli.results.operation import Operation, RollingRecord
from gomcli.results.run import Run, load_run, refuse_damage
from gomcli.results.saved_inputs import split_inputs
from gomcli.results.summary import make_summary
from gomcli.results.tables import result_tables

if TYPE_CHECKING:
    from gomcli.inputs.prepare import Prepared

# A result passes through these folders in turn, so that a later claim knows where a killed run had got to.
_STAGED, _WHOLE, _MOVING = "staged", "whole", "moving"
_LOCK, _FINGERPRINT, _CHECKPOINTS = "lock", "fingerprint", "checkpoints"
_FILE_MANAGER_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}


class Draft:
    """A claimed run folder. `work_dir` holds checkpoints, and outlives a run that does not finish."""

    def __init__(self, out: Path) -> None:
        self.out = out
        self._unfinished = out.absolute() / files.UNFINISHED
        self.work_dir = self._unfinished / _CHECKPOINTS

    def publish(
        self,
        prepared: "Prepared",
        operation: Operation,
        *,
        solver_log: str,
        seconds: dict[str, float],
        rolling: RollingRecord | None = None,
        notes: Sequence[str] = (),
    ) -> Run:
        """Save a solve, audit the saved files, and make them the folder's result if they pass."""
        self._stage(_encode(prepared, operation, rolling, solver_log))
        content = files.read_files(self._unfinished / _STAGED)
        saved = RunArrays(Run(self.out, content))
        summary = make_summary(prepared, operation, saved, rolling, seconds, notes)
        audit = audit_run(saved, summary)
        audit.raise_if_failed(self.out, "No result was saved.")
        summary["audit"] = {"passed": audit.passed, "rules": len(audit.rules)}
        content[files.SUMMARY] = files.encode_json(summary)
        content[files.MANIFEST] = files.make_manifest(content, prepared.input_hashes)
        self._stage({name: content[name] for name in (files.MANIFEST, files.SUMMARY)})
        return self._commit(content)

    def publish_files(self, content: Mapping[str, bytes]) -> Run:
        """Publish a run that was solved and audited elsewhere, given `files.read_files` of its folder."""
        known = {name: content[name] for name in reversed(files.FILE_NAMES) if name in content}
        refuse_damage(self.out, known)
        self._stage(known)
        return self._commit(known)

    def _stage(self, content: Mapping[str, bytes]) -> None:
        staged = self._unfinished / _STAGED
        staged.mkdir(exist_ok=True)
        for name, data in content.items():
            _write_durably(staged / name, data)

    def _commit(self, content: Mapping[str, bytes]) -> Run:
        _sync_folder(self._unfinished / _STAGED)
        (self._unfinished / _STAGED).rename(self._unfinished / _WHOLE)
        _sync_folder(self._unfinished)
        _install(self._unfinished)
        return Run(self.out, content)


@contextmanager
def claim(out: Path, overwrite: bool = False, *, fingerprint: str) -> Iterator[Draft]:
    """Reserve `out` for one run, before any time is spent on solving it."""
    _refuse_foreign(out)
    created = not out.exists()
    draft = Draft(out)
    unfinished = draft.work_dir.parent
    unfinished.mkdir(parents=True, exist_ok=True)
    lock = FileLock(unfinished / _LOCK)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(
            f"{out}: another run is writing here. Wait for it, or choose another --out."
        ) from None
    try:
        _install(unfinished)
        if not overwrite and files.is_run_folder(out):
            raise InputError(
                f"{out}: this folder already holds a result. Choose another --out, "
                "or replace it with --overwrite."
            )
        _prepare_checkpoints(unfinished, fingerprint)
        yield draft
    finally:
        _tidy_up(unfinished)
        # Unlinking before the release keeps a waiting run off a lock file that is about to vanish.
        with suppress(OSError):
            (unfinished / _LOCK).unlink()
        lock.release()
        with suppress(OSError):
            unfinished.rmdir()
            if created:
                out.rmdir()


def find_run(parent_folder: Path, fingerprint: str) -> Path | None:
    """An intact result with this fingerprint among the folders directly inside `parent_folder`."""
    for summary in sorted(parent_folder.glob(f"*/{files.SUMMARY}")):
        with suppress(InputError, OSError):
            if files.decode_json(summary.read_bytes()).get("fingerprint") == fingerprint:
                return load_run(summary.parent).path
    return None


def _encode(
    prepared: "Prepared", operation: Operation, rolling: RollingRecord | None, solver_log: str
) -> dict[str, bytes]:
    constants, tables = split_inputs(prepared.inputs)
    tables |= result_tables(prepared.inputs, operation)
    if rolling is not None:
        tables |= {name: getattr(rolling, name) for name in files.ROLLING_TABLES}
    return {
        "scenario.json": files.encode_json(prepared.scenario.model_dump(mode="json", by_alias=True)),
        "system.json": files.encode_json(prepared.system.model_dump(mode="json", by_alias=True)),
        "inputs.json": files.encode_json(constants),
        files.SOLVER_LOG: solver_log.encode(errors="replace"),
        **{f"{name}.parquet": files.encode_table(frame) for name, frame in tables.items()},
    }


def _refuse_foreign(out: Path) -> None:
    if not out.exists():
        return
    if not out.is_dir():
        raise InputError(f"{out}: this is a file. Give --out a new or empty folder.")
    names = {entry.name for entry in out.iterdir()} - _FILE_MANAGER_LITTER
    if names and files.UNFINISHED not in names and not files.is_run_folder(out):
        raise InputError(
            f"{out}: this folder holds files that are not a gom result, such as {min(names)}, and gom "
            "never replaces those. Give --out a new or empty folder."
        )


def _prepare_checkpoints(unfinished: Path, fingerprint: str) -> None:
    shutil.rmtree(unfinished / _STAGED, ignore_errors=True)
    checkpoints, label = unfinished / _CHECKPOINTS, unfinished / _FINGERPRINT
    if not label.is_file() or label.read_bytes() != fingerprint.encode():
        if checkpoints.exists():
            shutil.rmtree(checkpoints)
        _write_durably(label, fingerprint.encode())
    checkpoints.mkdir(exist_ok=True)


def _install(unfinished: Path) -> None:
    """Move a whole result into place. Repeating this finishes the job wherever it was interrupted."""
    out, whole, moving = unfinished.parent, unfinished / _WHOLE, unfinished / _MOVING
    if whole.is_dir():
        for name in files.FILE_NAMES:  # the summary first
            (out / name).unlink(missing_ok=True)
        _set_aside_export(out)
        _sync_folder(out)
        whole.rename(moving)
    if moving.is_dir():
        for path in sorted(moving.iterdir(), key=lambda path: path.name == files.SUMMARY):
            if path.name == files.SUMMARY:
                _sync_folder(out)
            path.replace(out / path.name)
        _sync_folder(out)
        shutil.rmtree(unfinished / _CHECKPOINTS, ignore_errors=True)
        moving.rmdir()


def _set_aside_export(out: Path) -> None:
    """The CSV of a replaced run must not pass for the new one's, but may hold the user's own work."""
    if (out / files.CSV_FOLDER).is_dir():
        names = (out / f"{files.CSV_FOLDER}-of-replaced-run-{number}" for number in itertools.count(1))
        (out / files.CSV_FOLDER).rename(next(name for name in names if not name.exists()))


def _tidy_up(unfinished: Path) -> None:
    """Leave only what a later run can use."""
    shutil.rmtree(unfinished / _STAGED, ignore_errors=True)
    with suppress(OSError):
        _install(unfinished)
    with suppress(OSError):
        if (unfinished / _CHECKPOINTS).exists():
            (unfinished / _CHECKPOINTS).rmdir()  # fails, as it should, when there are checkpoints
        (unfinished / _FINGERPRINT).unlink()


def _write_durably(path: Path, content: bytes) -> None:
    try:
        with path.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        error.filename = str(path)  # a full disk names no file by itself
        raise


def _sync_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network file systems cannot
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
