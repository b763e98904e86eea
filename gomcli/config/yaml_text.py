"""YAML text to plain data, with the line of every key.

PyYAML parses; the values are built here, because its YAML 1.1 rules turn `NO` into false, `010` into 8 and
`1:30` into 90, and let a repeated key replace the first. Keys are always text. A value is a number, true,
false or null only when it plainly is one, and the records read the rest (dates, `yes`, `20%`) from its text.
"""

import re
from dataclasses import dataclass, field
from typing import Any

import yaml

from gomcli.config.base import WrittenNumber
from gomcli.config.limits import MAX_YAML_ALIASES, MAX_YAML_DEPTH, MAX_YAML_VALUES
from gomcli.config.problems import Keys
from gomcli.errors import InputError

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
NUMBER = re.compile(r"[-+]?(\d+(_\d{3})*\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
WORDS = {"": None, "~": None, "null": None, "Null": None, "NULL": None, "true": True, "false": False}
STANDARD_TAG = "tag:yaml.org,2002:"
PLAIN_TAGS = {"str", "int", "float", "bool", "null", "timestamp", "map", "seq", "merge", "value"}
WINDOWS_PATH = re.compile(r'"([^"\n\']*\\[^"\n\']*\.(?:ya?ml|csv|tsv|txt|xlsx?|parquet))"', re.IGNORECASE)
# Invisible characters that come along when lines are pasted from a web page or a word processor.
LOOKALIKES = {
    "\N{NO-BREAK SPACE}": " ",
    "\N{NARROW NO-BREAK SPACE}": " ",
    "\N{ZERO WIDTH NO-BREAK SPACE}": "",
}
CURLY_QUOTED = re.compile("[\u201c\u201e\u2018](.*)[\u201d\u201c\u2019]")


@dataclass
class Parsed:
    data: Any = None
    lines: dict[Keys, int] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)  # those that leave the data usable


def parse_yaml(text: str, source: str) -> Parsed:
    text = WINDOWS_PATH.sub(_single_quoted, text.translate(str.maketrans(LOOKALIKES)))
    try:
        _check_limits(text, source)
        documents = [node for node in yaml.compose_all(text, LOADER) if node.value != ""]
    except (yaml.YAMLError, UnicodeError) as error:
        raise InputError(_syntax_problem(error, text, source)) from None
    if len(documents) > 1:
        line = documents[1].start_mark.line + 1
        raise InputError(f"{source}, line {line}: a second document starts here; remove the '---' above it")
    builder = _Builder(source)
    if documents:
        builder.parsed.data = builder.build(documents[0], ())
    return builder.parsed


def _single_quoted(path: re.Match) -> str:
    """Between double quotes, the \\n of "data\\new.csv" would be a line break."""
    return (
        path[0]
        if "\\" not in re.sub(r"\\\\|\\x[0-9A-F]{2}|\\u[0-9a-fA-F]{4}", "", path[1])
        else f"'{path[1]}'"
    )


def _check_limits(text: str, source: str) -> None:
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
                raise _over_limit(source, event.start_mark, limit, what)


def _over_limit(source: str, mark: Any, limit: int, what: str) -> InputError:
    return InputError(
        f"{source}, line {mark.line + 1}: over the limit of {limit:,} {what}, counting what aliases repeat; "
        "simplify the file, and keep long series in tables"
    )


def _syntax_problem(error: Exception, text: str, source: str) -> str:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        control = re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]", text)
        line = text.count("\n", 0, control.start() if control else 0) + 1
        return f"{source}, line {line}: holds a control character; remove it, or save the file as plain UTF-8"
    line = error.problem_mark.line + 1
    written = "".join(text.splitlines()[line - 1 : line])
    cause, remedy = (
        str(error.problem),
        "Check the indentation, brackets and quotes, and put a space after each colon",
    )
    if "\t" in written[: error.problem_mark.column + 1]:
        cause, remedy = "a tab is used where YAML needs spaces", "Indent with spaces"
    elif "escape" in cause or "hexdecimal" in cause:
        remedy = "Put text with backslashes in single quotes"
    elif error.context_mark and error.context_mark.line + 1 != line:
        cause += f", {error.context} from line {error.context_mark.line + 1}"
    return f"{source}, line {line}: not valid YAML: {cause}. {remedy}"


def _scalar(node: yaml.ScalarNode) -> Any:
    text = node.value
    if node.style:
        return text
    if quoted := CURLY_QUOTED.fullmatch(text):
        return quoted[1]
    if text in WORDS:
        return WORDS[text]
    signed = text.replace("\N{MINUS SIGN}", "-")
    if len(text) > 100 or not NUMBER.fullmatch(signed):
        return text
    if re.fullmatch(r"0|-?[1-9]\d*", text):
        return int(text)
    number = WrittenNumber.parse(signed)
    return float(number) if repr(float(number)) == text else number


class _Builder:
    def __init__(self, source: str) -> None:
        self.source = source
        self.parsed = Parsed()
        self.values = 0

    def build(self, node: yaml.Node, keys: Keys, depth: int = 0) -> Any:
        self.values += 1
        if self.values > MAX_YAML_VALUES:
            raise _over_limit(self.source, node.start_mark, MAX_YAML_VALUES, "values")
        if depth > MAX_YAML_DEPTH:
            raise _over_limit(self.source, node.start_mark, MAX_YAML_DEPTH, "levels of nesting")
        if node.tag.removeprefix(STANDARD_TAG) not in PLAIN_TAGS:
            self._refuse(node, f"the tag {node.tag} is not supported; remove it")
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, keys, depth + 1)
        if isinstance(node, yaml.ScalarNode):
            return _scalar(node)
        for index, item in enumerate(node.value):
            self.parsed.lines[(*keys, index)] = item.start_mark.line + 1
        return [self.build(item, (*keys, index), depth + 1) for index, item in enumerate(node.value)]

    def _mapping(self, node: yaml.MappingNode, keys: Keys, depth: int) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for key_node, value_node in node.value:
            if key_node.tag == f"{STANDARD_TAG}merge":
                mapping |= self._merged(value_node, keys, depth)
        first_lines: dict[str, int] = {}
        for key_node, value_node in node.value:
            if not isinstance(key_node, yaml.ScalarNode):
                self._refuse(key_node, "a key must be a name, not a list or mapping; check the brackets")
            elif key_node.value in first_lines and key_node.tag != f"{STANDARD_TAG}merge":
                first = first_lines[key_node.value]
                self._refuse(key_node, f"the key '{key_node.value}' is repeated from line {first}; keep one")
            elif key_node.tag != f"{STANDARD_TAG}merge":
                key = key_node.value
                first_lines[key] = self.parsed.lines[(*keys, key)] = key_node.start_mark.line + 1
                mapping[key] = self.build(value_node, (*keys, key), depth)
        return mapping

    def _merged(self, node: yaml.Node, keys: Keys, depth: int) -> dict[str, Any]:
        """`<<: *base` or `<<: [*first, *second]`, where the earlier wins."""
        merged: dict[str, Any] = {}
        for base in reversed(node.value) if isinstance(node, yaml.SequenceNode) else [node]:
            if isinstance(base, yaml.MappingNode):
                merged |= self.build(base, keys, depth)
            else:
                self._refuse(base, "'<<' merges mappings only; give it the alias of one")
        return merged

    def _refuse(self, node: yaml.Node, cause: str) -> None:
        problem = f"{self.source}, line {node.start_mark.line + 1}: {cause}"
        if len(self.parsed.problems) < 100 and problem not in self.parsed.problems:
            self.parsed.problems.append(problem)
