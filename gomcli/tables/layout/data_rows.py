"""Which rows below a header are data. One that may be damaged data is refused, never passed over."""

import re

from gomcli.tables.cells import (
    Cell,
    Sheet,
    counted,
    fold,
    is_empty,
    is_number,
    place_in,
    shown,
    text_of,
)
from gomcli.tables.layout.header_rows import Head, is_comment, resembles
from gomcli.tables.names import names_time, time_part
from gomcli.tables.source import Source

SUMMARY = re.compile(
    r"\b(?:(?:sub)?tota|sum|somm|gesamt|average|avg|mean|moyen|mittel|median|max|min|peak|count|std)",
    re.IGNORECASE,
)


def data_rows(
    sheet: Sheet, head: Head, dated: set[int], anchor: int, source: Source
) -> tuple[list[int], str]:
    """Their positions, and the text of the titles and notes around them."""
    above, last = sheet.rows[: head.end], max(dated)
    repeated, names = {_key(row) for row in above}, set(map(fold, head.headers))
    has_hours = any(time_part(header) in ("hour", "month", "day") for header in head.headers[anchor + 1 :])
    remarks = [row for index, row in enumerate(above) if index != head.row]
    data, totals = [], 0
    for index, row in enumerate(sheet.rows[head.end :], start=head.end):
        if index in dated and not (has_hours and SUMMARY.match(text_of([*row, ""][anchor + 1]))):
            data.append(index)
            continue
        filled = [cell for cell in row if not is_empty(cell)]
        stamp, hour = (text_of(row[at]) if len(row) > at else "" for at in (anchor, anchor + 1))
        place, numbers = (
            place_in(sheet.name, sheet.separator, sheet.lines[index]),
            any(map(is_number, filled)),
        )
        cut_off = index == last + 1 == len(sheet.rows) - 1 and sheet.ends_mid_line
        meant_as_data = (stamp[:1].isdigit() and (numbers or cut_off)) or (
            numbers and (index < last or (index == last + 1 and resembles(row, sheet.rows[last], anchor)))
        )
        if not filled or is_comment(row) or _key(row) in repeated:
            remarks.append(row)
        elif any(isinstance(cell, str) and SUMMARY.search(cell) for cell in row[: anchor + 2]):
            totals += numbers
        elif has_hours and data and hour and not stamp:  # a date given once for its day, as in merged cells
            row[anchor] = sheet.rows[data[-1]][anchor]
            data.append(index)
        elif meant_as_data:
            cause = f"{shown(stamp)} is not a date" if stamp else "the row has values but no date"
            remedy = "write it as 2027-06-01 14:00, or remove the row"
            remedy += ", or, if it belongs to the header, set the option header_row" * (not data)
            raise source.error(f"{cause}{', or the file is cut off' * cut_off}; {remedy}", place)
        elif (
            index < last and len(filled) > 1 and (names_time(stamp) or names.intersection(map(fold, filled)))
        ):
            raise source.error("a second table, with other headers, starts here; give it its own file", place)
        else:
            remarks.append(row)
            if numbers:
                source.caution(f"{place}, below the data, has no date and is left out")
    if totals:
        source.detail(f"{counted(totals, 'row')} of totals left out")
    return data, "\n".join(" ".join(map(text_of, row)) for row in remarks[:1000])


def _key(row: list[Cell]) -> tuple[str, ...]:
    return tuple(fold(cell) for cell in row if cell != "")


def check_widths(sheet: Sheet, data: list[int], head: Head, source: Source) -> None:
    """A cell too many or too few would move the values after it into the wrong columns."""
    if not sheet.separator:
        return
    width, rows = len(head.headers), sheet.rows
    uneven = {index for index in data if len(rows[index]) != width}
    whole = next((rows[index] for index in data if len(rows[index]) >= width), [])
    for index in sorted(uneven):
        row, place = rows[index], f"line {sheet.lines[index]}"
        sizes = f"the row has {counted(len(row), 'cell')}, but the header has {width}"
        if any(text_of(cell) for cell in row[width:]):
            remedy = "correct the row, and put numbers that hold a comma in quotation marks"
            raise source.error(f"{sizes}; {remedy if sheet.separator == ',' else 'correct the row'}", place)
        if any(map(is_number, whole[len(row) : width])):
            if index == len(rows) - 1 and (sheet.ends_mid_line or index - 1 not in uneven):
                raise source.error(f"{sizes}, so the file seems cut off; download or save it again", place)
            # Some programs leave out the empty cells at the end of a block of rows.
            in_block = sheet.separator != " " and any(
                near in uneven and len(rows[near]) == len(row) for near in (index - 1, index + 1)
            )
            if any(map(is_number, row)) and not in_block:
                raise source.error(f"{sizes}; add the missing value, or an empty cell in its place", place)
