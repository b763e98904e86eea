"""The series that a table offers, and the names by which each is found."""

import re
from dataclasses import dataclass, replace

from gomcli.tables.cells import fold, is_number, listing, shown, text_of
from gomcli.tables.layout.body import Body
from gomcli.tables.source import Source, quoted
from gomcli.tables.stamps.dates import is_stamp
from gomcli.tables.time.intervals import Timeline
from gomcli.tables.values.units import unit_in_header

UNIT_HEADER = re.compile(r"(?:value |measure )?units?(?: of measure(?:ment)?)?|uom|einheit|unité|unidad")


@dataclass(frozen=True)
class Series:
    name: str
    column: int
    timeline: Timeline
    headings: tuple[str, ...]  # its name in the file, then whatever else may state its unit
    place_name: str = ""  # such as `column 2`
    labels: tuple[str, ...] = ()  # the words that all its rows have, such as a currency
    renamed: bool = False
    aliases: frozenset[str] = frozenset()

    def answers_to(self, name: str) -> bool:
        """In the table's own options: by its header too, unless that is another column's name."""
        return _loose(name) in self.aliases


def _loose(name: str) -> str:
    return re.sub(r"[\s_]+", " ", fold(name)).strip()


def _near_names(name: str) -> set[str]:
    """`Wind CF (%) #2` is also found as `wind_cf`."""
    once = re.sub(r" #\d+$", "", name)
    forms = {name, once, re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", once), unit_in_header(once)[1]}
    return {_loose(form) for form in forms} - {""}


def matching(name: str, offered: list[Series], or_by_place: bool = True) -> list[Series]:
    exact = [series for series in offered if fold(series.name) == fold(name)]
    own = [series for series in offered if not series.renamed]
    near = exact or [series for series in own if _loose(name) in _near_names(series.name)]
    return near or [
        series for series in own if or_by_place and _loose(name) in _near_names(series.place_name)
    ]


def the_one(name: str, offered: list[Series], source: Source) -> Series:
    found = matching(name, offered)
    if not found:
        raise source.error(
            f"there is no column {shown(name)}; choose from {listing([s.name for s in offered], 25)}"
        )
    if len(found) > 1:
        answers = {f"columns: {{{quoted(name)}: {quoted(series.name)}}}": "" for series in found[:4]}
        raise source.question(f"{len(found)} columns are headed {shown(name)}", answers)
    return found[0]


def offer_series(
    body: Body, columns: list[int], timelines: dict[str, Timeline], source: Source
) -> list[Series]:
    """A wide table has one timeline, named ''. A long one has a timeline for each name in its rows."""
    units = [column for column, header in enumerate(body.headers) if UNIT_HEADER.fullmatch(_loose(header))]
    worded = [column for column in columns if not body.mostly(column, is_number)]
    columns = [
        column for column in columns if body.sample(column) or body.headers[column] != f"column {column + 1}"
    ]
    columns = [column for column in columns if not body.mostly(column, is_stamp) and column not in units]
    if "" not in timelines:
        columns = [column for column in columns if body.mostly(column, is_number)]
        columns = [column for column in columns if fold(body.headers[column]) == "value"] or columns
    offered = []
    for key, timeline in timelines.items():
        in_rows = {text_of(cell) for column in units for cell in set(body.cells[timeline.rows, column])} - {
            ""
        }
        if len(in_rows) > 1:
            line = f"where: {{{quoted(body.headers[units[0]])}: {quoted(min(in_rows))}}}"
            raise source.question(
                f"its rows are in several units: {listing(sorted(in_rows))}", {line: "or another"}
            )
        labels = tuple(
            text_of(cells[0])
            for column in worded
            if (cells := body.cells[timeline.rows, column])[0] and (cells == cells[0]).all()
        )
        for column in columns:
            header = body.headers[column]
            name = key if key and len(columns) == 1 else f"{key} {header}".strip()
            headings = (name, *in_rows, body.subheaders[column], header)
            place_name = "" if key else f"column {column + 1}"
            if body.is_turned:  # its one row of values may have had a name
                place_name = labels[-1] if labels and header == "value" and not key else ""
            offered.append(Series(name, column, timeline, (*headings, place_name), place_name, labels))
    if not offered:
        raise source.error(
            f"has no column of values beside its time; its headers are {listing(body.headers)}"
        )
    return _renamed(offered, source)


def _renamed(offered: list[Series], source: Source) -> list[Series]:
    for name, header in source.options.columns.items():
        if matching(name, offered) and not matching(header, offered):
            line = f"{{{quoted(header)}: {quoted(name)}}}"
            names = listing([series.name for series in offered], 25)
            raise source.error(
                f"there is no column {shown(header)}; choose from {names}, "
                f"or put the new name first, as in columns: {line}"
            )
    chosen = {name: the_one(header, offered, source) for name, header in source.options.columns.items()}
    taken = {fold(name) for name in chosen} | {fold(series.name) for series in chosen.values()}
    offered = [
        *(replace(series, name=name, renamed=True) for name, series in chosen.items()),
        *(series for series in offered if fold(series.name) not in taken),
    ]
    own_names = {_loose(series.name) for series in offered}
    for at, series in enumerate(offered):
        near = (
            _near_names(series.name) | _near_names(series.headings[0]) | _near_names(series.place_name)
        ) - own_names
        offered[at] = replace(series, aliases=frozenset({_loose(series.name), *near}))
    for option in ("units", "scale"):
        by_name = getattr(source.options, option)
        for name in by_name if isinstance(by_name, dict) else ():
            if not any(series.answers_to(name) for series in offered):
                names = listing([series.name for series in offered], 25)
                raise source.error(
                    f"the option {option} names {shown(name)}, which is no column; choose from {names}"
                )
    return offered
