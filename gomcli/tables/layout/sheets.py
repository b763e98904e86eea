"""One body of rows from all of a file's sheets."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from gomcli.tables.cells import Sheet, fold, is_number, listing, spread, text_of
from gomcli.tables.layout.body import Body
from gomcli.tables.layout.dated import find_dated
from gomcli.tables.layout.seams import note_seams, subjects
from gomcli.tables.layout.undated import find_undated
from gomcli.tables.source import Source, quoted
from gomcli.tables.stamps.dates import in_format

Finder = Callable[[Sheet, Source], Body | None]


def join_sheets(sheets: list[Sheet], source: Source) -> Body:
    if source.options.time_format:
        sheets = _with_plain_stamps(sheets, source.options.time_format, source)
    finders: list[Finder] = [find_dated, find_undated, partial(find_dated, or_blank=True)]
    for find in finders[bool(source.options.start) :]:
        if bodies := [body for sheet in sheets if (body := find(sheet, source))]:
            break
    else:
        where = " in the lines that its options name" * bool(source.options.rows or source.options.header_row)
        raise source.error(
            f"has no rows of data{where}. It needs rows with a time, such as 2027-06-01 14:00, and a number; "
            "if its cells are parted by an unusual sign, name that with the option separator"
        )
    if len(bodies) > 1:  # a sheet of notes may hold a date or two
        bodies = [body for body in bodies if _has_series(body)] or bodies
    first, names = bodies[0], [body.sheets[0] for body in bodies]
    if len({(*map(fold, body.headers), *map(fold, body.subheaders)) for body in bodies}) > 1 or (
        len(bodies) > 1 and source.options.start
    ):
        cause = f"the sheets {listing(names)} hold different tables, and an entry under tables reads one"
        raise source.question(cause, {f"sheet: {quoted(names[0])}": "or another's name"})
    if len(bodies) > 1:
        if any(len(subjects(texts)) > 1 for texts in (names, [body.remarks for body in bodies])):
            source.caution(f"sheets {listing(names)} are read as one series; the option sheet keeps one")
        else:
            source.detail(f"sheets {listing(names)} joined")
        first = replace(
            first,
            cells=np.concatenate([body.cells for body in bodies]),
            lines=np.concatenate([body.lines for body in bodies]),
            sheets=np.concatenate([body.sheets for body in bodies]),
            remarks="\n".join(dict.fromkeys(body.remarks for body in bodies)),
            seams=[seam for body in bodies for seam in body.seams],
            title_dates={place: day for body in bodies for place, day in body.title_dates.items()},
        )
    elif len(sheets) > 1:
        source.detail(f"sheet {listing(names)}")
    note_seams(first.seams, source)
    return first


def _has_series(body: Body) -> bool:
    return len(body.cells) > 1 and any(body.mostly(column, is_number) for column in range(len(body.headers)))


def _with_plain_stamps(sheets: list[Sheet], form: str, source: Source) -> list[Sheet]:
    """The column that the option `time_format` fits best is rewritten as ISO stamps."""
    fits = False
    for sheet in sheets:
        sample = (
            sheet.rows[index][:100] for index in {*spread(len(sheet.rows)), *range(min(len(sheet.rows), 30))}
        )
        votes = Counter(at for row in sample for at, cell in enumerate(row) if in_format(text_of(cell), form))
        for column, count in votes.most_common(1):
            fits = True
            for row in sheet.rows if count > 1 or len(votes) == 1 else ():  # or else they run across
                if len(row) > column:
                    row[column] = in_format(text_of(row[column]), form) or row[column]
    if not fits:
        raise source.error(
            f"no cell fits the option time_format, {form!r}; write it with Python's strftime codes, "
            'such as "%d%b%Y:%H:%M" for 01JUN2027:14:00'
        )
    return sheets
