"""Writing a run folder, so that it is either complete or plainly unfinished."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from gomcli.errors import InputError
from gomcli.results import files
from gomcli.results.arrays import RunArrays
from gomcli.results.audit import audit_run
from gomcli.results.operation import Operation, RollingRecord
from gomcli.results.run import Run, load_run, refuse_damage, was_cut_shorter
from gomcli.results.saved_inputs import split_inputs
from gomcli.results.summary import make_summary
from gomcli.results.tables.solved import daily_tables, result_tables
from gomcli.results.unfinished import Unfinished

if TYPE_CHECKING:
    from gomcli.system.prepare import Prepared

_FILE_MANAGER_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}


class Draft:
    """A claimed run folder. `work_dir` holds checkpoints, and outlives a run that does not finish."""

    def __init__(self, out: Path, unfinished: Unfinished) -> None:
        self.out, self._unfinished = out, unfinished
        self.work_dir = unfinished.checkpoints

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
        self._unfinished.stage(_encode(prepared, operation, rolling, solver_log))
        content = files.read_files(self._unfinished.staged)
        saved = RunArrays(Run(self.out, content), files.FORMAT)
        summary = make_summary(prepared, operation, saved, rolling, seconds, notes)
        audit = audit_run(saved, summary)
        audit.raise_if_failed(self.out, "No result was saved.")
        summary["audit"] = {"passed": audit.passed, "rules": len(audit.rules)}
        content[files.SUMMARY] = files.encode_json(summary)
        content[files.MANIFEST] = files.make_manifest(content, prepared.input_hashes)
        self._unfinished.stage({name: content[name] for name in (files.MANIFEST, files.SUMMARY)})
        self._unfinished.commit()
        return Run(self.out, content)

    def publish_files(self, content: Mapping[str, bytes]) -> Run:
        """Publish a run that was solved and audited elsewhere, given `files.read_files` of its folder."""
        known = {name: content[name] for name in reversed(files.FILE_NAMES) if name in content}
        refuse_damage(self.out, known)
        self._unfinished.stage(known)
        self._unfinished.commit()
        return Run(self.out, known)


@contextmanager
def claim(out: Path, overwrite: bool = False, *, fingerprint: str) -> Iterator[Draft]:
    """Reserve `out` for one run, before any time is spent on solving it."""
    _refuse_foreign(out)
    unfinished = Unfinished(out)
    with unfinished.locked():
        if not (overwrite or unfinished.was_cut_off_while_moving) and files.is_run_folder(out):
            raise InputError(
                f"{out}: this folder already holds a result. Choose another --out, "
                "or replace it with --overwrite."
            )
        unfinished.install()
        unfinished.start(fingerprint)
        yield Draft(out, unfinished)


def find_run(parent_folder: Path, fingerprint: str, time_limit_s: float | None = None) -> Path | None:
    """An intact result with this fingerprint in `parent_folder`, not cut short by a lower limit."""
    for summary in sorted(parent_folder.glob(f"*/{files.SUMMARY}")):
        with suppress(InputError, OSError):
            if files.decode_json(summary.read_bytes()).get("fingerprint") == fingerprint:
                run = load_run(summary.parent)
                if not was_cut_shorter(run, time_limit_s):
                    return run.path
    return None


def _encode(
    prepared: "Prepared", operation: Operation, rolling: RollingRecord | None, solver_log: str
) -> dict[str, bytes]:
    constants, tables = split_inputs(prepared.inputs)
    tables |= result_tables(prepared.inputs, operation, rolling is not None)
    if rolling is not None:
        tables |= daily_tables(prepared.inputs, rolling)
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
