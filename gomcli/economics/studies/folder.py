"""The folder of an assessment, a sweep or a study: a JSON document, its tables as CSV, and the runs."""

import copy
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import pandas as pd
from filelock import FileLock, Timeout

from gomcli.errors import InputError
from gomcli.results.csv_text import write_csv, write_whole
from gomcli.results.files import decode_json, encode_json
from gomcli.shown import SYNTHETIC, Shown, size_of_figures, without_figures
from gomcli.version import __version__

# Raise this only for a change that an older release would misread, and keep reading every older format.
FORMAT = 2
RUNS, TABLES, REPORT = "runs", "tables", "report.html"
_LOCK = ".lock"

Kind = Literal["study", "sweep", "assessment"]
COMMANDS: dict[Kind, str] = {"study": "gom study", "sweep": "gom sweep", "assessment": "gom assess"}
_MAIN_TABLES = {"study": "runs", "sweep": "sizes", "assessment": "answers"}
_SHOWN_COLUMNS = (
    *("name", "step", "case", "pump_mw", "status", "objective_usd", "gap_usd"),
    *("total_usd", "benefit_usd", "pump_benefit_usd", "low_usd", "high_usd", "interval_kind", "cash_usd"),
    *("usd_per_mwh", "capital_usd", "npv_usd", "irr"),
)


@dataclass(frozen=True, repr=False)
class SavedStudy(Shown):
    """An assessment, a sweep or a study. Each table is a key of `document`, holding a list of rows."""

    path: Path
    document: dict[str, Any]

    @property
    def kind(self) -> Kind:
        return self.document["kind"]

    @property
    def table_names(self) -> list[str]:
        return self.document["tables"]

    def table(self, name: str) -> pd.DataFrame:
        if name not in self.table_names:
            raise KeyError(f"this {self.kind} has no table {name!r}, only {', '.join(self.table_names)}")
        return pd.json_normalize(self.document[name])

    def to_dict(self) -> dict[str, Any]:
        """The object that the command's `--json` prints."""
        return copy.deepcopy(self.document)

    def to_frame(self) -> pd.DataFrame:
        """An assessment's figures, a sweep's sizes or a study's runs. `table` gives the others."""
        return self.table(_MAIN_TABLES[self.kind])

    def _shown_lines(self) -> list[str]:
        document = self.document
        return [
            *document.get("answer", document.get("verdicts", ())),
            *self.brief_warnings(),
            *([SYNTHETIC] if document["synthetic"] else []),
            f"Saved in {self.path}, with the tables {', '.join(self.table_names)}.",
        ]

    def _shown_frame(self) -> pd.DataFrame:
        frame, own = self.to_frame(), self.document.get("varied") or self.document.get("axes", ())
        return frame[[name for name in frame if name in own or name in _SHOWN_COLUMNS]]

    def brief_warnings(self) -> list[str]:
        """Of the runs' warnings that differ only in their figures, the largest stands for all."""
        runs = {folder.name for folder in self.run_folders()}
        alike: dict[tuple[bool, str], list[str]] = {}
        for warning in self.document["warnings"]:
            run, _, text = warning.partition(": ")
            key = (True, without_figures(text)) if run in runs else (False, warning)
            alike.setdefault(key, []).append(warning)
        lines = []
        for warnings in alike.values():
            largest = max(warnings, key=lambda warning: size_of_figures(warning.partition(": ")[2]))
            more = f"({len(warnings) - 1} more like it, with their own figures, are in {self.kind}.json.)"
            lines += [f"{largest} {more}"] if len(warnings) > 2 else warnings
        return lines

    def run_folders(self) -> list[Path]:
        """Those of the finished runs, each once."""
        folders = (row["folder"] for row in self.document["runs"] if row["status"] == "finished")
        return [self.path / folder for folder in dict.fromkeys(folders)]


def folder_kind(path: str | os.PathLike[str]) -> Kind | None:
    return next((kind for kind in COMMANDS if _read(Path(path), kind).get("kind") == kind), None)


def load_study(path: str | os.PathLike[str]) -> SavedStudy:
    return load_folder(Path(path), "study")


def load_sweep(path: str | os.PathLike[str]) -> SavedStudy:
    return load_folder(Path(path), "sweep")


def refuse_foreign(out: Path, kind: Kind) -> None:
    """Only a new folder, an empty one or one of the same kind is written to."""
    if folder_kind(out) == kind:
        _refuse_newer_format(out, _read(out, kind))
    elif out.exists() and not out.is_dir():
        raise InputError(f"{out}: this is a file. Give --out a new or empty folder.")
    elif names := sorted(entry.name for entry in out.glob("*") if not entry.name.startswith(".")):
        raise InputError(
            f"{out}: this folder holds {names[0]} and no readable {kind}.json, so `{COMMANDS[kind]}` did not "
            "write it. Give --out a new or empty folder."
        )


@contextmanager
def claim_folder(out: Path, kind: Kind) -> Iterator[None]:
    refuse_foreign(out, kind)
    out.mkdir(parents=True, exist_ok=True)
    lock = FileLock(out / _LOCK)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(
            f"{out}: another {kind} is running here. Wait for it, or choose another --out."
        ) from None
    try:
        if folder_kind(out) is None:
            write_whole(encode_json({"format": 1, "kind": kind}), out / f"{kind}.json")
        yield
    finally:
        lock.release()


def save(out: Path, kind: Kind, facts: dict[str, Any], tables: dict[str, list[dict[str, Any]]]) -> SavedStudy:
    format_needed = 2 if "varied" in facts else 1  # so that the first release still reads what it can
    saved = SavedStudy(
        out, {"format": format_needed, "kind": kind, **facts, "tables": list(tables), **tables}
    )
    (out / TABLES).mkdir(exist_ok=True)
    for name, rows in tables.items():
        if rows:
            write_csv(saved.table(name), out / TABLES / f"{name}.csv")
        else:
            (out / TABLES / f"{name}.csv").unlink(missing_ok=True)  # it would pass for this study's
    write_whole(encode_json(saved.document), out / f"{kind}.json")
    return saved


def _read(folder: Path, kind: Kind) -> dict[str, Any]:
    path = folder / f"{kind}.json"
    return decode_json(path.read_bytes()) if path.is_file() else {}


def load_folder(folder: Path, kind: Kind) -> SavedStudy:
    document = _read(folder, kind)
    if document.get("kind") != kind:
        raise InputError(
            f"{folder}: there is no readable {kind}.json here. Give a folder that `{COMMANDS[kind]}` wrote."
        )
    _refuse_newer_format(folder, document)
    if "tables" not in document:
        raise InputError(
            f"{folder}: this {kind} has no tables yet. Wait for it, or repeat its `{COMMANDS[kind]}`."
        )
    return SavedStudy(folder, document)


def _refuse_newer_format(folder: Path, document: dict[str, Any]) -> None:
    if isinstance(found := document.get("format"), int) and found > FORMAT:
        raise InputError(
            f"{folder}: this folder has format {found}, and gom {__version__} reads formats up to {FORMAT}. "
            "Upgrade gom to read it."
        )
