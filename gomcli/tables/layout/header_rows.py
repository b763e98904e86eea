"""The header, among the rows above a table's data."""

import re
from collections import Counter
from dataclasses import dataclass

from gomcli.tables.cells import Cell, Sheet, fold, is_number, plain_number, text_of
from gomcli.tables.measures import is_measure
from gomcli.tables.names import names_time
from gomcli.tables.source import Source
from gomcli.tables.stamps.dates import is_stamp
from gomcli.tables.values.units import find_unit

RULE_OR_FORMAT = re.compile(r"[-=_+: ]*|\d+[sdn]")
COMMENT = re.compile(r"//|#(?!#{3,}$|[A-Z/0]+[!?]$|N/A$)")  # but not a spreadsheet's #### or #REF!
MOST_HEADER_ROWS = 8


@dataclass(frozen=True)
class Head:
    headers: list[str]
    subheaders: list[str]  # what stands between each header and its data, such as a unit
    row: int | None
    end: int  # the first row that is no part of the head


def is_comment(row: list[Cell]) -> bool:
    return bool(row) and isinstance(row[0], str) and bool(COMMENT.match(row[0]))


def resembles(row: list[Cell], data: list[Cell], anchor: int) -> bool:
    """Whether a row has numbers of the size of a row of data, unlike totals or station numbers."""
    pairs = [(plain_number(cell), plain_number(other)) for cell, other in zip(row, data, strict=False)]
    del pairs[anchor : anchor + 1]
    close = [own is not None and abs(own - other) < abs(other) for own, other in pairs if other]
    return 2 * sum(close) > len(close)


def find_head(sheet: Sheet, dated: list[int], anchor: int, source: Source) -> Head:
    rows = sheet.rows
    width = Counter(filled_width(rows[index]) for index in dated[-200:]).most_common(1)[0][0]
    # A title may have a date too, but has no values.
    first = next((index for index in dated if has_values(rows[index], anchor)), dated[0])
    above = _rows_above(sheet, first, anchor, width, source)
    if not above:
        return no_head(max(len(rows[index]) for index in dated), first, source)
    row = next((index for index in above if any(names_time(text_of(cell)) for cell in rows[index])), above[0])
    if row - 1 in above and _gives_units(rows[row], rows[row - 1], anchor):
        row -= 1

    def is_data(cells: list[Cell]) -> bool:
        if source.options.header_row:
            return len(cells) > anchor and is_stamp(cells[anchor])
        return _is_dated(cells, anchor) or resembles(cells, rows[first], anchor)

    end = next((index for index in range(row + 1, first) if is_data(rows[index])), first)
    return head_at(sheet, row, end, rows[first], anchor, width, source)


def no_head(width: int, first: int, source: Source) -> Head:
    source.detail("no header, so columns are named by their number")
    return Head(distinct([""] * width), [""] * width, None, first)


def head_at(
    sheet: Sheet, row: int, end: int, data: list[Cell], anchor: int, width: int, source: Source
) -> Head:
    if sheet.lines[row] > 1:
        source.detail(f"header on {'line' if sheet.separator else 'row'} {sheet.lines[row]}")
    rows = sheet.rows
    headers = _header_cells(sheet, rows[row], data, anchor, width)
    between = [[*cells, *[""] * len(headers)] for cells in rows[row + 1 : end] if not is_comment(cells)]
    texts = [[text_of(cells[column]) for cells in between] for column in range(len(headers))]
    subheaders = [" ".join(text for text in column if not RULE_OR_FORMAT.fullmatch(text)) for column in texts]
    return Head(distinct(_with_groups(headers, subheaders)), subheaders, row, end)


def is_unit(text: str) -> bool:
    return bool(find_unit(text)) or text in ("$", "€", "£")


def _gives_units(row: list[Cell], above: list[Cell], anchor: int) -> bool:
    """`Date, HE, MWh` below `Date, Hour Ending, Load`."""
    if len(row) != len(above) or len(row) <= anchor or fold(row[anchor]) != fold(above[anchor]):
        return False
    return any(is_unit(text_of(cell)) and cell != upper for cell, upper in zip(row, above, strict=True))


