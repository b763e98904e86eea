"""A run's tables as CSV files."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from gomcli.errors import InputError
from gomcli.results.csv_text import csv_bytes, write_whole
from gomcli.results.files import CSV_FOLDER
from gomcli.results.run import Run


def export_run(run: Run, out: Path | None = None, *, overwrite: bool = False) -> list[Path]:
    folder = out or run.path / CSV_FOLDER
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: this is a file. Give --out a folder, since each table is its own file.")
    summary = pd.DataFrame(list(flatten(run.summary)), columns=["key", "value"], dtype=object)
    contents = {folder / "summary.csv": csv_bytes(summary)}
    contents |= {folder / f"{name}.csv": csv_bytes(run.table(name)) for name in run.table_names}
    clashes = [path.name for path, data in contents.items() if path.exists() and path.read_bytes() != data]
    if clashes and not overwrite:
        raise InputError(
            f"{folder}: this would replace {', '.join(clashes)}, whose content differs. "
            "Choose another --out, or allow it with --overwrite."
        )
    folder.mkdir(parents=True, exist_ok=True)
    for path, data in contents.items():
        write_whole(data, path)
    return list(contents)


def flatten(value: object, key: str = "") -> Iterator[tuple[str, object]]:
    """Each leaf of nested dictionaries and lists, under its dotted key."""
    if isinstance(value, dict | list):
        for name, item in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from flatten(item, f"{key}.{name}" if key else str(name))
    else:
        yield key, value
