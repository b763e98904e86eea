"""The table being read: its options, what has been decided about it, and how to complain of it."""

import json
import re
from dataclasses import dataclass, field

from gomcli.config.tables import TableSpec
from gomcli.errors import InputError


@dataclass
class Source:
    spec: TableSpec
    details: list[str] = field(default_factory=list)  # shown by `gom check`
    cautions: list[str] = field(default_factory=list)  # also kept with every run that uses the table

    def detail(self, text: str) -> None:
        if text not in self.details:
            self.details.append(text)

    def caution(self, text: str) -> None:
        self.detail(text)
        if (note := f"{self.spec.file}: {text}.") not in self.cautions:
            self.cautions.append(note)

    def error(self, cause: str, place: str = "") -> InputError:
        return InputError(f"{self.spec.file}{', ' if place else ''}{place}: {cause}")

    def question(self, cause: str, answers: dict[str, str], place: str = "") -> InputError:
        """An error that an option settles. `answers` has the lines to add, and when each is right."""
        choices = ", or ".join(f"`{line}` {when}".strip() for line, when in answers.items())
        message = f"{cause}. To the table's options add {choices}"
        if self.spec == TableSpec(file=self.spec.file):
            entry = f"{{file: {quoted(self.spec.file)}, {next(iter(answers))}}}"
            message += f". Options go beside the file's name, as in {entry}"
        return self.error(message, place)


def quoted(name: str) -> str:
    """A name as it must be typed in YAML."""
    return name if re.fullmatch(r"[^\W\d][\w./-]*|-?[1-9]\d*", name) else json.dumps(name, ensure_ascii=False)
