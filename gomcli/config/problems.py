"""Collecting every problem of a study, each with its place in a file."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import TypeAlias

from gomcli.errors import InputError

MAX_REPORTED = 100  # of one kind from one file
MAX_MESSAGES = 500  # problems or warnings in all; a file with more is not worth reading to its end

Keys: TypeAlias = tuple[str | int, ...]  # mapping keys, and list positions from 0


@dataclass
class Findings:
    """Problems refuse a run, warnings question it, and notes say what was done to its data."""

    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def note(self, *notes: str) -> None:
        self.notes.extend(note for note in notes if note not in self.notes)

    @contextmanager
    def collecting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problems.extend(problem for problem in error.problems if problem not in self.problems)

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(*self.problems)


@dataclass(frozen=True)
class Place:
    """A key of a file: `place / "plants" / name` goes deeper."""

    origins: dict[Keys, str]  # such as "system.yaml, line 12"; the empty key is the file itself
    findings: Findings
    keys: Keys = ()
    refused: set[Keys] = field(default_factory=set)  # the file's keys whose values could not be read

    def __truediv__(self, key: str | int) -> "Place":
        return self.below((key,))

    def below(self, keys: Keys) -> "Place":
        return Place(self.origins, self.findings, (*self.keys, *keys), self.refused)

    def was_refused(self) -> bool:
        """Whether something here is absent only because its value was refused, which has been reported."""
        return any(keys[: len(self.keys)] == self.keys[: len(keys)] for keys in self.refused)

    def lacks(self, value: object) -> bool:
        """Whether the user left out the key that has this value."""
        return value in (None, ()) and not self.was_refused()

    def __str__(self) -> str:
        prefixes = (self.keys[:length] for length in range(len(self.keys), -1, -1))
        origin = next(self.origins[prefix] for prefix in prefixes if prefix in self.origins)
        return f"{origin}: {dotted(self.keys)}" if self.keys else origin

    def refuse(self, cause: str) -> None:
        problems = self.findings.problems
        if len(problems) >= MAX_MESSAGES:
            raise InputError(*problems, "There are more problems; correct these, and check again")
        _add_once(problems, f"{self}: {cause}")

    def warn(self, cause: str) -> None:
        _add_once(self.findings.warnings, f"{self}: {cause}")


def _add_once(messages: list[str], message: str) -> None:
    if len(messages) < MAX_MESSAGES and message not in messages:
        messages.append(message)


def dotted(keys: Keys) -> str:
    """`plants.upper.outages.1.unit`: list items count from 1, as in an override."""
    return ".".join(str(key + 1) if isinstance(key, int) else key[:60] for key in keys)


def closest(word: str, choices: Iterable[str]) -> str | None:
    by_folded = {choice.casefold(): choice for choice in choices}
    folded = word.casefold()[:100]
    # A key typed without its unit is the commonest slip.
    with_unit = [choice for choice in by_folded if choice.startswith(f"{folded}_")]
    matches = [folded] if folded in by_folded else with_unit or get_close_matches(folded, by_folded, 1, 0.7)
    return by_folded[matches[0]] if matches else None


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    match = closest(word, choices)
    return f" Did you mean '{match}'?" if match else ""


def choose_from(word: str, choices: Iterable[str]) -> str:
    """The end of a message about an unknown name."""
    names = list(choices)
    if not names:
        return " None is defined."
    more = f" and {len(names) - 25} more" if len(names) > 25 else ""
    return did_you_mean(word, names) or f" Choose from: {', '.join(names[:25])}{more}."
