"""From a file to a Table: cells, rows of data, stamps, intervals, hours."""

import gc
import hashlib
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from gomcli.tables.cells import fold, listing, plain_number, shown
from gomcli.tables.formats.files import read_bytes, read_sheets
from gomcli.tables.formats.frames import frame_sha256, read_frame
from gomcli.tables.layout.across import turned_down
from gomcli.tables.layout.body import Body
from gomcli.tables.layout.repeats import check_unmixed, split_series
from gomcli.tables.layout.sheets import join_sheets
from gomcli.tables.names import position_of
from gomcli.tables.source import Options, Source
from gomcli.tables.stamps.columns import beside_other_dates, find_time_columns
from gomcli.tables.stamps.read import read_stamps
from gomcli.tables.table import Reading, Table
from gomcli.tables.time.hourly import make_grid
from gomcli.tables.time.intervals import Timelines
from gomcli.tables.time.meaning import with_labels_as_offsets, without_rounding_errors
from gomcli.tables.time.stated_zone import find_zone
from gomcli.tables.time.zones import Zone
from gomcli.tables.values.conversion import stated_unit
from gomcli.tables.values.numbers import Numbers
from gomcli.tables.values.series import offer_series


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Rows form no cycles, and the collector would walk them all again and again as they are made."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collecting()
def read_table(options: Options, system_timezone: str) -> Table:
    source = Source(options)
    for unit in options.units.values() if isinstance(options.units, dict) else [options.units]:
        stated_unit(unit, source)
    if options.frame is None:
        content = read_bytes(source)
        sha256 = hashlib.sha256(content).hexdigest()
        body = turned_down(join_sheets(read_sheets(content, source), source), source)
    else:
        sha256, body = frame_sha256(options.frame), read_frame(options.frame, source)
        body = turned_down(body, source) if options.across else body
    body = _chosen_rows(body, source)

    body, time_columns = find_time_columns(body, options.timezone or system_timezone, source)
    spent = {
        *time_columns.values(),
        *beside_other_dates(body, time_columns),
        *(position_of(name, body.headers, source, "where") for name in options.where),
    }
    value_columns = [column for column in range(len(body.headers)) if column not in spent]
    stamps = without_rounding_errors(read_stamps(body, time_columns, source), source)
    zone = find_zone(stamps, body, time_columns, source, system_timezone)
    system_zone = Zone(system_timezone, stamps.wall_s)
    stamps = with_labels_as_offsets(stamps, zone, body, source)

    names_column, stamps_by_name = split_series(body, stamps, value_columns, source)
    value_columns = [column for column in value_columns if column != names_column]
    maker = Timelines(body, time_columns, value_columns, zone, system_zone, source)
    timelines = {name: maker.of(own) for name, own in stamps_by_name.items()}
    if names_column is None:
        check_unmixed(body, value_columns, source)
    grid = make_grid(list(timelines.values()), zone, system_zone, source)
    is_local = options.start.tzinfo is None if options.start else np.isnan(stamps.offset_s).any()
    reading = Reading(
        step="; ".join(dict.fromkeys(timeline.step for timeline in timelines.values())),
        timezone=zone.name if is_local else "as each stamp states",
        details=source.details,
        assumed_clock=source.assumed_clock,
    )
    series = offer_series(body, value_columns, timelines, source)
    numbers = Numbers(body, value_columns, source)
    return Table(sha256, reading, grid, series, numbers, system_timezone)


def _chosen_rows(body: Body, source: Source) -> Body:
    for header, wanted in source.options.where.items():
        cells, number = (
            body.cells[:, position_of(header, body.headers, source, "where")],
            plain_number(wanted),
        )
        values = list(dict.fromkeys(cells))
        equal = {cell for cell in values if fold(cell) == fold(wanted)}
        equal = equal or {cell for cell in values if number is not None and plain_number(cell) == number}
        if not equal:
            raise source.error(
                f"no row has {shown(wanted)} under {shown(header)}; in where, choose from {listing(values)}"
            )
        body = body.rows(np.array([cell in equal for cell in cells]))
        source.detail(f"rows where {shown(header)} is {shown(wanted)}")
    return body
