"""The table being read: its options, what has been decided about it, and how to complain of it."""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path

from gomcli.errors import InputError


@dataclass(frozen=True)
class Options:
    """Where a table is, and what its user says of it. docs/tables.md explains each."""

    file: str  # as messages name it
    path: Path
    sheet: str | None = None
    encoding: str | None = None
    header_row: int | None = None
    where: dict[str, str] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    time: tuple[str, ...] | None = None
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


@dataclass
class Source:
    options: Options
    details: list[str] = field(default_factory=list)  # shown by `gom check`
    cautions: list[str] = field(default_factory=list)  # also kept with every run that uses the table

    def detail(self, text: str) -> None:
        if text not in self.details:
            self.details.append(text)

    def caution(self, text: str) -> None:
        self.detail(text)
        if (note := f"{self.options.file}: {text}.") not in self.cautions:
            self.cautions.append(note)

    def error(self, cause: str, place: str = "") -> InputError:
        return InputError(f"{self.options.file}{', ' if place else ''}{place}: {cause}")

    def question(self, cause: str, answers: dict[str, str], place: str = "") -> InputError:
        """An error that an option settles. `answers` has the lines to add, and when each is right."""
        choices = ", or ".join(f"`{line}` {when}".strip() for line, when in answers.items())
        message = f"{cause}. To the table's options add {choices}"
        if self.options == Options(self.options.file, self.options.path):
            entry = f"{{file: {quoted(self.options.file)}, {next(iter(answers))}}}"
            message += f". Options go beside the file's name, as in {entry}"
        return self.error(message, place)


def quoted(name: str) -> str:
    """A name as it must be typed in YAML."""
    plain = re.fullmatch(r"[^\W\d][\w./-]*|-?[1-9]\d*", name) and name.lower() not in (
        "null",
        "true",
        "false",
    )
    return name if plain else json.dumps(name, ensure_ascii=False)
