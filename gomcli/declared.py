"""What a component declares once: its saved inputs, its result columns and the totals that it adds to.

The model, the run folder, the audit and the reference pages all work from these. Units are in the names.
"""

from collections.abc import Callable
from dataclasses import MISSING, dataclass, field
from typing import Any, NamedTuple

HOURLY = "hourly"  # the table with one row for each hour


class Key(NamedTuple):
    """A total or a rule of one plant, market or the like. No owner's name ever reaches a solver."""

    name: str
    owner: str | None = None


@dataclass(frozen=True)
class Total:
    """A sum that builders add to, such as a balance."""

    name: str
    description: str

    def key(self, owner: str | None = None) -> Key:
        return Key(self.name, owner)


@dataclass(frozen=True)
class Term(Total):
    """A term of the objective. The standing ones are in every summary, and the others where they apply."""

    standing: bool = False
    label: str = ""  # in reports, where its name in words will not do


@dataclass(frozen=True)
class Column(Total):
    """A total that is saved."""

    table: str
    absent: float  # its value where nothing sets it
    since_format: int

    def key(self, owner: str | None = None) -> Key:
        return Key(f"{self.table}.{self.name}", owner)


@dataclass(frozen=True)
class Table:
    """A result table, with a row for each hour and member. Tables of one name are saved as one."""

    name: str
    label: str = ""  # the column that names a row's member; without it, there is one row an hour
    members: str = ""  # the saved input that lists them, if not the one of the table's name
    unnamed: bool = False  # its columns are in the hourly table too, for the member that has no name
    standing: bool = False  # saved even when it has no member
    rolling: bool = False  # only in Cases 3 and 4
    labels: Callable[[Any], dict[str, list[str]]] | None = None  # where no saved input lists its members
    columns: list[Column] = field(default_factory=list, compare=False)

    def column(self, name: str, description: str, *, absent: float = 0.0, since_format: int = 1) -> Column:
        self.columns.append(Column(name, description, self.name, absent, since_format))
        return self.columns[-1]


def saved(description: str, default: Any = MISSING, *, label: str = "", prefix: str = "") -> Any:
    """A saved input. One that older folders lack needs a `default`; an hourly one's is a number.

    A tuple of records is saved as a table with the column `label`. A single record's arrays join the hourly
    inputs, with `prefix` before their names.
    """
    return field(default=default, metadata={"description": description, "label": label, "prefix": prefix})
