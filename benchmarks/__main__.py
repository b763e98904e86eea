"""Measure gom's time and memory. Run it on an otherwise idle machine."""

import argparse
import platform
import tempfile
from pathlib import Path

from benchmarks.commands import commands, rolling
from benchmarks.long_term import peer, reference, scale
from benchmarks.windows import windows
from gomcli.solve.workers import usable_cores

QUICK = {part.__name__: part for part in (peer, reference, commands)}
PARTS = QUICK | {part.__name__: part for part in (windows, scale, rolling)}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}, or all; by default the first three")
asked = parser.parse_args().parts or list(QUICK)
if unknown := set(asked) - {*PARTS, "all"}:
    parser.error(f"there is no part named {unknown.pop()}; choose from {', '.join(PARTS)}, or all")

print(f"{usable_cores()} cores, {platform.system()} {platform.machine()}, Python {platform.python_version()}")
for name in PARTS if "all" in asked else asked:
    with tempfile.TemporaryDirectory() as scratch:
        PARTS[name](Path(scratch))
