"""Tables as people and publishers save them, read into hourly series."""

from gomcli.inputs.tables.read import read_table
from gomcli.inputs.tables.table import Column, Reading, Table, Use

__all__ = ["Column", "Reading", "Table", "Use", "read_table"]
