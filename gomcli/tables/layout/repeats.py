"""Rows that share a time: copies, mistakes, or several series one below the other."""

import re
from collections import Counter
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from gomcli.errors import InputError
from gomcli.tables.cells import Cell, counted, fold, is_empty, is_number, listing, shown, text_of
from gomcli.tables.layout.blocks import leaving_out, rows_option
from gomcli.tables.layout.body import Body
from gomcli.tables.layout.seams import subjects
from gomcli.tables.limits import MAX_COLUMNS
from gomcli.tables.names import REPEAT_FLAG
from gomcli.tables.source import Source, quoted
from gomcli.tables.stamps.dates import is_stamp
from gomcli.tables.stamps.read import Stamps
from gomcli.tables.time.zones import DAY_S, HOUR_S, Seconds, distinct_times, wall_text

# Headers of columns that say what a row's value is, and where it was measured.
KIND = re.compile(r"(?:param|parameter|variable|element|currency)(?:[ _]?(?:cd|code|id|name))?")
SITE = re.compile(r"(?:station|site|node|location)(?:[ _]?(?:id|no|number|name))?|id")


def _labels(body: Body, stamps: Stamps, columns: list[int]) -> list[int]:
    """Columns whose few values together tell apart the rows of one time. Words are tried before numbers."""
    keys: list[tuple] = [(wall_s,) for wall_s in stamps.wall_s.tolist()]
    counts = {column: len(set(body.cells[stamps.rows, column])) for column in columns}
    most = min(max(len(keys) / 20, 2 * len(keys) / len(set(keys))), len(keys) / 2)
    found, told_apart = [], len(set(keys))
    for column in sorted(columns, key=lambda column: (body.mostly(column, is_number), counts[column])):
        if (
            1 < counts[column] <= most
            and told_apart < 0.99 * len(keys)
            and not _tells_time(body, stamps, column)
        ):
            longer = [(*key, cell) for key, cell in zip(keys, body.cells[stamps.rows, column], strict=True)]
            if (count := len(set(longer))) > 1.02 * told_apart:
                keys, told_apart = longer, count
                found.append(column)
    return found if told_apart >= 0.9 * len(keys) else []


def _tells_time(body: Body, stamps: Stamps, column: int) -> bool:
    """Stamps, or a flag that is up for one hour in a year: the repeated hour's, and no series' name."""
    if body.mostly(column, is_stamp) or REPEAT_FLAG.fullmatch(fold(body.headers[column])):
        return True
    cells = body.cells[stamps.rows, column]
    flagged_s = distinct_times(stamps.wall_s[cells != Counter(cells).most_common(1)[0][0]])
    stretches = np.split(flagged_s, np.flatnonzero(np.diff(flagged_s) > 300 * DAY_S) + 1)
    is_brief = all(stretch[-1] - stretch[0] < HOUR_S for stretch in stretches)
    is_night = ((flagged_s + HOUR_S) % DAY_S <= 5 * HOUR_S).all() and stamps.clock_s.any()
    return bool(is_brief and is_night and len(set(cells)) == 2 and np.ptp(stamps.wall_s) > HOUR_S)


def split_series(
    body: Body, stamps: Stamps, columns: list[int], source: Source
) -> tuple[int | None, dict[str, Stamps]]:
    """For a long table, the column that names each row's series, and each series' stamps."""
    if len(distinct_times(stamps.wall_s)) > 0.97 * len(stamps.rows) - 1:
        return None, {"": stamps}
    labels = _labels(body, stamps, columns)
    if len(labels) != 1 or body.mostly(labels[0], is_number):
        return None, {"": stamps}
    names: dict[str, str] = {}
    positions: dict[str, list[int]] = {}
    for position, cell in enumerate(body.cells[stamps.rows, labels[0]]):
        if is_empty(cell):
            place = body.place(stamps.rows[position])
            raise source.error(
                f"the row names no series under {shown(body.headers[labels[0]])}; add its name", place
            )
        positions.setdefault(names.setdefault(fold(cell), text_of(cell)), []).append(position)
    if len(positions) > MAX_COLUMNS:
        raise source.error(
            f"has more than the limit of {MAX_COLUMNS:,} series; choose one with the option where"
        )
    source.detail(f"a series for each value of {shown(body.headers[labels[0]])}")
    return labels[0], {name: stamps.only(np.array(chosen)) for name, chosen in positions.items()}


