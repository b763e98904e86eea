"""A study file: a scenario, and the matrices of settings to run it with."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, TypeAdapter, ValidationError, WithJsonSchema

from gomcli.config.base import Record, WrittenNumber
from gomcli.config.bundled import relative_path
from gomcli.config.problems import Findings, Place, closest
from gomcli.config.reading.mappings import Source, read_source, source_path
from gomcli.config.reading.overrides import is_block
from gomcli.config.reading.validation import validate
from gomcli.config.studies.finance import Finance, read_finance
from gomcli.config.values import Share, listed

MAX_STUDY_RUNS = 2_000
# The axes that are no scenario keys.
PUMP_SHARE = "pump_share"  # the pump as a share of the wind's capacity
LABEL = "label"  # a name for a matrix's runs, which stands in the tables for the keys that they all share

_MATRIX_SCHEMA = {"type": "object", "minProperties": 1}


def _allow_path(schema: dict[str, Any]) -> None:
    schema["anyOf"] = [*(schema.pop("allOf", None) or [{"$ref": schema.pop("$ref")}]), {"type": "string"}]


class Study(Record):
    scenario: str = Field(
        min_length=1, description="The scenario that all runs start from, relative to here."
    )
    matrix: Annotated[
        tuple[Annotated[dict[str, Any], Field(min_length=1)], ...],
        BeforeValidator(listed),
        WithJsonSchema({"anyOf": [_MATRIX_SCHEMA, {"type": "array", "items": _MATRIX_SCHEMA}]}),
    ] = Field(
        min_length=1,
        description="Scenario keys, system keys or `pump_share`, each with a list of values. Every "
        "combination is run. A list of such matrices runs them all, and `label` gives one a name.",
    )
    set: dict[str, Any] = Field(default={}, description="Keys to change in every run, nested or dotted.")
    finance: Finance = Field(
        default=Finance(),
        description="Finance assumptions, or the path of a file of them.",
        json_schema_extra=_allow_path,
    )


@dataclass(frozen=True)
class Setting:
    """The value of one key, and where it was written."""

    value: Any
    origin: str
    blocks: tuple[str, ...] = ()  # the dotted keys of the blocks that it was written in, outermost first


@dataclass(frozen=True)
class Design:
    """What to run: each point is the settings of one run, laid over the scenario."""

    name: str
    scenario: Source
    points: tuple[dict[str, Setting], ...]
    finance: Finance
    warnings: tuple[str, ...] = ()


def read_study(source: Source, overrides: Mapping[str, object] | None = None) -> Design:
    findings = Findings()
    path, document = source_path(source, "study"), read_source(source, "study", findings)
    data, place = document.data, document.place
    if "system" in data and "matrix" not in data:
        place.refuse(f"this is a scenario; a study has the lines 'scenario: {path.name}' and 'matrix:'")
        findings.raise_problems()
    if isinstance(data.get("finance"), str):
        finance_path = relative_path(data.pop("finance"), path.parent)
        with findings.collecting():
            data["finance"] = read_finance(finance_path)
    scenario: Any = data.get("scenario")
    if inline := isinstance(source, Mapping) and isinstance(scenario, dict):
        data["scenario"] = "(a mapping)"
    one_matrix = isinstance(data.get("matrix"), dict)
    study = validate(Study, data, place)
    findings.raise_problems()
    assert study is not None

    stated = command_line_settings(overrides)
    common = _settings(study.set, place / "set") | stated
    matrices = [
        _axes(matrix, place / "matrix" if one_matrix else place / "matrix" / number)
        for number, matrix in enumerate(study.matrix)
    ]
    for key in stated:
        if any(_same_key(key, axis) for axes in matrices for axis in axes):
            findings.problems.append(
                f"--set {key}: the matrix of {path} sets this key. Edit it there, or pick runs with --only."
            )
    if (runs := sum(prod(map(len, axes.values())) for axes in matrices)) > MAX_STUDY_RUNS:
        (place / "matrix").refuse(f"{runs:,} runs are over the limit of {MAX_STUDY_RUNS:,}; split the study")
    findings.raise_problems()
    points = tuple(
        {key: setting for key, setting in common.items() if not any(_same_key(key, axis) for axis in axes)}
        | dict(zip(axes, values, strict=True))
        for axes in matrices
        for values in product(*axes.values())
    )
    scenario = scenario if inline else relative_path(study.scenario, path.parent)
    return Design(path.stem, scenario, points, study.finance, tuple(findings.warnings))


def command_line_settings(overrides: Mapping[str, object] | None) -> dict[str, Setting]:
    place = Place({(key,): f"--set {key}" for key in overrides or ()}, Findings())
    return _settings(dict(overrides or {}), place)


def read_share(value: Any) -> float:
    """Raises ValueError, worded for the user."""
    try:
        return TypeAdapter(Share).validate_python(value)
    except ValidationError as failure:
        error = failure.errors()[0]
        cause = error.get("ctx", {}).get("error") or f"expected a share such as 15% or 0.15, not {value!r}"
        raise ValueError(str(cause)) from None


def _settings(block: dict[str, Any], place: Place) -> dict[str, Setting]:
    return {key: Setting(value, _origin(at), blocks) for key, value, at, blocks in _dotted(block, place)}


def _axes(matrix: dict[str, Any], place: Place) -> dict[str, list[Setting]]:
    axes: dict[str, list[Setting]] = {}
    for key, values, at, blocks in _dotted(matrix, place):
        if any(_same_key(key, earlier) for earlier in axes):
            at.refuse("this matrix already sets the same thing; keep one of the two keys")
        if fault := _fault(key, listed(values) if values is not None else []):
            at.refuse(fault)
        axes[key] = [Setting(value, _origin(at), blocks) for value in listed(values)]
    return axes


def _fault(key: str, values: list[Any]) -> str | None:
    if not values:
        return "has no value; give one or a list of them, or remove the key"
    if key == LABEL and (len(values) > 1 or not isinstance(values[0], str)):
        return "a matrix has one label, which is text; put a number in quotes"
    if any(isinstance(value, WrittenNumber) and re.fullmatch(r"0\d\d", value.text) for value in values):
        return "a comma separates values; write a number such as 1000 without one, and a name in quotes"
    if key.startswith("pump_") and key != PUMP_SHARE == closest(key, ["pump_mw", PUMP_SHARE]):
        return f"unknown key. Did you mean '{PUMP_SHARE}'?"
    return None


def _dotted(
    block: dict[str, Any], place: Place, blocks: tuple[str, ...] = ()
) -> Iterator[tuple[str, Any, Place, tuple[str, ...]]]:
    for key, value in block.items():
        dotted = ".".join([*blocks[-1:], str(key)]).removeprefix("system_overrides.")
        if is_block(dotted.rpartition(".")[2], value):
            yield from _dotted(value, place / key, (*blocks, dotted))
        else:
            yield dotted, value, place / key, blocks


def _same_key(first: str, second: str) -> bool:
    return first == second or {first, second} == {"pump_mw", PUMP_SHARE}


def _origin(place: Place) -> str:
    """The file and line alone; the message that follows names the key."""
    return next(
        place.origins[place.keys[:length]]
        for length in range(len(place.keys), -1, -1)
        if place.keys[:length] in place.origins
    )
