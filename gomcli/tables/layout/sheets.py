"""One body of rows from all of a file's sheets, with times that run across turned into rows."""

import re
from dataclasses import replace

import numpy as np

from gomcli.tables.cells import Sheet, fold, is_empty, is_number, listing
from gomcli.tables.layout.body import Body, find_body
from gomcli.tables.names import time_part
from gomcli.tables.source import Source, quoted
from gomcli.tables.time.dates import is_stamp, month_number
from gomcli.tables.time.time_of_day import read_clock


def join_sheets(sheets: list[Sheet], source: Source) -> Body:
    bodies = [body for sheet in sheets if (body := find_body(sheet, source))]
    if len(bodies) > 1:  # a sheet of notes may hold a date or two
        bodies = [body for body in bodies if _has_series(body)] or bodies
    if not bodies:
        raise source.error(
            "has no rows of data with dates. It needs a header, and below it rows with a time such as "
            "2027-06-01 14:00; if the dates are numbers, name their column with the option time"
        )
    first, names = bodies[0], [body.sheets[0] for body in bodies]
    if len({(*map(fold, body.headers), *map(fold, body.subheaders)) for body in bodies}) > 1:
        cause = f"the sheets {listing(names)} hold different tables, and an entry under tables reads one"
        raise source.question(cause, {f"sheet: {quoted(names[0])}": "or another's name"})
    if len(bodies) > 1:
        source.detail(f"sheets {listing(names)} joined")
        first = replace(
            first,
            cells=np.concatenate([body.cells for body in bodies]),
            lines=np.concatenate([body.lines for body in bodies]),
            sheets=np.concatenate([body.sheets for body in bodies]),
        )
    elif len(sheets) > 1:
        source.detail(f"sheet {listing(names)}")
    return _turned_down(first, source)


def _has_series(body: Body) -> bool:
    return len(body.cells) > 1 and any(body.mostly(column, is_number) for column in range(len(body.headers)))


def _turned_down(body: Body, source: Source) -> Body:
    """A column for each hour of a day, each day of a month or each month of a year becomes a row."""
    names = [re.sub(r" #\d+$", "", header) for header in body.headers]
    hours = [column for column, name in enumerate(names) if name and read_clock(name) and not is_stamp(name)]
    months = [column for column, name in enumerate(names) if month_number(name)]
    has_clock = any(time_part(name) == "hour" for column, name in enumerate(names) if column not in hours)
    numbered = [column for column, name in enumerate(names) if re.fullmatch(r"[0-9]{1,3}", name)]
    days = [int(names[column]) for column in numbered] == list(range(1, 32))
    if days and {"year", "month", "day"}.intersection(map(time_part, names)) == {"year", "month"}:
        across, part = numbered, "day"
    elif len(hours) >= 23 and len(numbered) <= 25 and not has_clock and _is_daily(body):
        across, part = hours, "hour"
    elif len(months) == 12 and any(time_part(name) == "year" or "year" in fold(name) for name in names):
        across, part = months, "month"
        if month_number(names[months[0]]) != 1:
            raise source.error(
                f"its months start with {names[months[0]]}, so the year of each is in doubt; "
                "give each month a row of its own, with a date such as 1968-10"
            )
    else:
        return body
    source.detail(f"a column for each {part}")
    # Numbers to the right are the row's totals.
    kept = [
        column
        for column in range(len(names))
        if column < across[0] or (column not in across and not body.mostly(column, is_number))
    ]
    rows = np.repeat(np.arange(len(body.cells)), len(across))
    labels = np.tile(np.array([names[column] for column in across], dtype=object), len(body.cells))
    values = body.cells[:, across].ravel()
    turned = replace(
        body.rows(rows),
        headers=[*(body.headers[column] for column in kept), part, "value"],
        subheaders=[*(body.subheaders[column] for column in kept), "", body.subheaders[across[0]]],
        cells=np.column_stack([body.cells[:, kept][rows], labels, values]),
    )
    filled = np.array([not is_empty(value) for value in values])
    return turned.rows(filled) if filled.any() else turned


def _is_daily(body: Body) -> bool:
    """Columns numbered 1 to 24 beside hourly stamps are stations or scenarios, not hours."""
    stamps = (cell for row in body.cells[:24, :10] for cell in row if is_stamp(cell))
    return not any(re.search(r"[ T](?!0?0:00|12:00(:00)? ?AM)\d\d?:\d\d", stamp) for stamp in stamps)
