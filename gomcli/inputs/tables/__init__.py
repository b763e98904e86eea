"""Tables as people and publishers save them, read into hourly series."""

from gomcli.inputs.tables.column import Column
from gomcli.inputs.tables.read import read_table
from gomcli.inputs.tables.table import Table
from gomcli.inputs.tables.units import Use

__all__ = ["Column", "Table", "Use", "read_table"]
