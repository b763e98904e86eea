"""A finished run, read from its folder."""

import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from gomcli.errors import InputError
from gomcli.results import files
from gomcli.results.saved_inputs import join_inputs
from gomcli.shown import SYNTHETIC, Shown
from gomcli.system.components import Inputs


class Run(Shown):
    """One run's summary, inputs and hourly results. It holds its folder's content and needs no other file."""

    def __init__(self, path: Path, content: Mapping[str, bytes]) -> None:
        self.path = path
        self._content = dict(content)

    def __repr__(self) -> str:
        return f"Run({str(self.path)!r})"

    @property
    def name(self) -> str:
        """The folder's name."""
        return self.path.resolve().name

    @property
    def summary(self) -> dict[str, Any]:
        return self._document(files.SUMMARY)

    @property
    def scenario(self) -> dict[str, Any]:
        """The scenario, with its overrides and defaults filled in."""
        return self._document("scenario.json")

    @property
    def system(self) -> dict[str, Any]:
        return self._document("system.json")

    @property
    def manifest(self) -> dict[str, Any]:
        """Versions, input hashes and checksums."""
        return self._document(files.MANIFEST)

    @property
    def objective_usd(self) -> float:
        return self.summary["objective_usd"]

    @property
    def bound_usd(self) -> float | None:
        """The proven upper bound; None in Cases 3 and 4."""
        return self.summary["bound_usd"]

    @property
    def terms_usd(self) -> dict[str, float]:
        return self.summary["terms_usd"]

    @cached_property
    def hourly(self) -> pd.DataFrame:
        """A row for each hour: balance, reserve sales, shortfall, pump and marginal energy price."""
        return self.table("hourly")

    @cached_property
    def plants(self) -> pd.DataFrame:
        """A row for each plant and hour: storage, level, flows, power and water value."""
        return self.table("plants")

    @cached_property
    def markets(self) -> pd.DataFrame:
        """A row for each market and hour: day-ahead trade and price."""
        return self.table("markets")

    @cached_property
    def reserves(self) -> pd.DataFrame:
        """A row for each provider and hour: the reserves that it holds."""
        return self.table("reserves")

    @property
    def table_names(self) -> list[str]:
        return [name for name in files.TABLES if f"{name}.parquet" in self._content]

    def table(self, name: str) -> pd.DataFrame:
        """A fresh copy of any of `table_names`."""
        if name not in self.table_names:
            raise KeyError(f"this run has no table {name!r}, only {', '.join(self.table_names)}")
        return files.decode_table(self._content[f"{name}.parquet"])

    def to_dict(self) -> dict[str, Any]:
        """The object that `gom run --json` prints."""
        return {"folder": str(self.path), **self.summary}

    def to_frame(self) -> pd.DataFrame:
        """A row for each term of the objective. `table` gives the hours."""
        return pd.DataFrame(self.terms_usd.items(), columns=["term", "value_usd"])

    def _shown_lines(self) -> list[str]:
        summary = self.summary
        return [
            f"Case {summary['case']} over {summary['hours']:,} hours: {summary['status']}.",
            *summary["warnings"],
            *([SYNTHETIC] if summary["synthetic"] else []),
            f"Saved in {self.path}, with the tables {', '.join(self.table_names)}.",
        ]

    def _shown_frame(self) -> pd.DataFrame:
        totals = {"objective": self.objective_usd, "proven bound": self.bound_usd}
        return pd.DataFrame((self.terms_usd | totals).items(), columns=["term", "value_usd"]).dropna()

    @cached_property
    def inputs(self) -> Inputs:
        """The derived inputs as the model's own records, which may change between releases."""
        return join_inputs(self._document("inputs.json"), self.table)

    def _document(self, name: str) -> dict[str, Any]:
        return files.decode_json(self._content.get(name))


def was_cut_shorter(run: Run, time_limit_s: float | None) -> bool:
    """Whether it stopped at a lower limit than this one, so that solving it again may narrow its gap."""
    if run.summary["status"] != "time_limit":
        return False
    return time_limit_s is None or time_limit_s > run.scenario["solver"]["time_limit_s"]


def load_run(path: str | os.PathLike[str]) -> Run:
    """Read a run folder, refusing one that is unfinished, damaged or edited."""
    folder, content = read_run_folder(path)
    refuse_damage(folder, content)
    return Run(folder, content)


def refuse_damage(folder: Path, content: Mapping[str, bytes]) -> None:
    files.refuse_newer_format(folder, content)
    if problems := files.damage(content):
        raise InputError(
            f"{folder}: this run folder is damaged: {'; '.join(problems)}. "
            "Restore it from a copy, or run its scenario again with --overwrite."
        )


def read_run_folder(path: str | os.PathLike[str]) -> tuple[Path, dict[str, bytes]]:
    """A result's folder and files, which may be damaged."""
    folder = Path(path)
    if folder.name == files.SUMMARY and folder.is_file():
        folder = folder.parent
    if not folder.is_dir():
        cause = "this is a file" if folder.exists() else "there is no such folder"
        raise InputError(f"{folder}: {cause}. Give a folder that `gom run` wrote.")
    if (folder / files.UNFINISHED).is_dir() and not (folder / files.SUMMARY).exists():
        raise InputError(
            f"{folder}: this run is unfinished. Wait for it, or repeat its `gom run` to finish it."
        )
    if not files.is_run_folder(folder):
        # Those of an assessment, a sweep or a study are one level down.
        inside = sorted(
            str(summary.parent)
            for place in ("*", "runs/*")
            for summary in folder.glob(f"{place}/{files.SUMMARY}")
        )
        example = f", such as {inside[0]}" if inside else ""
        raise InputError(f"{folder}: this is not a run folder. Give a folder that `gom run` wrote{example}.")
    content = files.read_files(folder)
    files.refuse_newer_format(folder, content)
    return folder, content
