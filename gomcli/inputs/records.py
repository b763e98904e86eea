"""What the derived inputs are made of. An `Hourly` array has one value for each hour of the run."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Hourly: TypeAlias = NDArray[np.float64]

HM3_PER_M3S_HOUR = 0.0036


def stack(records: Sequence[Any], field: str, hours: int) -> NDArray[np.float64]:
    """One field of each record, hourly or constant, as (records, hours)."""
    values = np.empty((len(records), hours))
    for row, record in zip(values, records, strict=True):
        row[:] = getattr(record, field)
    return values
