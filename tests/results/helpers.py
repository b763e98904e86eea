"""Making run folders, and editing them as only a faulty solver or a forger could."""

import json
import shutil
from pathlib import Path

import pandas as pd

from gomcli.results import files
from gomcli.study.single import run_prepared
from gomcli.system.prepare import prepare

FORMAT_1 = Path(__file__).parent / "format1"
SCENARIO = FORMAT_1 / "config" / "case2_pump.yaml"


def solve(out, scenario=SCENARIO, **overrides):
    return run_prepared(prepare(scenario, {"solver.cores": 1, **overrides}), out)


def copy_of(run, folder):
    return shutil.copytree(run.path, folder)


def edit_table(folder, name, edit):
    """`edit` changes the frame in place, or returns another."""
    path = folder / f"{name}.parquet"
    frame = files.decode_table(path.read_bytes()).copy()
    edited = edit(frame)
    path.write_bytes(files.encode_table(edited if isinstance(edited, pd.DataFrame) else frame))
    reseal(folder)


def edit_document(folder, name, key, change):
    """Replace the value at a dotted key by `change`, or by `change(value)`."""
    path = folder / f"{name}.json"
    block = document = json.loads(path.read_text())
    *parents, last = key.split(".")
    for parent in parents:
        block = block[int(parent) if isinstance(block, list) else parent]
    block[last] = change(block[last]) if callable(change) else change
    path.write_text(json.dumps(document))
    reseal(folder)


def reseal(folder):
    """Renew the checksums, so that only the rules of the model can notice an edit."""
    content = files.read_files(folder)
    hashes = json.loads(content.pop(files.MANIFEST))["input_hashes"]
    (folder / files.MANIFEST).write_bytes(files.make_manifest(content, hashes["system"] | hashes["tables"]))
