"""The columns of all of a system's tables, found by name."""

import re
from collections.abc import Sequence
from pathlib import Path

from gomcli.config.problems import Place, choose_from
from gomcli.config.reading.yaml_text import NUMBER
from gomcli.config.tables import TableSpec
from gomcli.tables import Column, Table, Use, read_table


class Columns:
    def __init__(self, specs: Sequence[TableSpec], timezone: str, folder: Path, place: Place) -> None:
        self.tables: list[Table] = []
        for spec in specs:
            with place.findings.collecting():
                self.tables.append(read_table(spec.options(folder), timezone))
        self.all_read = len(self.tables) == len(specs) and not (place / "tables").was_refused()
        self.used: dict[str, tuple[Table, Column]] = {}
        self.has_numbered = any(name.strip()[:1].isdigit() for table in self.tables for name in table.names)

    def has(self, name: str) -> bool:
        return name in self.used or any(table.has(name) for table in self.tables)

    def quoted_number(self, name: str) -> float | None:
        """A number in quotes, unless it could be meant for a column, as among headers such as 1968."""
        doubtful = self.has_numbered or not self.all_read
        return float(name) if NUMBER.fullmatch(name) and not doubtful and not self.has(name) else None

    def find(self, name: str, place: Place, use: Use | None = None) -> tuple[Table, Column] | None:
        """None, with the problem reported, unless exactly one table has the column."""
        if name not in self.used:
            holders = [table for table in self.tables if table.has(name, or_by_place=False)]
            holders = holders or [table for table in self.tables if table.has(name)]
            if len(holders) == 1:
                with place.findings.collecting():
                    self.used[name] = holders[0], holders[0].column(name)
            elif holders:
                place.refuse(
                    f"the column '{name}' is in both {holders[0].file} and {holders[1].file}; "
                    "rename one with that table's option columns: {new_name: header}"
                )
            elif self.all_read:  # otherwise it is probably in the table that was refused
                place.refuse(self.describe_missing(name))
        if name not in self.used:
            return None
        table, column = self.used[name]
        self.used[name] = table, column.as_read_for(use)
        return table, column.used_as(use)

    def describe_missing(self, name: str) -> str:
        if name.lstrip("+-$.")[:1].isdigit():
            return (
                f"'{name}' is neither a number nor a column; write a number with a decimal point, "
                "and no quotes or thousands separator, and a space before any unit"
            )
        if name.lstrip("+-.").casefold() in ("inf", "infinity", "unlimited", "none"):
            return f"'{name}' is not a number; for no limit, leave the key out or give a large number"
        if re.search(r"\S [+*] \S|\*", name):
            return (
                f"there is no column '{name}'; for arithmetic, write {{sum: [a, b]}} or {{product: [a, b]}}"
            )
        if not self.tables:
            return (
                f"'{name}' is not a number, and there is no table to hold such a column; add one under tables"
            )
        names = [column for table in self.tables for column in table.names]
        files = ", ".join(dict.fromkeys(table.file for table in self.tables))
        others = "".join(f" {note}" for table in self.tables for note in table.hints)
        return f"there is no column '{name}' in {files}.{choose_from(name, names)}{others}"
