"""The unit that a key's name states, and numbers that are written in another."""

import re
from typing import Any

from gomcli.tables import Use
from gomcli.tables.measures import parse_measure

# By the end of a key's name, the first that fits: its unit, and the use of a table's column for it.
_ENDINGS: dict[str, tuple[str, Use | None]] = {
    "_usd_per_mwh": ("$/MWh", "usd"),
    "_usd_per_mw": ("$/MW", "usd"),
    "_usd_per_hm3": ("$/hm3", None),
    "_mw_per_m3s": ("MW/m3/s", None),
    "_m3s_per_h": ("m3/s/h", "m3s"),
    "_mw_per_h": ("MW/h", "mw"),
    "_mwh": ("MWh", "mwh"),
    "_mw": ("MW", "mw"),
    "_m3s": ("m3/s", "m3s"),
    "_hm3": ("hm3", "hm3"),
    "_m": ("m", "m"),
    "_h": ("h", None),
    "_hours": ("h", None),
    "_capacity_factor": ("fraction", "fraction"),
    "_discount": ("fraction", "fraction"),
    "_history": ("fraction", "fraction"),
}
_USES = dict(_ENDINGS.values())
_NUMBER_AND_WORD = re.compile(r"\s*[-+]?\.?\d[\d.,_' ]*(?:[eE][-+]?\d+)?\s*(?![eE][-+]?\d)(?:[^\W\d]|\$).*")


def unit_of(key: str) -> str | None:
    return next((unit for ending, (unit, _) in _ENDINGS.items() if f"_{key}".endswith(ending)), None)


def use_of(unit: str | None) -> Use | None:
    return _USES[unit] if unit else None


def has_unit(text: str) -> bool:
    """Whether a text is a number with a word after it, which need not be a known unit."""
    return _NUMBER_AND_WORD.fullmatch(text) is not None


def converted(value: Any, unit: str) -> Any:
    """With each number that carries a unit, however nested, as a plain number of `unit`."""
    if isinstance(value, dict):
        return {key: converted(item, unit) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [converted(item, unit) for item in value]
    return parse_measure(value, unit) if isinstance(value, str) and has_unit(value) else value


def converted_points(points: Any, units: tuple[str, str]) -> Any:
    """What is not a list of pairs is left for validation to refuse."""
    if not isinstance(points, list | tuple):
        return points
    return [
        list(map(converted, point, units)) if isinstance(point, list | tuple) and len(point) == 2 else point
        for point in points
    ]
