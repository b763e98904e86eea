"""Write the reference pages and the schemas from the declarations: `python -m tools.reference`."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields
from itertools import groupby
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

import gomcli.system.models  # noqa: F401  (importing it registers the builders)
from gomcli.components.plants.keys import TargetsByWaterYear, YearlyTargets
from gomcli.config.base import Record, takes_quantities
from gomcli.config.tables import CurveFile
from gomcli.declared import HOURLY
from gomcli.inputs.records import Hourly
from gomcli.model.registry import ALWAYS, Builder, registered
from gomcli.results.saved_inputs import record_type
from gomcli.results.summary import SUMMARY
from gomcli.results.tables.layout import RESULT_TABLES, columns_of
from gomcli.system.components import COMPONENTS, TERMS, Inputs
from gomcli.system.schema import RECORDS, json_schema

ROOT = Path(__file__).parent.parent
MARK = "<!-- `python -m tools.reference` writes the rest of this page. -->\n"
TARGET_FORMS = (YearlyTargets, TargetsByWaterYear)  # ways to write one value, not blocks of keys


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in (headings, *rows)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])


def blocks_in(annotation: Any, suffix: str = "") -> Iterator[tuple[str, type[Record]]]:
    """The blocks of keys that a key's value may be, each with what it adds to the key's path."""
    if isinstance(annotation, type) and issubclass(annotation, Record):
        if not annotation.IS_QUANTITY and annotation not in TARGET_FORMS:
            yield suffix, annotation
    else:
        suffix += {dict: ".NAME", tuple: ".N"}.get(get_origin(annotation), "")
        for argument in get_args(annotation):
            yield from blocks_in(argument, suffix)


def choices_in(annotation: Any) -> list[str]:
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    if get_origin(annotation) is dict:
        return []
    return [choice for argument in get_args(annotation) for choice in choices_in(argument)]


def as_yaml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {as_yaml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, tuple):
        return "[" + ", ".join(map(as_yaml, value)) + "]"
    return f"{value:g}" if isinstance(value, float) else str(value).lower()


def default_of(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    if isinstance(field.default, Record) or field.default in (None, (), {}, ""):
        return ""
    return f"`{as_yaml(field.default)}`"


def anchor(heading: str) -> str:
    return "#" + heading.lower().replace(".", "").replace(" ", "-")


def key_sections(record: type[Record], path: str, seen: dict[type[Record], str]) -> Iterator[str]:
    """A block's table, and then those of the blocks in it. `seen` has the heading of each block."""
    rows, inner = [], []
    for name, field in record.model_fields.items():
        key, meaning = field.alias or name, field.description or ""
        shown = f"`{key}`"
        for suffix, block in blocks_in(field.annotation):
            if block not in seen:
                seen[block] = f"{path}{key}{suffix}"
                inner.append(block)
            shown = f"[`{key}`]({anchor(seen[block])})"
        choices = choices_in(field.annotation)
        if any(f"`{choice}`" not in meaning + default_of(field) for choice in choices):
            meaning += " One of " + ", ".join(f"`{choice}`" for choice in choices) + "."
        rows.append((shown, default_of(field), "Q. " * takes_quantities(record, name) + meaning))
    yield table(("Key", "Default", "Meaning"), rows)
    for block in inner:
        yield f"### `{seen[block]}`"
        yield from key_sections(block, f"{seen[block]}.", seen)


def keys_page() -> Iterator[str]:
    files = {f"The {kind} file": record for kind, record in RECORDS.items()} | {"A curve file": CurveFile}
    seen = {record: heading for heading, record in files.items()}
    for heading, record in files.items():
        yield f"## {heading}"
        yield from key_sections(record, "", seen)


def results_page() -> Iterator[str]:
    yield "## The summary"
    keys = SUMMARY | {key: text for part in COMPONENTS for key, text in part.summary_keys.items()}
    yield table(("Key", "Meaning"), ((f"`{key}`", text) for key, text in keys.items()))
    yield "## Terms of the objective"
    terms = (
        (f"`{one.name}`", "always" if one.standing else "if it applies", one.description) for one in TERMS
    )
    yield table(("Term", "Listed", "Meaning"), terms)

    for heading, rolling in (("Result tables", False), ("Result tables of Cases 3 and 4", True)):
        yield f"## {heading}"
        for name, one in RESULT_TABLES.items():
            if one.rolling == rolling:
                yield f"### `{name}`"
                member = f"`{one.label}` and " if one.label else ""
                yield f"A row for each {member}hour." + f" These columns are in `{HOURLY}` too." * one.unnamed
                columns = (
                    (f"`{column.name}`", column.description + since(column.since_format))
                    for column in columns_of(name)
                )
                yield table(("Column", "Meaning"), columns)

    yield "## Input tables"
    hourly = list(hourly_inputs(Inputs))
    grouped = {}
    for field in filter(record_type, fields(Inputs)):
        columns = list(hourly_inputs(record_type(field), field.metadata["prefix"]))
        if not field.metadata["label"]:
            hourly += columns
        elif columns:
            grouped[field.name] = columns
    for name, columns in {HOURLY: hourly, **grouped}.items():
        yield f"### `inputs_{name}`"
        yield table(("Column", "Meaning"), columns)


def since(format: int) -> str:
    return f" Since format {format}." * (format > 1)


def hourly_inputs(record: Any, prefix: str = "") -> Iterator[tuple[str, str]]:
    for field in fields(record):
        if field.type in (Hourly, Hourly | None):
            yield f"`{prefix}{field.name}`", field.metadata["description"]


def maths_page() -> Iterator[str]:
    def component_of(entry: Builder) -> str:
        return entry.build.__module__.split(".")[2]

    order = [part.name for part in COMPONENTS]
    builders = sorted(registered(), key=lambda entry: order.index(component_of(entry)))
    for name, entries in groupby(builders, component_of):
        yield f"## {name.replace('_', ' ').capitalize()}"
        for entry in entries:
            applies = f" Applies {entry.when.text}." * (entry.when != ALWAYS)
            yield f"### `{entry.name}`"
            yield f"{entry.description}{applies} Units: {entry.unit}."
            yield from (f"```math\n{equation}\n```" for equation in entry.equations)


def generated() -> dict[Path, str]:
    """What each file should hold. A page keeps its text above the mark."""
    files = {
        ROOT / "schemas" / f"{kind}.schema.json": json.dumps(json_schema(kind), indent=2) + "\n"
        for kind in RECORDS
    }
    for name, parts in (("keys", keys_page()), ("results", results_page()), ("maths", maths_page())):
        path = ROOT / "docs" / f"{name}.md"
        text = path.read_text(encoding="utf-8")
        files[path] = text[: text.index(MARK)] + MARK + "".join(f"\n{part}\n" for part in parts)
    return files


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, encoding="utf-8")
