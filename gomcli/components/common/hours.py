"""A run's inputs and result tables as arrays, and what components tell each other about them."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from gomcli.declared import HOURLY, Column, Total
from gomcli.inputs.records import Hourly, stack

if TYPE_CHECKING:
    from gomcli.components.common.component import Component
    from gomcli.system.components import Inputs

Columns: TypeAlias = dict[str, Hourly]

NOTICEABLE_MW = 1e-4  # well above a solver's noise


class Flow(NamedTuple):
    """A component's part in a balance. Those of the supply make the dispatch chart, by their labels."""

    balance: Total
    at: str | None  # the zone, plant or market
    values: Hourly
    label: str = ""
    member: str = ""  # whose it is, where the chart may tell those of one label apart


class Provider(NamedTuple):
    """What can hold reserves. Unless the model fixed its `shares`, it is given some after the solve."""

    name: str
    kind: str
    room_mw: Mapping[str, Hourly]  # up and down
    regulates: bool = False
    shares_mw: Mapping[str, Hourly] | None = None  # by product
    backed_mw: Hourly | None = None  # the room up that an hour's water would back

    @classmethod
    def with_shares(cls, name: str, kind: str, shares_mw: Mapping[str, Hourly]) -> "Provider":
        ways = {way: shares_mw[f"regulation_{way}"] + shares_mw[f"following_{way}"] for way in ("up", "down")}
        return cls(name, kind, ways, shares_mw=shares_mw)

    def regulating_mw(self, way: str) -> Hourly:
        return self.shares_mw[f"regulation_{way}"] if self.shares_mw else self.room_mw[way] * self.regulates


class Store(NamedTuple):
    """What holds energy from hour to hour, other than as water."""

    name: str
    capacity_mwh: float
    start_mwh: float
    energy_mwh: Hourly  # at the end of the hour
    value_usd_per_mwh: Hourly


class Hours:
    """Each table is an attribute. Its columns have shape (members, hours), or (hours,) without members."""

    def __init__(
        self,
        inputs: "Inputs",
        components: Sequence["Component"],
        rolling: bool,
        format: int,
        read: Callable[[str], Columns],
    ) -> None:
        self.inputs, self.components, self.rolling, self._read = inputs, components, rolling, read
        self.hours, self.format = len(inputs.time), format

    def __getattr__(self, table: str) -> Columns:
        if table.startswith("_"):
            raise AttributeError(table)
        return vars(self).setdefault(table, self._read(table))

    def __getitem__(self, column: Column) -> Hourly:
        return getattr(self, column.table)[column.name]

    def __setitem__(self, column: Column, values: Hourly) -> None:
        getattr(self, column.table)[column.name] = values

    def of(self, column: Column, owner: str | None) -> Hourly:
        """One member's values. The one without a name is in the hourly table."""
        if owner is None:
            return getattr(self, HOURLY)[column.name]
        return self[column][self.names(column.table).index(owner)]

    def names(self, members: str) -> list[str]:
        return [member.name for member in getattr(self.inputs, members)]

    def input(self, members: str, field: str) -> Hourly:
        return stack(getattr(self.inputs, members), field, self.hours)

    def flows(self, balance: Total) -> list[Flow]:
        return [flow for part in self.components for flow in part.flows(self) if flow.balance == balance]

    def balance(self, balance: Total, places: Sequence[str | None] | None = None) -> Hourly:
        """The sum of its flows: at each of `places`, or in all."""
        sums = np.zeros((1 if places is None else len(places), self.hours))
        for flow in self.flows(balance):
            sums[0 if places is None else places.index(flow.at)] += flow.values
        return sums[0] if places is None else sums

    def providers(self) -> list[Provider]:
        return [provider for part in self.components for provider in part.providers(self)]

    def stores(self) -> list[Store]:
        return [store for part in self.components for store in part.stores(self)]


def total(values: Any) -> float:
    return float(np.sum(values)) + 0.0  # never -0.0


def hours_with(values_mw: Hourly) -> int:
    return int((values_mw > NOTICEABLE_MW).sum())


def previous(values: Hourly, before_run: Any) -> Hourly:
    """Each member's value in the hour before."""
    first = np.broadcast_to(before_run, values.shape[:-1])[..., np.newaxis]
    return np.concatenate([first, values[..., :-1]], axis=-1)
