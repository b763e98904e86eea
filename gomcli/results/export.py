"""A run's tables as CSV files."""

import filecmp
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from gomcli.errors import InputError
from gomcli.results.csv_text import write_csv
from gomcli.results.files import CSV_FOLDER, TABLES, UNFINISHED
from gomcli.results.run import Run


def export_run(run: Run, out: Path | None = None, *, overwrite: bool = False) -> list[Path]:
    folder = out or run.path / CSV_FOLDER
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: this is a file. Give --out a folder, since each table is its own file.")
    for name in TABLES:
        if name not in run.table_names and (stale := folder / f"{name}.csv").exists():
            raise InputError(
                f"{stale}: this run has no such table, and the file would pass for part of its export. "
                "Move it away, or choose another --out."
            )
    folder.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=f"{UNFINISHED}-", dir=folder) as scratch:
        moves = {
            folder / f"{name}.csv": Path(scratch, f"{name}.csv") for name in ("summary", *run.table_names)
        }
        for written in moves.values():
            write_csv(_table(run, written.stem), written)
        clashes = [
            path.name
            for path, written in moves.items()
            if path.exists() and not filecmp.cmp(path, written, shallow=False)
        ]
        if clashes and not overwrite:
            raise InputError(
                f"{folder}: this would replace {', '.join(clashes)}, whose content differs. "
                "Choose another --out, or allow it with --overwrite."
            )
        for path, written in moves.items():
            written.replace(path)
    return list(moves)


def _table(run: Run, name: str) -> pd.DataFrame:
    if name == "summary":
        return pd.DataFrame(list(flatten(run.summary)), columns=["key", "value"], dtype=object)
    return run.table(name)


def flatten(value: object, key: str = "") -> Iterator[tuple[str, object]]:
    """Each leaf of nested dictionaries and lists, under its dotted key."""
    if isinstance(value, dict | list):
        for name, item in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from flatten(item, f"{key}.{name}" if key else str(name))
    else:
        yield key, value
