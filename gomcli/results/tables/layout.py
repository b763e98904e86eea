"""The tables of a run folder, as the components declare them."""

from dataclasses import MISSING, fields

from gomcli.components.common.hours import Hours
from gomcli.declared import HOURLY, Column
from gomcli.system.components import TABLES, Inputs

# The hourly table comes first.
RESULT_TABLES = {table.name: table for table in sorted(TABLES, key=lambda table: table.name != HOURLY)}
COLUMNS = {column.key().name: column for table in TABLES for column in table.columns}

_GROUPS = {f"inputs_{field.name}": field for field in fields(Inputs) if field.metadata["label"]}
INPUT_TABLES = ("inputs_hourly", *_GROUPS)
STANDING_TABLES = (
    HOURLY,
    *(name for name, table in RESULT_TABLES.items() if table.standing and not table.rolling),
    "inputs_hourly",
    *(name for name, field in _GROUPS.items() if field.default is MISSING),
)


def columns_of(name: str) -> list[Column]:
    parts = [table for table in TABLES if table.name == name or (table.unnamed and name == HOURLY)]
    return [column for table in parts for column in table.columns]


def labels_of(name: str, saved: Hours) -> dict[str, list[str]]:
    """The columns that say whose a row is, with a value for each member."""
    table = RESULT_TABLES[name]
    if table.labels:
        return table.labels(saved)
    return {table.label: saved.names(table.members or name)} if table.label else {}


def shape_of(name: str, saved: Hours) -> tuple[int, ...]:
    labels = labels_of(name, saved)
    return (len(next(iter(labels.values()))), saved.hours) if labels else (saved.hours,)
