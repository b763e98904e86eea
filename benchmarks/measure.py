"""Times a whole process, and prints figures beside their targets."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from threading import Event, Thread

import psutil

ROOT = Path(__file__).resolve().parent.parent
CONFIGS = ROOT / "configs"
RELEASE = "411c4c3"
_SAMPLE_EVERY_S = 0.1
_LONGEST_REPEATED_S = 12


@dataclass(frozen=True)
class Measured:
    seconds: float
    peak_mb: float  # resident memory, summed over the process and its children
    output: str

    @property
    def summary(self) -> dict:
        return json.loads(self.output)

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.peak_mb:,.0f} MB"


class Bench:
    """Measures this checkout and the release, with the same interpreter and libraries."""

    def __init__(self, scratch: Path, repeats: int) -> None:
        self.scratch, self._repeats = scratch, repeats
        self.faults: list[str] = []
        self._runs: dict[tuple, Measured] = {}

    def measure(self, module: str, *arguments: object, release: bool = False) -> Measured:
        """The run of median time. A command that takes long is run once. Each has a new working folder."""
        command, source = [sys.executable, "-m", module, *map(str, arguments)], ROOT
        if release:
            source = self._release
        runs = [_measure(command, source, self.scratch)]
        while len(runs) < self._repeats and runs[0].seconds < _LONGEST_REPEATED_S:
            runs.append(_measure(command, source, self.scratch))
        return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]

    def run(self, scenario: Path, *settings: str, release: bool = False) -> Measured:
        """`gom run`. Parts that need the same run share its measurement."""
        key, options = (scenario, settings, release), (f"--set={each}" for each in settings)
        if key not in self._runs:
            self._runs[key] = self.measure("gomcli", "run", scenario, "--json", *options, release=release)
        return self._runs[key]

    def agree(self, what: str, first_usd: float, second_usd: float, gaps_usd: float) -> None:
        if abs(first_usd - second_usd) > 1 + 1e-6 * abs(first_usd) + gaps_usd:
            self.faults.append(f"{what}: the optima ${first_usd:,.2f} and ${second_usd:,.2f} disagree.")

    @cached_property
    def _release(self) -> Path:
        folder, address = self.scratch / "release", f"git+{ROOT.as_uri()}@{RELEASE}"
        install = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", str(folder), address]
        done = subprocess.run(install, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"The release could not be installed from this clone's history:\n{done.stderr}")
        return folder


def _measure(command: list[str], source: Path, scratch: Path) -> Measured:
    peak_bytes, ended = [0], Event()

    def sample(process: psutil.Popen) -> None:
        while not ended.wait(_SAMPLE_EVERY_S):
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak_bytes[0] = max(peak_bytes[0], sum(each.memory_info().rss for each in family))

    environment, pipe = os.environ | {"PYTHONPATH": str(source)}, subprocess.PIPE
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        started_s = time.perf_counter()
        with psutil.Popen(
            command, cwd=folder, env=environment, stdout=pipe, stderr=pipe, text=True
        ) as process:
            Thread(target=sample, args=[process], daemon=True).start()
            output, errors = process.communicate()
            ended.set()
        seconds = time.perf_counter() - started_s
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{errors}")
    return Measured(seconds, peak_bytes[0] / 1e6, output)


def at_most(value: float, limit: float, form: str = "{:.1f}") -> str:
    return f"{form.format(value)} (at most {form.format(limit)}: {'met' if value <= limit else '**missed**'})"


def at_least(value: float, limit: float, form: str = "{:.1f}") -> str:
    return (
        f"{form.format(value)} (at least {form.format(limit)}: {'met' if value >= limit else '**missed**'})"
    )


def table(title: str, headings: list[str], rows: Iterable[list[object]]) -> None:
    """In Markdown, each row as soon as it is measured."""
    print(f"\n{title}\n\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
