"""Tables as people and publishers save them, read into hourly series."""

from gomcli.tables.column import Column
from gomcli.tables.read import read_table
from gomcli.tables.table import Table
from gomcli.tables.values.units import Use

__all__ = ["Column", "Table", "Use", "read_table"]
