"""YAML text to plain data, with the line of every key.

PyYAML parses; the values are built here, because its YAML 1.1 rules turn `NO` into false, `010` into 8 and
`1:30` into 90, and let a repeated key replace the first. Keys are always text. A value is a number, true,
false or null only when it plainly is one, and the records read the rest (dates, `yes`, `20%`) from its text.
"""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import yaml

from gomcli.config.base import WrittenNumber
from gomcli.config.limits import MAX_YAML_DEPTH, MAX_YAML_VALUES
from gomcli.config.problems import MAX_REPORTED, Keys
from gomcli.config.reading.yaml_faults import LOADER, check_limits, over_limit, syntax_problem
from gomcli.errors import InputError

NUMBER = re.compile(r"[-+]?(\d+(_\d{3})*(\.\d*)?|\.\d+)([eE][-+]?\d+)?", re.ASCII)
WORDS = {"": None, "~": None, "null": None, "Null": None, "NULL": None, "true": True, "false": False}
STANDARD_TAG = "tag:yaml.org,2002:"
PLAIN_TAGS = {"str", "int", "float", "bool", "null", "timestamp", "map", "seq", "merge", "value"}
WINDOWS_PATH = re.compile(r'"([^"\n\'\\]*\\[^"\n\']*\.(?:ya?ml|csv|tsv|txt|xlsx?|parquet))"', re.IGNORECASE)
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
    warnings: list[str] = field(default_factory=list)
    blank: list[Keys] = field(default_factory=list)  # keys with nothing after them, not even `null`


def parse_yaml(text: str, source: str) -> Parsed:
    text = WINDOWS_PATH.sub(_single_quoted, text.translate(str.maketrans(LOOKALIKES)))
    try:
        check_limits(text, source)
        documents = [node for node in yaml.compose_all(text, LOADER) if node.value != ""]
    except (yaml.YAMLError, UnicodeError) as error:
        raise InputError(syntax_problem(error, text, source)) from None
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


def _split_number(items: yaml.Node) -> str | None:
    """The 96,2 of `[96,2, 100]`, where only some of the commas have a space after them."""
    tight = [
        f"{first.value},{second.value}"
        for first, second in pairwise(items.value)
        if second.start_mark.index == first.end_mark.index + 1
        and all(isinstance(item.value, str) and item.value.isdigit() for item in (first, second))
    ]
    spaced = any(
        second.start_mark.index > first.end_mark.index + 1 for first, second in pairwise(items.value)
    )
    return tight[0] if tight and spaced else None


class _Builder:
    def __init__(self, source: str) -> None:
        self.source = source
        self.parsed = Parsed()
        self.values = 0

    def build(self, node: yaml.Node, keys: Keys, depth: int = 0) -> Any:
        self.values += 1
        if self.values > MAX_YAML_VALUES:
            raise over_limit(self.source, node.start_mark, MAX_YAML_VALUES, "values")
        if depth > MAX_YAML_DEPTH:
            raise over_limit(self.source, node.start_mark, MAX_YAML_DEPTH, "levels of nesting")
        if node.tag.removeprefix(STANDARD_TAG) not in PLAIN_TAGS:
            self._refuse(node, f"the tag {node.tag} is not supported; write the value itself")
            raise InputError(*self.parsed.problems)
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, keys, depth + 1)
        if isinstance(node, yaml.ScalarNode):
            if not node.value and not node.style:
                self.parsed.blank.append(keys)
            return _scalar(node)
        if (number := _split_number(node)) and len(self.parsed.warnings) < MAX_REPORTED:
            self.parsed.warnings.append(
                f"{self.source}, line {node.start_mark.line + 1}: {number} is read as two numbers; if it is "
                "one, write it with a decimal point and no comma"
            )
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
        if len(self.parsed.problems) < MAX_REPORTED and problem not in self.parsed.problems:
            self.parsed.problems.append(problem)
