"""Reading a scenario file and the system that it names, with overrides applied."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gomcli.config.base import as_text
from gomcli.config.bundled import bundled_systems, relative_path
from gomcli.config.overrides import apply_override
from gomcli.config.problems import Findings, Place, did_you_mean
from gomcli.config.scenario import Scenario
from gomcli.config.system import System
from gomcli.config.validation import validate
from gomcli.config.yaml_file import Document, read_document
from gomcli.errors import InputError


@dataclass(frozen=True)
class StudyFiles:
    """Where the findings hold problems, a record is only what could be salvaged, or None."""

    scenario: Scenario | None
    scenario_place: Place
    system: System | None
    system_document: Document
    system_path: Path


def read_study_files(path: Path, overrides: Mapping[str, object], findings: Findings) -> StudyFiles:
    """Raises InputError only when there is no system to go on with."""
    document = read_document(path, findings)
    if "plants" in document.data and "system" not in document.data:
        raise InputError(
            f"{path}: this is a system file; give a scenario file instead, "
            f"such as one with the lines 'system: {path.name}' and 'case: 1'"
        )
    for key, value in overrides.items():
        with findings.collecting():
            _override_scenario(document, key, value)
    scenario = validate(Scenario, document.data, document.place)
    written = scenario.system if scenario else as_text(document.data.get("system"))
    if not isinstance(written, str) or not written:
        raise InputError(*findings.problems)

    system_path = _find_system(written, path.parent, document.place / "system")
    system_document = read_document(system_path, findings)
    system_overrides = document.data.get("system_overrides")
    for key, value in system_overrides.items() if isinstance(system_overrides, dict) else ():
        origin = document.place.origins.get(("system_overrides", key), str(path))
        with findings.collecting():
            apply_override(system_document.data, system_document.place, str(key), value, origin)
    system = validate(System, system_document.data, system_document.place)
    return StudyFiles(scenario, document.place, system, system_document, system_path)


def _override_scenario(document: Document, key: str, value: Any) -> None:
    origin = f"--set {key}"
    if key == "system_overrides" and isinstance(value, dict):
        for system_key, system_value in value.items():
            _override_scenario(document, f"system_overrides.{system_key}", system_value)
    elif key.startswith("system_overrides.") or key.split(".")[0] in System.model_fields:
        # Kept dotted and last, so that it is applied after the file's own.
        system_key = key.removeprefix("system_overrides.")
        earlier = document.data.get("system_overrides") or {}
        if isinstance(earlier, dict):
            earlier.pop(system_key, None)
            document.data["system_overrides"] = earlier | {system_key: value}
            document.place.origins["system_overrides", system_key] = origin
    else:
        apply_override(
            document.data, document.place, key, os.fspath(value) if isinstance(value, Path) else value, origin
        )


def _find_system(written: str, folder: Path, place: Place) -> Path:
    bundled = bundled_systems()
    if written in bundled:
        return bundled[written]
    path = relative_path(written, folder)
    if os.path.isfile(path / "system.yaml"):  # noqa: PTH113 - unlike Path's, this never raises
        return path / "system.yaml"
    if os.path.isfile(path):  # noqa: PTH113
        return path
    hint = did_you_mean(written, [*bundled, *(file.name for file in folder.glob("*.y*ml"))])
    raise InputError(
        f"{place}: there is no file {path}. Give a path relative to the scenario file, "
        f"or a bundled system: {', '.join(bundled)}.{hint}"
    )
