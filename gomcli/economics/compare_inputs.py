"""What differs between the inputs of two runs, judged from their folders alone."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from fnmatch import translate
from functools import cached_property
from glob import escape
from typing import Any

import numpy as np
from pydantic import BaseModel, ValidationError

from gomcli.config.scenario import Scenario
from gomcli.results.arrays import RunArrays
from gomcli.results.run import Run
from gomcli.system.components import System

# The period is taken from the hours that were run, and the system is saved with its overrides applied.
_IGNORED_IN_SCENARIO = (
    *("system", "system_overrides", "start", "end"),
    *("solver", "short_term.method", "short_term.gap_usd"),
)
_IGNORED_IN_SYSTEM = ("name", "description", "tables")
_SHORT_TERM_ONLY = ("short_term", "real_time", "system.real_time")
_UNCERTAIN_WIND_ONLY = (
    *("short_term.wind_method", "short_term.wind_scenarios", "short_term.wind_classes"),
    "short_term.wind_guard_probability",
    *("system.wind.*history", "system.wind.*forecast_capacity_factor"),
    *(
        f"{block}.{key}"
        for block in ("real_time", "system.real_time")
        for key in ("price_factor_over", "price_factor_under", "extreme_over_mw", "extreme_under_mw")
    ),
    *("real_time.settlement", "system.real_time.settlement"),
)
_UNCERTAIN_LOAD_ONLY = ("short_term.load_samples", "short_term.load_scenarios", "system.load_forecast_mw")
_PUMP_ONLY = ("pump", "system.pump")
_CHARGE = ("reserves.charge", "system.reserves.charge")
_TURBINES = ("power_curve", "availability", "capacity_mw", "floor_mw")
_WIND_RESERVES = ("reserves.regulation_mw", "reserves.following_up_mw", "reserves.following_down_mw")
_PLACE_EVERY_SERIES = {"start", "end", "wind_penetration", "water_year"}


class Candidate:
    """A run in a comparison, with what is needed of it worked out once."""

    def __init__(self, label: str, run: Run) -> None:
        self.label, self.run, self.summary = label, run, run.summary
        self.case: int = self.summary["case"]
        self.pump_mw: float = self.summary["pump_mw"]
        self.rolling = self.case >= 3
        self.uncertain_load: bool = self.rolling and run.scenario["short_term"]["load_error"]

    @cached_property
    def arrays(self) -> RunArrays:
        return RunArrays(self.run)

    @cached_property
    def shares_reserves(self) -> bool:
        """Whether anything could hold reserves that `charge: plants` leaves uncharged."""
        return any(one.shares_mw and (self.pump_mw or one.kind != "pump") for one in self.arrays.providers())

    @cached_property
    def has_gate(self) -> bool:
        """Only where a gate leads elsewhere than the spillway has a release changed a long-term optimum."""
        return any(not one.has_turbines and one.spill_to != one.downstream for one in self.run.inputs.plants)

    @cached_property
    def system(self) -> dict[str, Any]:
        return _with_todays_defaults(System, self.run.system)

    @cached_property
    def settings(self) -> dict[str, Any]:
        scenario = _without(
            dict(_leaves(_with_todays_defaults(Scenario, self.run.scenario))), _IGNORED_IN_SCENARIO
        )
        system = _without(dict(_leaves(self.system)), _IGNORED_IN_SYSTEM)
        return {
            **scenario,
            **{key: self.summary[key] for key in ("start", "end", "model_version")},
            **{f"system.{key}": value for key, value in system.items()},
        }

    @cached_property
    def tables(self) -> tuple[list[str], list[str]]:
        """The content of its tables and how they were read, wherever they were kept."""
        options = [json.dumps(spec | {"file": None}, sort_keys=True) for spec in self.system["tables"]]
        return sorted(self.run.manifest["input_hashes"]["tables"].values()), sorted(options)

    @cached_property
    def derived(self) -> dict[str, Any]:
        return _without(dict(_leaves(self.run.inputs)), ("time", "pump.size_mw", "plants.*.installed_mw"))


def input_differences(first: Candidate, second: Candidate) -> dict[str, str]:
    """Each key that differs, with a description. A block that one of the runs has no use for is left out."""
    both_rolling = first.rolling and second.rolling
    across_case_1 = (first.case == 1) != (second.case == 1)
    unused = (
        *(() if first.pump_mw and second.pump_mw else _PUMP_ONLY),
        *(() if first.shares_reserves and second.shares_reserves else _CHARGE),
        *(_scheme(first) if _scheme(first) == _scheme(second) else ()),
        *(() if both_rolling or first.has_gate or second.has_gate else ("model_version",)),
        *(() if both_rolling else _SHORT_TERM_ONLY),
        *(() if first.uncertain_load and second.uncertain_load else _UNCERTAIN_LOAD_ONLY),
        *(() if first.case == second.case == 4 else _UNCERTAIN_WIND_ONLY),
        *(_WIND_RESERVES if across_case_1 else ()),
    )
    stated = {
        key: f"{key}: {_brief(first.settings.get(key))} and {_brief(second.settings.get(key))}"
        for key in _differing_keys(first.settings, second.settings, unused)
    }
    if first.tables != second.tables:
        stated["tables"] = "tables: their content, or how they are read"
    if stated.keys() & _PLACE_EVERY_SERIES:
        return stated

    derived = _differing_keys(first.derived, second.derived, unused)
    if not (derived or both_rolling or across_case_1):
        # Every number that both runs use is saved and equal, however their files put it. That cannot be
        # said of forecasts, nor of the reserves for load alone, which Case 2 does not keep apart.
        return {key: text for key, text in stated.items() if not key.startswith(("system.", "tables"))}
    if any(key.startswith("system.") for key in stated):
        return stated
    return stated | {f"inputs.{key}": f"derived input {key}" for key in derived}


def _scheme(run: Candidate) -> tuple[str, ...]:
    """The derived inputs that grow with the pump, and the lift of existing pumps that use its turbines."""
    pump = run.system.get("pump") or {}
    if not pump.get("turbine_share"):
        return ()
    return (*(f"plants.{escape(pump['to'])}.{key}" for key in _TURBINES), "pumps.*.lift_m3s_per_mw")


def case_and_pump_differences(first: Candidate, second: Candidate) -> dict[str, str]:
    values = {"case": (first.case, second.case), "pump_mw": (first.pump_mw, second.pump_mw)}
    return {key: f"{key}: {one:g} and {other:g}" for key, (one, other) in values.items() if one != other}


def _with_todays_defaults(kind: type[BaseModel], saved: dict[str, Any]) -> dict[str, Any]:
    """A key that was added after a run was saved must not make it unlike a newer run."""
    try:
        return kind.model_validate(saved).model_dump(mode="json", by_alias=True)
    except ValidationError:  # a newer release saved it
        return saved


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
        value = {member.name: member for member in value}
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _leaves(item, f"{key}.{name}" if key else name)
    else:
        yield key, value


def _without(values: dict[str, Any], blocks: tuple[str, ...]) -> dict[str, Any]:
    """Blocks may hold wildcards."""
    left_out = re.compile("|".join(translate(f"{block}.*") for block in blocks) or "$^")
    return {key: value for key, value in values.items() if not left_out.match(f"{key}.")}


def _brief(value: Any) -> str:
    text = "none" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)
    return text if len(text) <= 60 else text[:57] + "..."
