"""A unit that changes within a column: refused where the file says so, and noted where it seems to."""

import numpy as np

from gomcli.tables.cells import shown, text_of
from gomcli.tables.layout.body import Body
from gomcli.tables.source import Source
from gomcli.tables.values.numbers import Values
from gomcli.tables.values.series import Series
from gomcli.tables.values.units import Unit, find_unit

# One m3/s is 35 cfs. A flood rises as far, but not in one row and for good. So the values must jump between
# two rows, between the rows near them, and between all on each side.
ROW_FACTOR, NEAR_FACTOR, SIDE_FACTOR = 10, 20, 7
NEAR_ROWS = 12


def check_stated_units(series: Series, unit: Unit | None, body: Body, source: Source) -> None:
    if not unit or body.is_turned:
        return
    for seam in body.seams:
        cell = seam.cells[series.column] if series.column < len(seam.cells) else ""
        if (later := find_unit(text_of(cell))) and later != unit:
            raise source.error(
                f"{shown(series.name)} is in {later.name} from here, but is read in {unit.name}; write all "
                "its values in one unit, or keep one part with the option rows",
                seam.place,
            )


def jump_remarks(written: Values, series: Series, body: Body, source: Source) -> list[str]:
    present = np.flatnonzero(np.abs(written) > 0)
    sizes = np.log(np.abs(written[present]))
    count, sums = len(sizes), np.concatenate([[0], np.cumsum(sizes)])
    least = max(NEAR_ROWS, count // 50)
    at = np.arange(least, count - least + 1)
    row = sizes[at] - sizes[at - 1]
    near = (sums[at + NEAR_ROWS] - 2 * sums[at] + sums[at - NEAR_ROWS]) / NEAR_ROWS
    side = (sums[-1] - sums[at]) / (count - at) - sums[at] / at
    jumps = np.array([row, near, side]) * np.sign(row)
    is_jump = (jumps >= np.log([[ROW_FACTOR], [NEAR_FACTOR], [SIDE_FACTOR]])).all(axis=0)
    if not is_jump.any():
        return []
    first_after = at[np.argmax(is_jump * side**2 * at * (count - at))]  # the split that explains most
    before, after = present[first_after - 1], present[first_after]
    return [
        f"{source.options.file}, {body.place(series.timeline.rows[after])}: {shown(series.name)} goes from "
        f"{written[before]:,.6g} to {written[after]:,.6g} and stays near that size; check that its unit "
        "does not change there."
    ]
