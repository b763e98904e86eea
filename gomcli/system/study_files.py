"""Reading a scenario, from a file or a mapping, and the system that it names, with overrides applied."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gomcli.components.plants.curve_files import read_curve_files
from gomcli.config.base import as_text
from gomcli.config.bundled import bundled_systems, relative_path
from gomcli.config.problems import Findings, Place, closest, did_you_mean
from gomcli.config.reading.mappings import Source, as_yaml_data, read_source, source_path
from gomcli.config.reading.overrides import Override, is_block
from gomcli.config.reading.validation import validate
from gomcli.config.reading.yaml_file import Document
from gomcli.config.salvage import value_at
from gomcli.config.scenario import Scenario
from gomcli.errors import InputError
from gomcli.system.components import System

_SYSTEM_MARKS = {"plants", "timezone"}


@dataclass(frozen=True)
class StudyFiles:
    """Where the findings hold problems, a record is only what could be salvaged, or None."""

    scenario: Scenario | None
    scenario_place: Place
    system: System | None
    system_document: Document
    system_path: Path


def read_study_files(
    source: Source, overrides: Mapping[str, object], origins: Mapping[str, str], findings: Findings
) -> StudyFiles:
    """Raises InputError only when there is no system to go on with."""
    path, document = source_path(source, "scenario"), read_source(source, "scenario", findings)
    if _is_system(document):
        if isinstance(source, Mapping):
            raise InputError("This mapping is a system; give a scenario, such as {'system': it, 'case': 1}")
        raise InputError(
            f"{path}: this is a system file; give a scenario file instead, "
            f"such as one with the lines 'system: {path.name}' and 'case: 1'"
        )
    if {"scenario", "matrix"} <= document.data.keys():
        raise InputError(f"{path}: this is a study; give it to `gom study`, or give a scenario here")
    _refuse_misplaced_keys(document)
    for key, value in overrides.items():
        with findings.collecting():
            origin = origins.get(key, f"--set {key}")
            _override_scenario(document, key, as_yaml_data(value, origin, (key,)), origin)
    system_source: Any = document.data.get("system")
    if inline := isinstance(source, Mapping) and isinstance(system_source, dict):
        document.data["system"] = "(a mapping)"
    scenario = validate(Scenario, document.data, document.place)
    written = scenario.system if scenario else as_text(document.data.get("system"))
    if not isinstance(written, str) or not written:
        raise InputError(*findings.problems)

    if not inline:
        system_source = _find_system(written, path.parent, document.place / "system")
    system_path = source_path(system_source, "system")
    system_document = read_source(system_source, "system", findings)
    if "system" in system_document.data and not _SYSTEM_MARKS & system_document.data.keys():
        raise InputError(
            f"{document.place / 'system'}: {system_path} is a scenario; name the file that lists the plants"
        )
    system_overrides = document.data.get("system_overrides")
    for key, value in system_overrides.items() if isinstance(system_overrides, dict) else ():
        origin = document.place.origins.get(("system_overrides", key), str(document.place))
        with findings.collecting():
            Override(System, system_document.place, origin).apply(system_document.data, str(key), value)
    read_curve_files(system_document.data, system_path.parent, system_document.place)
    system = validate(System, system_document.data, system_document.place)
    return StudyFiles(scenario, document.place, system, system_document, system_path)


def system_lacks(source: Source, overrides: Mapping[str, object], key: str) -> bool:
    """Whether the key names a member, such as a line, that the scenario's system does not have."""
    if key.partition(".")[0] not in System.model_fields:
        return False
    document = read_study_files(source, overrides, {}, Findings()).system_document
    try:
        Override(System, document.place, key).apply(document.data, key, None)
    except InputError:
        return True
    return False


def _is_system(document: Document) -> bool:
    return "system" not in document.data and bool(_SYSTEM_MARKS & document.data.keys())


def _refuse_misplaced_keys(document: Document) -> None:
    for key in [key for key, value in document.data.items() if _is_for_system(key, value)]:
        del document.data[key]
        (document.place / key).refuse("belongs in the system file; move it there, or under system_overrides")
    for keys in document.blank:
        # Read as null, a block whose lines are commented out would remove the system's whole block.
        holder = value_at(document.data, keys[:-1])
        if keys[0] == "system_overrides" and keys[1:] and isinstance(holder, dict):
            holder.pop(keys[-1], None)
            document.place.below(keys).refuse("has no value; give one, or null to remove the system's key")


def _is_for_system(key: str, value: Any) -> bool:
    """By the nearest key of either file, so that a misspelt one gets the right file's suggestion."""
    nearest = closest(key.partition(".")[0], [*Scenario.model_fields, *System.model_fields])
    if nearest in ("pump", "wind") and "." not in key and not isinstance(value, dict | None):
        return False  # short for pump_mw or wind_penetration
    return nearest in System.model_fields


def _override_scenario(document: Document, key: str, value: Any, origin: str) -> None:
    if key == "system_overrides" and isinstance(value, dict):
        for system_key, system_value in value.items():
            _override_scenario(document, f"system_overrides.{system_key}", system_value, origin)
    elif key.startswith("system_overrides.") or _is_for_system(key, value):
        # Kept dotted and last, so that it is applied after the file's own.
        system_key = key.removeprefix("system_overrides.")
        earlier = document.data.get("system_overrides") or {}
        if isinstance(earlier, dict):
            value = _merged(earlier.pop(system_key, None), value, system_key.rpartition(".")[2])
            document.data["system_overrides"] = earlier | {system_key: value}
            document.place.origins["system_overrides", system_key] = origin
    else:
        Override(Scenario, document.place, origin).apply(document.data, key, value)


def _merged(earlier: Any, later: Any, key: str) -> Any:
    """Two overrides of one key, as one that has the effect of both."""
    if not (is_block(key, earlier) and is_block(key, later)):
        return later
    kept = {name: value for name, value in earlier.items() if name not in later}
    return kept | {name: _merged(earlier.get(name), value, name) for name, value in later.items()}


def _find_system(written: str, folder: Path, place: Place) -> Path:
    bundled = bundled_systems()
    path = relative_path(written, folder)
    # Unlike Path.is_file, this never raises.
    own = next(filter(os.path.isfile, (path / "system.yaml", path)), None)
    if written in bundled:
        if own and not own.samefile(bundled[written]):
            place.warn(f"the bundled system is used, not {own}; for that one, write ./{written}")
        return bundled[written]
    if own:
        return own
    hint = did_you_mean(written, [*bundled, *(file.name for file in folder.glob("*.y*ml"))])
    raise InputError(
        f"{place}: there is no file {path}. Give a path relative to the scenario file, "
        f"or a bundled system: {', '.join(bundled)}.{hint}"
    )
