"""Every table has every hour, and a number in every cell that needs one."""

import numpy as np

from gomcli.results.arrays import RunArrays
from gomcli.results.audit.verdict import Audit
from gomcli.results.tidy import TableShapeError, seconds

# Blank without a reservoir or real-time trade; where they apply, their own rules refuse a blank.
_MAY_BE_BLANK = ("forebay_m", "real_time_price_usd_per_mwh")


def check(audit: Audit, saved: RunArrays) -> None:
    consecutive = bool(saved.hours and (np.diff(seconds(saved.inputs.time)) == 3600).all())
    audit.require("complete tables", consecutive, "the inputs' hours are not consecutive")
    tables = ["hourly", "plants", "markets", "reserves"]
    if saved.rolling:
        tables += ["schedules", "scheduled", "reference"]
    for table in tables:
        try:
            columns = getattr(saved, table)
        except TableShapeError as error:
            audit.fail("complete tables", str(error))
            continue
        for column, values in columns.items():
            bad = np.isinf(values) if column in _MAY_BE_BLANK else ~np.isfinite(values)
            detail = f"{column} in {table}.parquet is blank or infinite in {bad.sum():,} of its rows"
            audit.require("finite numbers", not bad.any(), detail)