def _rows_above(sheet: Sheet, first: int, anchor: int, width: int, source: Source) -> list[int]:
    """The rows that could be the header, nearest first. A comment is one only for want of another."""
    if source.options.header_row is not None:
        return [index for index in range(first) if sheet.lines[index] == source.options.header_row]
    found: list[int] = []
    comments: list[int] = []
    for index in range(first - 1, -1, -1):
        row = sheet.rows[index]
        filled = [text for cell in row if (text := text_of(cell))]
        beside = [text for column, cell in enumerate(row) if column != anchor and (text := text_of(cell))]
        only_units = all(map(is_unit, beside)) and not any(map(names_time, filled))
        is_data = _is_dated(row, anchor) or any(map(is_stamp, row))
        is_data = is_data or (resembles(row, sheet.rows[first], anchor) and not any(map(names_time, filled)))
        if is_comment(row):
            comments += [index] * (len(filled) >= max(width, 2))
        elif (
            not (is_data or only_units or all(map(RULE_OR_FORMAT.fullmatch, filled)))
            and 2 * len(filled) >= width
        ):
            found.append(index)
        elif found:
            break
    # Lines of `group,key,value` that lead straight into the data are no header.
    lead = [row for row in sheet.rows[max(first - MOST_HEADER_ROWS, 0) : first] if any(row)]
    is_wider = len(lead) > 2 and all(filled_width(row) > max(width, 1) for row in lead[-3:])
    if is_wider and len({fold(row[0]) for row in lead}) < len(lead) and not names_time(text_of(lead[-1][1])):
        return []
    return found[:MOST_HEADER_ROWS] or comments[:1]


def _header_cells(sheet: Sheet, row: list[Cell], data: list[Cell], anchor: int, width: int) -> list[str]:
    headers, spaced = [text_of(cell) for cell in row], sheet.separator == " "
    if is_comment(row):
        headers[0] = headers[0].lstrip("#/ ")
        headers = headers[spaced and not headers[0] :]
    if spaced and len(headers) == width - 1 and ":" in text_of([*data, ""][anchor + 1]):
        headers.insert(anchor + 1, "time of day")
    if sheet.separator:
        # Trailing separators name no column, and must not hide a row with a cell too many.
        del headers[max(filled_width(list(headers)), width) :]
    return headers + [""] * (anchor + 1 - len(headers))


def _with_groups(headers: list[str], subheaders: list[str]) -> list[str]:
    """`Load` over `forecast` and `actual` gives `Load forecast` and `Load actual`."""
    groups: list[str] = []
    for header in headers:
        groups.append(header or (groups[-1] if groups else ""))
    named = [bool(below) and not find_unit(below) for below in subheaders]
    sizes = Counter(group for group, is_named in zip(groups, named, strict=True) if is_named)
    return [
        f"{group} {below}".strip() if is_named and sizes[group] > 1 else header or below * is_named
        for header, group, below, is_named in zip(headers, groups, subheaders, named, strict=True)
    ]


def _is_dated(row: list[Cell], anchor: int) -> bool:
    """Or was meant to be."""
    stamp = text_of(row[anchor]) if len(row) > anchor else ""
    return is_stamp(stamp) or (stamp[:1].isdigit() and has_values(row, anchor))


def has_values(row: list[Cell], anchor: int) -> bool:
    return any(
        is_number(cell) or is_measure(text_of(cell)) for column, cell in enumerate(row) if column != anchor
    )


def filled_width(row: list[Cell]) -> int:
    return next((column for column in range(len(row), 0, -1) if text_of(row[column - 1])), 0)


def distinct(headers: list[str]) -> list[str]:
    """Headers that come twice become `flow #1` and `flow #2`, so that neither is taken for the other."""
    counts, seen, names = Counter(map(fold, headers)), Counter[str](), []
    for column, header in enumerate(headers, start=1):
        seen[fold(header)] += 1
        repeat = f" #{seen[fold(header)]}" * (counts[fold(header)] > 1)
        names.append(f"{header}{repeat}" if header else f"column {column}")
    return names
