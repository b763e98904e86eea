"""What does wind cost a hydro system, and what is a pump worth to it?

The names in `__all__` are the whole public API. The heavy libraries load on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from gomcli.errors import GomError, InputError, SolveError
from gomcli.version import __version__

if TYPE_CHECKING:
    from gomcli.api.appraise import appraise
    from gomcli.api.check import check
    from gomcli.api.report import write_report
    from gomcli.api.run import run
    from gomcli.api.studies import assess, run_study, run_sweep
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
    "appraise",
    "assess",
    "check",
    "compare",
    "load_run",
    "run",
    "run_study",
    "run_sweep",
    "write_report",
]

_HOMES = {
    "Comparison": "economics.comparison",
    "Run": "results.run",
    "appraise": "api.appraise",
    "assess": "api.studies",
    "check": "api.check",
    "compare": "economics.compare",
    "load_run": "results.run",
    "run": "api.run",
    "run_study": "api.studies",
    "run_sweep": "api.studies",
    "write_report": "api.report",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'gomcli' has no attribute {name!r}")
    return getattr(import_module(f"gomcli.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
