"""A run's saved tables as arrays, for the audit, the summary and comparisons."""

import numpy as np

from gomcli.components.common.hours import Hours
from gomcli.declared import HOURLY, Key
from gomcli.results.run import Run
from gomcli.results.tables.layout import RESULT_TABLES, columns_of, labels_of, shape_of
from gomcli.results.tables.tidy import Array, Columns, TableShapeError, untidy
from gomcli.system.components import COMPONENTS


class RunArrays(Hours):
    def __init__(self, run: Run, format: int | None = None) -> None:
        """`format` is for a run that has no summary yet."""
        self.run = run
        rolling = run.scenario["case"] >= 3
        super().__init__(run.inputs, COMPONENTS, rolling, format or run.summary["format"], self._columns)
        self.plant_names, self.market_names = self.names("plants"), self.names("markets")

    def plant_input(self, field: str) -> Array:
        return self.input("plants", field)

    def market_input(self, field: str) -> Array:
        return self.input("markets", field)

    def results(self) -> dict[Key, Array]:
        """Each member's columns in a long-term run, as the model names them."""
        found = {column.key(): self.of(column, None) for column in columns_of(HOURLY)}
        for name, table in RESULT_TABLES.items():
            if table.label and not table.labels and not table.rolling:
                found |= {
                    column.key(owner): values
                    for column in table.columns
                    for owner, values in zip(self.names(name), self[column], strict=True)
                }
        return found

    def _columns(self, name: str) -> Columns:
        """A table without members need not be saved, and an older format lacks the later columns."""
        if name not in RESULT_TABLES:
            raise AttributeError(name)
        shape = shape_of(name, self)
        lacking = [column for column in columns_of(name) if column.since_format > self.format or not shape[0]]
        columns = {column.name: np.full(shape, column.absent) for column in lacking}
        try:
            return columns | (
                untidy(self.run.table(name), self.inputs.time, labels_of(name, self)) if shape[0] else {}
            )
        except TableShapeError as error:
            raise TableShapeError(f"{name}.parquet {error}") from None
