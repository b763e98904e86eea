"""A run's saved tables as arrays, for the audit, the summary and comparisons."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from gomcli.results.reserve_shares import providers
from gomcli.results.run import Run
from gomcli.results.tidy import Array, Columns, TableShapeError, stack, untidy


class RunArrays:
    """Hourly columns have shape (hours,); those of plants, markets and providers, (names, hours)."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.inputs = run.inputs
        self.hours = len(self.inputs.time)
        self.rolling = run.scenario["case"] >= 3
        self.plant_names = [plant.name for plant in self.inputs.plants]
        self.market_names = [market.name for market in self.inputs.markets]

    @cached_property
    def hourly(self) -> Columns:
        return self._columns("hourly", {})

    @cached_property
    def plants(self) -> Columns:
        return self._columns("plants", {"plant": self.plant_names})

    @cached_property
    def markets(self) -> Columns:
        return self._columns("markets", {"market": self.market_names})

    @cached_property
    def reserves(self) -> Columns:
        return self._columns("reserves", providers(self.inputs))

    @cached_property
    def schedules(self) -> Columns:
        return self._columns("schedules", {"market": self.market_names})

    @cached_property
    def scheduled(self) -> Columns:
        return self._columns("scheduled", {})

    @cached_property
    def reference(self) -> Columns:
        return self._columns("reference", {"plant": self.plant_names})

    def plant_input(self, field: str) -> Array:
        return stack(self.inputs.plants, field, self.hours)

    def market_input(self, field: str) -> Array:
        return stack(self.inputs.markets, field, self.hours)

    def _columns(self, table: str, labels: Mapping[str, Sequence[str]]) -> Columns:
        try:
            return untidy(self.run.table(table), self.inputs.time, labels)
        except TableShapeError as error:
            raise TableShapeError(f"{table}.parquet {error}") from None
