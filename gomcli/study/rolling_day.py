"""What is kept of one day of a rolling run, and its checkpoint file."""

import zipfile
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np

from gomcli.model.tree import Floats
from gomcli.model.window import Handover
from gomcli.solve.extract import Columns


@dataclass(frozen=True)
class KeptDay:
    system: Columns
    plants: Columns  # each is (plants, hours)
    markets: Columns  # each is (markets, hours)
    terms_usd: Columns
    window: Columns  # how it was solved: a number each, NaN where there is none
    given: Columns  # the handover that the window started from, and today's real-time price
    tomorrow: Columns  # the handover that it leaves
    fans: Columns
    notes: Columns

    @property
    def handover(self) -> Handover:
        return Handover(**self.tomorrow)

    def save(self, path: Path) -> None:
        arrays: dict = {
            f"{group.name}.{name}": values
            for group in fields(self)
            for name, values in getattr(self, group.name).items()
        }
        with path.open("wb") as file:
            np.savez(file, **arrays)

    @classmethod
    def load(cls, path: Path) -> "KeptDay | None":
        """None for a file that is missing or cut short. The archive's checksums catch any other damage."""
        groups: dict[str, dict[str, Floats]] = {group.name: {} for group in fields(cls)}
        try:
            with path.open("rb") as file, np.load(file) as arrays:
                for key in arrays:
                    group, name = key.split(".")
                    groups[group][name] = arrays[key]
        except (OSError, EOFError, ValueError, KeyError, zipfile.BadZipFile):
            return None
        return cls(**groups)