def check_unmixed(body: Body, columns: list[int], source: Source) -> None:
    """Series that share no time, such as a gauge's flows and then its levels, look like one."""
    for column in columns:
        header = body.headers[column]
        is_kind = KIND.fullmatch(fold(header))
        if is_kind or SITE.fullmatch(fold(header)) or _names_blocks(body, column):
            cells = (cell for cell in dict.fromkeys(body.cells[:, column]) if not is_empty(cell))
            values = list({fold(cell): text_of(cell) for cell in cells}.values())
            if 1 < len(values) <= len(body.cells) / 10:
                if is_kind:
                    raise _ask_which_rows("its rows are not all of one kind", "", body, [column], source)
                source.caution(
                    f"{shown(header)} has {listing(values, 6)}, whose rows are read as one series; "
                    "the option where keeps one"
                )


def _names_blocks(body: Body, column: int) -> bool:
    """Whether each name in a column has one unbroken stretch of rows. A letter or two is a quality flag."""
    if body.mostly(column, is_number):
        return False
    names = [text_of(cell) for cell, _ in groupby(body.cells[:, column])]
    return len(subjects(names)) == len(names) and min(map(len, names)) > 2


def in_order(
    stamps: Stamps, at_s: Seconds, body: Body, columns: list[int], source: Source
) -> NDArray[np.intp]:
    """Positions by time. A row that only repeats another is left out."""
    order = np.argsort(at_s, kind="stable")
    again = np.flatnonzero(np.diff(at_s[order]) == 0) + 1
    first, second = stamps.rows[order[again - 1]], stamps.rows[order[again]]
    differs = (body.cells[first][:, columns] != body.cells[second][:, columns]).any(axis=1)
    if differs.any():
        at = int(differs.argmax())
        stamp = wall_text(stamps.wall_s[order[again[at]]])
        cause = f"{stamp} is also on {body.place(first[at])}, with other values"
        place, sheet = body.place(second[at]), body.sheets[first[at]]
        if sheet != body.sheets[second[at]]:
            raise source.question(cause, {f"sheet: {quoted(sheet)}": "or another's name"}, place)
        many = 4 * differs.sum() > len(at_s)
        labels = _labels(body, stamps, columns) if many or differs.sum() > 12 else []
        starts = np.flatnonzero(np.diff(body.lines[stamps.rows]) > 1) + 1
        runs = np.split(np.arange(len(at_s)), starts)
        is_unnamed = all(body.mostly(label, is_number) for label in labels)
        if many and is_unnamed and len(starts) and all(len(set(at_s[run])) == len(run) for run in runs):
            spans = [(body.lines[stamps.rows[run[0]]], body.lines[stamps.rows[run[-1]]]) for run in runs]
            end = next(at for at, run in enumerate(runs) if set(at_s[run]) & set(at_s[: run[0]]))
            answers = {rows_option([(spans[0][0], spans[end - 1][1])]): "for the first, or another's lines"}
            raise source.question(f"{cause}, so it holds several tables, one below another", answers, place)
        if many or labels:
            raise _ask_which_rows(cause, place, body, labels, source)
        remedy = "keep one of the rows or, if the clocks went back then, give the file's zone as its timezone"
        answers = leaving_out(set(body.lines[second[differs]].tolist()), int(body.lines[0]), source)
        raise source.question(f"{cause}; {remedy}", answers, place, instead=True)
    if len(again):
        source.caution(
            f"{counted(len(again), 'repeated row')} left out, the first on {body.place(second[0])}"
        )
    if (np.diff(at_s) < 0).any():
        source.detail("rows sorted by time")
    return np.delete(order, again)


def _ask_which_rows(cause: str, place: str, body: Body, labels: list[int], source: Source) -> InputError:
    if not labels:
        answers = {
            "time: [DATE_HEADER, HOUR_HEADER]": "if another column holds the hour",
            "where: {HEADER: VALUE}": "to keep the rows of one series",
        }
        return source.question(f"{cause}, and so are many other times", answers, place)
    values: dict[str, list[Cell]] = {
        body.headers[at]: list(dict.fromkeys(body.cells[:, at])) for at in labels
    }
    choices = "; ".join(f"{shown(header)} has {listing(cells, 6)}" for header, cells in values.items())
    where = source.options.where | {header: text_of(cells[0]) for header, cells in values.items()}
    line = ", ".join(f"{quoted(header)}: {quoted(value)}" for header, value in where.items())
    return source.question(
        f"{cause}, so the file holds several series ({choices})",
        {f"where: {{{line}}}": "or other values"},
        place,
    )
