"""What a window of Cases 3 and 4 takes from yesterday, and from the Case 2 run that steers it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from gomcli.declared import Column, Key
from gomcli.model.tree import Floats

if TYPE_CHECKING:
    from gomcli.system.components import Inputs


@dataclass(frozen=True)
class Steering:
    results: Mapping[Key, Floats]  # the Case 2 run's, for every hour
    target_penalty: float | None  # None makes its storage a hard target


@dataclass(frozen=True)
class Handover:
    """What yesterday leaves to today. Without a yesterday, the day begins as it does in Case 2."""

    expected_wind_mw: Floats  # the mean of the scenarios under which today was scheduled
    state: Mapping[Key, Floats] = field(default_factory=dict)  # the last hours before today
    scheduled: Mapping[Key, Floats] = field(default_factory=dict)  # today's day-ahead decisions


@dataclass(frozen=True)
class Window:
    today: range
    steering: Steering
    handover: Handover
    expected_wind_mw: Floats  # at each node
    run_inputs: "Inputs"  # for every hour of the run

    def reference(self, column: Column, owner: str | None) -> Floats:
        return self.steering.results[column.key(owner)]

    def past(self, key: Key) -> Floats:
        if key in self.handover.state:
            return self.handover.state[key]
        return self.steering.results[key][: self.today.start] if self.today.start else np.empty(0)

    def scheduled(self, column: Column, owner: str | None) -> Floats:
        scheduled = self.handover.scheduled
        return scheduled[column.key(owner)] if scheduled else self.reference(column, owner)[self.today]
