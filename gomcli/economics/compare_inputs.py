"""What differs between the inputs of two runs, judged from their folders alone."""

from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gomcli.results.arrays import RunArrays
from gomcli.results.run import Run

# None of these can change an optimum; the period is taken from the hours that were really run.
_IGNORED_IN_SCENARIO = ("system", "solver", "start", "end", "short_term.method", "short_term.gap_usd")
_IGNORED_IN_SYSTEM = ("name", "description", "tables")
_WIND_RESERVES = ("reserves.regulation_mw", "reserves.following_up_mw", "reserves.following_down_mw")
_PLACE_EVERY_SERIES = {"start", "end", "wind_penetration", "water_year"}


class Candidate:
    """A run in a comparison, with what is needed of it worked out once."""

    def __init__(self, label: str, run: Run) -> None:
        self.label, self.run, self.summary = label, run, run.summary
        self.case: int = self.summary["case"]
        self.pump_mw: float = self.summary["pump_mw"]
        self.rolling = self.case >= 3

    @cached_property
    def arrays(self) -> RunArrays:
        return RunArrays(self.run)

    @cached_property
    def settings(self) -> dict[str, Any]:
        scenario = _without(dict(_leaves(self.run.scenario)), _IGNORED_IN_SCENARIO)
        system = _without(dict(_leaves(self.run.system)), _IGNORED_IN_SYSTEM)
        return {
            **scenario,
            **{key: self.summary[key] for key in ("start", "end", "model_version")},
            **{f"system.{key}": value for key, value in system.items()},
        }

    @cached_property
    def tables(self) -> list[str]:
        """The hashes of its tables, wherever they were kept."""
        hashes = self.run.manifest["input_hashes"]
        return sorted(digest for name, digest in hashes.items() if name != "system")

    @cached_property
    def derived(self) -> dict[str, Any]:
        return _without(dict(_leaves(self.run.inputs)), ("time", "pump.size_mw"))


def input_differences(first: Candidate, second: Candidate) -> dict[str, str]:
    """Each key that differs, with a description. A block that one of the runs has no use for is left out."""
    unused: list[str] = []
    if not (first.pump_mw and second.pump_mw):
        unused += ["system.pump", "pump"]
    if not (first.rolling and second.rolling):
        unused += ["short_term", "system.real_time", "real_time"]
    if (first.case == 1) != (second.case == 1):
        unused += _WIND_RESERVES

    found = {
        key: f"{key}: {_brief(first.settings.get(key))} and {_brief(second.settings.get(key))}"
        for key in _differing_keys(first.settings, second.settings, tuple(unused))
    }
    if first.tables != second.tables:
        found["tables"] = "tables: their content"
    explained = any(key in _PLACE_EVERY_SERIES or key.startswith("system.") for key in found)
    if not explained:
        # This also catches one file read in two ways, such as in another unit or time zone.
        for key in _differing_keys(first.derived, second.derived, tuple(unused)):
            found[f"inputs.{key}"] = f"derived input {key}"
    return found


def _differing_keys(
    first: Mapping[str, Any], second: Mapping[str, Any], unused: tuple[str, ...]
) -> list[str]:
    differing = {key: None for key in {**first, **second} if not _same(first.get(key), second.get(key))}
    return list(_without(differing, unused))


def _same(first: Any, second: Any) -> bool:
    """Two machines may derive the same input with another last bit."""
    if isinstance(first, np.ndarray | float) and isinstance(second, np.ndarray | float):
        return np.shape(first) == np.shape(second) and (
            np.array_equal(first, second)
            or np.allclose(first, second, rtol=1e-12, atol=1e-12, equal_nan=True)
        )
    return not isinstance(first, np.ndarray) and not isinstance(second, np.ndarray) and first == second


def _leaves(value: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """Dotted keys and values. Plants and markets go by name, since their order means nothing."""
    if is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in fields(value)}
    elif isinstance(value, tuple) and value and is_dataclass(value[0]):
        value = {member.name: member for member in value}  # type: ignore[union-attr]
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _leaves(item, f"{key}.{name}" if key else name)
    else:
        yield key, value


def _without(values: dict[str, Any], blocks: tuple[str, ...]) -> dict[str, Any]:
    prefixes = tuple(f"{block}." for block in blocks)
    return {key: value for key, value in values.items() if not f"{key}.".startswith(prefixes)}


def _brief(value: Any) -> str:
    text = "none" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)
    return text if len(text) <= 60 else text[:57] + "..."
