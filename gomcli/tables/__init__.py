"""Tables as people and publishers save them, read into hourly series and curves.

A table passes through `formats`, `layout`, `time` and `values`. NumPy and pandas load on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from gomcli.tables.source import Options
from gomcli.tables.values.units import Use

if TYPE_CHECKING:
    from gomcli.tables.column import Column
    from gomcli.tables.curves import read_curve
    from gomcli.tables.read import read_table
    from gomcli.tables.table import Table

__all__ = ["Column", "Options", "Table", "Use", "read_curve", "read_table"]

_HOMES = {"Column": "column", "Table": "table", "read_curve": "curves", "read_table": "read"}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
