"""The table being read: its options, what has been decided about it, and how to complain of it."""

import json
import re
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from gomcli.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Options:
    """Where a table is, and what its user says of it. docs/keys.md explains each."""

    file: str  # as messages name it
    path: Path
    frame: "pd.DataFrame | None" = field(default=None, compare=False)  # in place of the file
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None  # 0 for none
    rows: tuple[tuple[int, int], ...] | None = None  # first and last lines, in order
    uneven_rows: str | None = None
    across: tuple[str, str] | None = None
    where: dict[str, str] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    time: tuple[str, ...] | dict[str, str] | None = None
    time_format: str | None = None
    date: str | None = None
    start: datetime | None = None
    step_s: int | None = None
    water_year: str | None = None
    timezone: str | None = None
    stamps: str | None = None
    date_order: str | None = None
    hour_25: str | None = None
    skipped_hour: str | None = None
    decimal: str | None = None
    missing: tuple[str, ...] | None = None
    units: str | dict[str, str] = field(default_factory=dict)
    scale: float | dict[str, float] = field(default_factory=dict)
    fill: str | None = None
    move_years: tuple[int, int] | None = None  # from, to

    @property
    def time_headers(self) -> list[str]:
        return list(self.time.values() if isinstance(self.time, dict) else self.time or ())


@dataclass
class Source:
    options: Options
    details: list[str] = field(default_factory=list)  # shown by `gom check`
    cautions: list[str] = field(default_factory=list)  # also kept with every run that uses the table
    hints: list[str] = field(default_factory=list)  # where a column that is not found may be
    assumed_clock: str = ""

    def detail(self, text: str) -> None:
        if text not in self.details:
            self.details.append(text)

    def caution(self, text: str) -> None:
        self.detail(text)
        if (note := f"{self.options.file}: {text}.") not in self.cautions:
            self.cautions.append(note)

    def leave_table(self, line: int, option: str) -> None:
        if len(self.hints) < 3:
            self.caution(f"another table, from line {line}, is left out; an entry with `{option}` reads it")
            self.hints.append(self.cautions[-1])

    def error(self, cause: str, place: str = "") -> InputError:
        return InputError(f"{self.options.file}{', ' if place else ''}{place}: {cause}")

    def question(
        self, cause: str, answers: dict[str, str], place: str = "", instead: bool = False
    ) -> InputError:
        """An error that an option settles, `instead` of a remedy that the cause names.

        `answers` has the lines to add, and when each is right.
        """
        if not answers:
            return self.error(cause, place)
        choices = ", or ".join(f"`{line}` {when}".strip() for line, when in answers.items())
        message = f"{cause}. {'Or to' if instead else 'To'} the table's options add {choices}"
        if self.options == Options(self.options.file, self.options.path):
            option = next(iter(answers))
            entry = f"file's name, as in {{file: {quoted(self.options.file)}, {option}}}"
            if self.options.frame is not None:
                entry = f'frame, as in {{"file": frame, "{option.partition(":")[0]}": ...}}'
            message += f". Options go beside the {entry}"
        return self.error(message, place)


def quoted(name: str) -> str:
    """A name as it must be typed in YAML."""
    plain = re.fullmatch(r"[^\W\d][\w./-]*|-?[1-9]\d*", name) and name.lower() not in (
        "null",
        "true",
        "false",
    )
    return name if plain else json.dumps(name, ensure_ascii=False)
