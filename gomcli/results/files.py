"""The files of a run folder: their names, their encodings and the manifest that vouches for them."""

import hashlib
import json
import platform
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from gomcli.errors import InputError
from gomcli.results.tables.layout import INPUT_TABLES, RESULT_TABLES, STANDING_TABLES
from gomcli.version import __version__

# Raise this only for a change that an older release would misread, and keep reading every older format.
FORMAT = 2

SUMMARY = "summary.json"  # written last: a folder without it is not a result
MANIFEST = "manifest.json"
SOLVER_LOG = "solver.log"
UNFINISHED = "gom-unfinished"
CSV_FOLDER = "csv"

DAILY_TABLES = ("windows", "handovers", "states", "scenarios")
TABLES = (*RESULT_TABLES, *INPUT_TABLES, *DAILY_TABLES)

_DOCUMENTS = (SUMMARY, "scenario.json", "system.json", "inputs.json")
_REQUIRED = (*_DOCUMENTS, *(f"{name}.parquet" for name in STANDING_TABLES))
FILE_NAMES = (*_DOCUMENTS, MANIFEST, SOLVER_LOG, *(f"{name}.parquet" for name in TABLES))


def encode_json(value: object) -> bytes:
    return (json.dumps(value, indent=2) + "\n").encode()


def decode_json(content: bytes | None) -> dict[str, Any]:
    """The object in a JSON file; empty when the file is missing or holds anything else."""
    try:
        value = json.loads(content or b"")
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}


def encode_table(frame: pd.DataFrame) -> bytes:
    sink = pa.BufferOutputStream()
    table = pa.Table.from_pandas(frame, preserve_index=False, nthreads=1).replace_schema_metadata()
    pq.write_table(table, sink, compression="zstd", use_dictionary=False, write_statistics=False)
    return sink.getvalue().to_pybytes()


def decode_table(content: bytes) -> pd.DataFrame:
    table = pq.ParquetFile(pa.BufferReader(content)).read(use_threads=False)
    return table.to_pandas(use_threads=False)


def read_files(folder: Path) -> dict[str, bytes]:
    return {name: (folder / name).read_bytes() for name in FILE_NAMES if (folder / name).is_file()}


def is_run_folder(folder: Path) -> bool:
    """Whether gom wrote a result here, even one that has been damaged since."""
    manifest, summary = (
        decode_json(path.read_bytes()) if path.is_file() else {}
        for path in (folder / MANIFEST, folder / SUMMARY)
    )
    return manifest.get("written_by") == "gom" or {"format", "fingerprint", "terms_usd"} <= summary.keys()


def make_manifest(files: Mapping[str, bytes], input_hashes: Mapping[str, str]) -> bytes:
    """`input_hashes` has the system file first, and then its tables."""
    system, *tables = input_hashes.items()
    manifest: dict[str, Any] = {
        "written_by": "gom",
        "versions": _versions(),
        "input_hashes": {"system": dict([system]), "tables": dict(tables)},
    }
    vouched = {**files, MANIFEST: encode_json(manifest)}
    digests = {name: _digest(name, vouched[name]) for name in sorted(vouched) if name != SOLVER_LOG}
    return encode_json(manifest | {"sha256": digests})


def refuse_newer_format(folder: Path, files: Mapping[str, bytes]) -> None:
    found = decode_json(files.get(SUMMARY)).get("format")
    if isinstance(found, int) and found > FORMAT:
        raise InputError(
            f"{folder}: this run folder has format {found}, and gom {__version__} reads formats up to "
            f"{FORMAT}. Upgrade gom to read it."
        )


def damage(files: Mapping[str, bytes]) -> list[str]:
    """Each file that is missing, or is no longer what was audited and saved."""
    digests = decode_json(files.get(MANIFEST)).get("sha256")
    if not isinstance(digests, dict):
        return [f"{MANIFEST} is missing or unreadable"]
    problems = []
    for name in FILE_NAMES:
        if name in files and name != SOLVER_LOG:
            if digests.get(name) != _digest(name, files[name]):
                problems.append(f"{name} has changed since the run was saved")
        elif name not in files and (name in digests or name in _REQUIRED):
            problems.append(f"{name} is missing")
    return problems


def _digest(name: str, content: bytes) -> str:
    if name.endswith(".json"):
        document = decode_json(content)
        if name == MANIFEST:
            document.pop("sha256", None)  # it cannot hold its own checksum
        # Git and editors change line endings and indentation, which change no figure.
        content = json.dumps(document, sort_keys=True).encode()
    return hashlib.sha256(content).hexdigest()


@cache
def _versions() -> dict[str, str]:
    versions = {"gom": __version__, "python": platform.python_version()}
    for package in ("pulp", "cylp", "highspy", "numpy", "scipy", "pandas", "pyarrow"):
        with suppress(metadata.PackageNotFoundError):
            versions[package] = metadata.version(package)
    return versions
