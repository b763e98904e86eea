"""Measure gom's time and memory against its targets. Run it on an otherwise idle machine."""

import argparse
import compileall
import platform
import sys
import tempfile
from pathlib import Path

import psutil

from benchmarks import targets
from benchmarks.commands import commands, rolling
from benchmarks.measure import ROOT, Bench, table
from benchmarks.windows import windows
from gomcli.solve.workers import usable_cores

TARGETS = {part.__name__: part for part in targets.PARTS}
EXTRAS = {part.__name__: part for part in (commands, windows, rolling)}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument(
    "parts", nargs="*", help=f"any of {', '.join(TARGETS)}, which are the default, or of {', '.join(EXTRAS)}"
)
parser.add_argument("--repeats", type=int, default=3, help="runs of each short command; the median counts")
options = parser.parse_args()
asked = options.parts or list(TARGETS)
if unknown := set(asked) - {*TARGETS, *EXTRAS}:
    parser.error(f"there is no part named {unknown.pop()}; choose from {', '.join([*TARGETS, *EXTRAS])}")
if options.repeats < 1:
    parser.error("--repeats must be at least 1")

compileall.compile_dir(ROOT / "gomcli", quiet=1)  # as pip does for the release
print(
    f"{usable_cores()} cores, {psutil.virtual_memory().total / 2**30:.0f} GB, {platform.system()} "
    f"{platform.machine()}, Python {platform.python_version()}, load average {psutil.getloadavg()[0]:.1f}"
)
if not targets.REAL_YEAR.is_dir():
    print("The real year's third-party series are absent, so the synthetic bundled year stands in.")
with tempfile.TemporaryDirectory() as scratch:
    bench = Bench(Path(scratch), options.repeats)
    if chosen := [part for name, part in TARGETS.items() if name in asked]:
        table("Targets", targets.HEADINGS, (row for part in chosen for row in part(bench)))
    for name, extra in EXTRAS.items():
        if name in asked:
            extra(bench)
if bench.faults:
    sys.exit("\n".join(bench.faults))
