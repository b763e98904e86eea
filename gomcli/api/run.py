"""`gomcli.run`."""

import os
from collections.abc import Mapping
from pathlib import Path

from gomcli.api.arguments import by_key
from gomcli.api.watching import watching
from gomcli.config.reading.mappings import Source
from gomcli.progress import Progress
from gomcli.results.run import Run
from gomcli.study.single import run_scenario


def run(
    scenario: Source,
    out: str | os.PathLike[str] | None = None,
    *,
    overrides: Mapping[str, object] | None = None,
    overwrite: bool = False,
    progress: bool | Progress = True,
) -> Run:
    """Solve a scenario, a file or a mapping. `overrides` holds what `--set` would: `{"pump_mw": 300}`."""
    folder = None if out is None else Path(out)
    with watching(progress) as watcher:
        return run_scenario(
            scenario, folder, by_key("overrides", overrides), overwrite=overwrite, progress=watcher
        )
