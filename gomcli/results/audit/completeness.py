"""Every table has every hour, and a number in every cell that needs one."""

import numpy as np

from gomcli.components.common.verdict import Audit
from gomcli.results.arrays import RunArrays
from gomcli.results.tables.layout import RESULT_TABLES, columns_of
from gomcli.results.tables.tidy import TableShapeError, seconds


def check(audit: Audit, saved: RunArrays) -> None:
    consecutive = bool(saved.hours and (np.diff(seconds(saved.inputs.time)) == 3600).all())
    audit.require("complete tables", consecutive, "the inputs' hours are not consecutive")
    for table in (name for name, declared in RESULT_TABLES.items() if saved.rolling or not declared.rolling):
        try:
            columns = getattr(saved, table)
        except TableShapeError as error:
            audit.fail("complete tables", str(error))
            continue
        # Where such a column applies, its own rules refuse a blank.
        may_be_blank = [column.name for column in columns_of(table) if np.isnan(column.absent)]
        for column, values in columns.items():
            bad = np.isinf(values) if column in may_be_blank else ~np.isfinite(values)
            detail = f"{column} in {table}.parquet is blank or infinite in {bad.sum():,} of its rows"
            audit.require("finite numbers", not bad.any(), detail)
