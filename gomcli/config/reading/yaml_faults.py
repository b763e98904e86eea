"""YAML that cannot be read at all: too large, too deep, or not well formed."""

import re
from typing import Any

import yaml

from gomcli.config.limits import MAX_YAML_ALIASES, MAX_YAML_DEPTH, MAX_YAML_VALUES
from gomcli.errors import InputError

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def check_limits(text: str, source: str) -> None:
    """On the stream of events, since composing a deeply nested file would overflow the stack."""
    depth = aliases = 0
    for count, event in enumerate(yaml.parse(text, LOADER)):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        aliases += isinstance(event, yaml.AliasEvent)
        for amount, limit, what in (
            (depth, MAX_YAML_DEPTH, "levels of nesting"),
            (aliases, MAX_YAML_ALIASES, "aliases"),
            (count // 2, MAX_YAML_VALUES, "values"),
        ):
            if amount > limit:
                raise over_limit(source, event.start_mark, limit, what)


def over_limit(source: str, mark: Any, limit: int, what: str) -> InputError:
    return InputError(
        f"{source}, line {mark.line + 1}: over the limit of {limit:,} {what}, counting what aliases repeat; "
        "simplify the file, and keep long series in tables"
    )


def syntax_problem(error: Exception, text: str, source: str) -> str:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        control = re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]", text)
        line = text.count("\n", 0, control.start() if control else 0) + 1
        return f"{source}, line {line}: holds a control character; remove it, or save the file as plain UTF-8"
    if "nesting depth" in str(error.problem):  # libyaml reads ahead, and may reach its own limit first
        return str(over_limit(source, error.problem_mark, MAX_YAML_DEPTH, "levels of nesting"))
    line = error.problem_mark.line + 1
    written = "".join(text.splitlines()[line - 1 : line])
    cause, remedy = (
        str(error.problem),
        "Check the indentation, brackets and quotes, and put a space after each colon",
    )
    if "\t" in written[: error.problem_mark.column + 1]:
        cause, remedy = "a tab is used where YAML needs spaces", "Indent with spaces"
    elif "cannot start any token" in cause:
        cause = f"a key or value cannot start with {written[error.problem_mark.column :][:1]!r}"
        remedy = "Remove it, or put the text in quotes"
    elif "escape" in cause or "hexdecimal" in cause:
        remedy = "Put text with backslashes in single quotes"
    elif error.context_mark and error.context_mark.line + 1 != line:
        cause += f", {error.context} from line {error.context_mark.line + 1}"
    return f"{source}, line {line}: not valid YAML: {cause}. {remedy}"
