"""Curves that name a file. Their points take the name's place, so a run folder needs no such file."""

from pathlib import Path
from typing import Any

from gomcli.components.plants.keys import CURVE_UNITS
from gomcli.config.problems import Place
from gomcli.config.reading.validation import validate
from gomcli.config.salvage import value_at
from gomcli.config.tables import CurveFile


def read_curve_files(system: dict[str, Any], folder: Path, place: Place) -> None:
    """Changes the system file's data, before it is validated."""
    plants = system.get("plants")
    for name in plants if isinstance(plants, dict) else ():
        for keys in (("plants", name, "power_curve"), ("plants", name, "reservoir", "storage_curve")):
            written = value_at(system, keys)
            if isinstance(written, str | dict):
                holder, key = value_at(system, keys[:-1]), keys[-1]
                holder[key] = _points(written, key, folder, place.below(keys))
                if not holder[key]:
                    del holder[key]
                    place.refused.add(keys)


def _points(written: str | dict, key: str, folder: Path, place: Place) -> list[tuple[float, float]]:
    problems = len(place.findings.problems)
    spec = validate(CurveFile, written if isinstance(written, dict) else {"file": written}, place)
    if spec is None or len(place.findings.problems) > problems:
        return []
    with place.findings.collecting():
        points, notes = spec.read(folder, CURVE_UNITS[key])
        place.findings.note(*notes)
        return points
    return []
