"""Times a whole process, and prints figures beside their targets."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Event, Thread

import psutil

ROOT = Path(__file__).parent.parent
CONFIGS = ROOT / "configs"
_SAMPLE_EVERY_S = 0.1


@dataclass(frozen=True)
class Measured:
    seconds: float
    peak_mb: float  # resident memory, summed over the process and its children
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.peak_mb:,.0f} MB"


def measure(module: str, *arguments: object) -> Measured:
    command, peak_bytes, ended = [sys.executable, "-m", module, *map(str, arguments)], [0], Event()

    def sample(process: psutil.Popen) -> None:
        while not ended.wait(_SAMPLE_EVERY_S):
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak_bytes[0] = max(peak_bytes[0], sum(each.memory_info().rss for each in family))

    started_s = time.perf_counter()
    with psutil.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        Thread(target=sample, args=[process], daemon=True).start()
        output, errors = process.communicate()
        ended.set()
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{errors}")
    return Measured(time.perf_counter() - started_s, peak_bytes[0] / 1e6, output)


def gom_run(scenario: Path, scratch: Path, *settings: str) -> tuple[Measured, dict]:
    """The measurement and the run's summary."""
    out = Path(tempfile.mkdtemp(dir=scratch))
    measured = measure("gomcli", "run", scenario, "--out", out, *(f"--set={each}" for each in settings))
    return measured, json.loads((out / "summary.json").read_text(encoding="utf-8"))


def stages(measured: Measured, summary: dict) -> str:
    seconds = summary["seconds"]
    rest_s = measured.seconds - sum(seconds.values())
    return ", ".join(f"{stage} {each:.1f} s" for stage, each in (seconds | {"the rest": rest_s}).items())


def at_most(value: float, limit: float, form: str = "{:.1f}") -> str:
    return f"{form.format(value)} (at most {form.format(limit)}: {'met' if value <= limit else 'MISSED'})"


def at_least(value: float, limit: float, form: str = "{:.1f}") -> str:
    return f"{form.format(value)} (at least {form.format(limit)}: {'met' if value >= limit else 'MISSED'})"


def table(title: str, headings: list[str], rows: Iterable[list[object]]) -> None:
    """In Markdown, each row as soon as it is measured."""
    print(f"\n{title}\n\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
