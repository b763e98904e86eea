"""What does wind cost a hydro system, and what is a pump worth to it?

The names in `__all__` are the whole public API. The heavy libraries load on first use.
"""

import os
import warnings
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from gomcli.errors import GomError, InputError, SolveError
from gomcli.progress import SILENT
from gomcli.version import __version__

if TYPE_CHECKING:
    from gomcli.economics.compare import compare
    from gomcli.economics.comparison import Comparison
    from gomcli.results.run import Run, load_run

__all__ = [
    "Comparison",
    "GomError",
    "InputError",
    "Run",
    "SolveError",
    "__version__",
    "compare",
    "load_run",
    "run",
]

_HOMES = {
    "Comparison": "gomcli.economics.comparison",
    "compare": "gomcli.economics.compare",
    "Run": "gomcli.results.run",
    "load_run": "gomcli.results.run",
}


def run(
    scenario: str | os.PathLike[str] | Mapping[str, object],
    out: str | os.PathLike[str] | None = None,
    *,
    overrides: Mapping[str, object] | None = None,
    overwrite: bool = False,
) -> "Run":
    """Solve a scenario file as `gom run` does. `overrides` holds what `--set` would: `{"pump_mw": 300}`."""
    from gomcli.study.single import run_scenario

    folder = None if out is None else Path(out)
    result = run_scenario(scenario, folder, overrides or {}, overwrite=overwrite, progress=SILENT)
    for warning in result.summary["warnings"]:
        warnings.warn(warning, stacklevel=2)
    return result


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'gomcli' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(__all__)
