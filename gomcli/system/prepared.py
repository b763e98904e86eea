"""A scenario that is ready to solve, and needs no file any more."""

import hashlib
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from gomcli.config.scenario import Scenario
from gomcli.inputs.clock import HOUR_S, seconds
from gomcli.scenarios.fans import FanMaker
from gomcli.scenarios.records import Actuals, Forecasts
from gomcli.system.components import Inputs, System
from gomcli.version import MODEL_VERSION


@dataclass(frozen=True)
class Prepared:
    name: str
    scenario: Scenario
    system: System  # after the scenario's overrides
    inputs: Inputs
    forecasts: Forecasts | None
    input_hashes: dict[str, str]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    long_term_notes: tuple[str, ...] = ()  # those that are not about forecasts

    def fingerprint(self) -> str:
        """Equal for two runs of the same numbers and labels, wherever their files lie."""
        scenario = self.scenario
        digest = hashlib.sha256()
        for part in (
            MODEL_VERSION,
            (scenario.case, scenario.wind_penetration, scenario.water_year, scenario.pump_mw),
            (self.system.name, self.system.synthetic),
            scenario.solver.model_dump(exclude={"cores", "time_limit_s"}),
            _short_term_in_effect(scenario),
            _inputs_in_effect(self.inputs),
            self.forecasts,
        ):
            _feed(digest, part)
        return digest.hexdigest()

    def fan_maker(self) -> FanMaker:
        """For Cases 3 and 4. It refuses a history that is too short for some day."""
        assert self.forecasts is not None
        inputs = self.inputs
        actuals = Actuals(
            utc_h=seconds(inputs.time) // HOUR_S,
            local_time=inputs.time.tz_localize(None).to_numpy(),
            load_mw=inputs.load_mw,
            farm_mw=np.array([site.wind_mw for site in inputs.sites]),
            farm_capacity_mw=np.array([site.capacity_mw for site in inputs.sites]),
        )
        return FanMaker(actuals, self.forecasts, self.scenario.short_term, self.scenario.case)

    def as_case2(self) -> "Prepared":
        """The Case 2 run that steers a Case 3 or 4 run."""
        if self.scenario.case == 1:
            raise ValueError("Case 1 holds no wind reserves, so Case 2 must be prepared from the files")
        if self.scenario.case == 2:
            return self
        return replace(
            self,
            name=f"{self.name}_case2",
            scenario=self.scenario.model_copy(update={"case": 2}),
            inputs=replace(self.inputs, real_time=None),
            forecasts=None,
            notes=self.long_term_notes,
        )


def _short_term_in_effect(scenario: Scenario) -> dict[str, Any] | None:
    if scenario.case < 3:
        return None
    idle = set() if scenario.short_term.load_error else {"load_samples", "load_scenarios"}
    if scenario.case == 3:
        idle |= {"wind_scenarios", "wind_method", "wind_classes", "wind_guard_probability"}
    return scenario.short_term.model_dump(exclude=idle)


def _inputs_in_effect(inputs: Inputs) -> Inputs:
    """Where plants hold the whole requirement, the two charges are one."""
    if inputs.stations or inputs.batteries:
        return inputs
    return replace(inputs, reserves=replace(inputs.reserves, charge="requirement"))


def _feed(digest: Any, value: Any) -> None:
    if isinstance(value, pd.DatetimeIndex):
        value = seconds(value)
    if isinstance(value, np.ndarray):
        digest.update(f"{value.shape}".encode())
        digest.update((value.astype("<f8") + 0.0).tobytes())  # adding 0 turns -0 into 0
    elif is_dataclass(value):
        _feed(digest, tuple(getattr(value, field.name) for field in fields(value)))
    elif isinstance(value, dict):
        _feed(digest, tuple(sorted(value.items())))
    elif isinstance(value, tuple):
        digest.update(f"({len(value)}".encode())
        for item in value:
            _feed(digest, item)
    else:
        digest.update(f"{float(value) if isinstance(value, int | float) else value!r};".encode())
