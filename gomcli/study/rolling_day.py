"""What is kept of one day of a rolling run, and its checkpoint file."""

import json
import zipfile
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from gomcli.declared import Key
from gomcli.model.tree import Floats
from gomcli.model.window import Handover


@dataclass(frozen=True)
class KeptDay:
    results: Mapping[Key, Floats]
    given: Mapping[Key, Floats]  # the state that its window started from
    handover: Handover  # what it leaves to tomorrow
    window: Mapping[str, np.ndarray]  # how it was solved: a number each, NaN where there is none
    fans: Mapping[str, Floats]
    notes: list[str]

    def save(self, path: Path) -> None:
        """As one array of numbers and an index: an archive member for each would take longer than a solve."""
        groups = vars(self) | vars(self.handover) | {"expected_wind_mw": {"": self.handover.expected_wind_mw}}
        del groups["handover"], groups["notes"]
        items = [(group, key, values) for group, named in groups.items() for key, values in named.items()]
        index = json.dumps([self.notes, *((*item[:2], item[2].shape, item[2].dtype.str) for item in items)])
        with path.open("wb") as file:
            np.savez(
                file, index=index.encode(), numbers=np.concatenate([np.ravel(item[2]) for item in items])
            )

    @classmethod
    def load(cls, path: Path) -> "KeptDay | None":
        """None for a file that is missing or cut short. The archive's checksums catch any other damage."""
        try:
            with path.open("rb") as file, np.load(file) as archive:
                (notes, *index), numbers = json.loads(archive["index"].item()), archive["numbers"]
        except (OSError, EOFError, ValueError, KeyError, zipfile.BadZipFile):
            return None
        groups: dict[str, Any] = defaultdict(dict)
        for group, key, shape, kind in index:
            values, numbers = np.split(numbers, [int(np.prod(shape))])
            groups[group][key if isinstance(key, str) else Key(*key)] = values.reshape(shape).astype(kind)
        handover = Handover(groups["expected_wind_mw"][""], groups["state"], groups["scheduled"])
        return cls(groups["results"], groups["given"], handover, groups["window"], groups["fans"], notes)
