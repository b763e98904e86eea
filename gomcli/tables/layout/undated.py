"""A block of numbers with no date on each row: its dates run across, stand in titles, or are not given."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from gomcli.tables.cells import Cell, Sheet, has_digit, is_empty, is_number, plain_number, text_of
from gomcli.tables.layout.blocks import row_key, rows_option, stated_rows
from gomcli.tables.layout.body import Body, body_of
from gomcli.tables.layout.header_rows import RULE_OR_FORMAT, Head, head_at, is_comment, is_unit, no_head
from gomcli.tables.limits import FIRST_YEAR, LAST_YEAR
from gomcli.tables.names import SUMMARY, is_bookkeeping, names_time
from gomcli.tables.source import Source
from gomcli.tables.stamps.dates import dates_in, is_stamp

Columns = tuple[int, ...]
ISSUED = re.compile(r"issued|emi[st]|generated|print|export", re.IGNORECASE)


def find_undated(sheet: Sheet, source: Source) -> Body | None:
    sheet, start = stated_rows(sheet, source)
    rows = sheet.rows
    shapes = {
        index: tuple(column for column, cell in enumerate(row) if is_number(cell))
        for index, row in enumerate(rows[start:], start)
        if not is_comment(row)
    }
    counts = Counter(shape for shape in shapes.values() if shape)
    if not counts:
        return None
    numeric = max(counts, key=lambda shape: counts[shape] * len(shape))
    blocks = _blocks(sheet, shapes, numeric, source)
    if not blocks:
        return None
    data = blocks[0] if source.options.header_row else max(blocks, key=len)
    for other in blocks:
        if other is not data and len(other) > 1:
            first, last = sheet.lines[other[0]], sheet.lines[other[-1]]
            source.leave_table(first, rows_option([(first, last)]))
    head = _head(sheet, data, numeric, source)
    taken = {index for block in blocks for index in block} | {head.row}
    around = [index for index in range(len(rows)) if index not in taken]
    remarks = "\n".join(" ".join(map(text_of, rows[index])) for index in around[:1000])
    body = body_of(sheet, head, data, remarks, source)
    return replace(body, title_dates=_title_dates(sheet, around, data))


def _blocks(sheet: Sheet, shapes: dict[int, Columns], numeric: Columns, source: Source) -> list[list[int]]:
    """The rows of each table. Whatever stands among its numbers is kept, unless it is plainly no data."""
    rows = sheet.rows
    typical = rows[next(index for index, shape in shapes.items() if shape == numeric)]
    is_counted = bool(source.options.start)  # so that a row passed over would move all later ones
    blocks: list[list[int]] = [[]]
    seen: set[tuple[str, ...]] = set()
    pending: list[int] = []  # rows with no value, which count only if more numbers follow
    for index, shape in shapes.items():
        row, block = rows[index], blocks[-1]
        words = [at for at in numeric if at < len(row) and at not in shape and not is_empty(row[at])]
        is_total = any(
            isinstance(cell, str) and SUMMARY.search(cell) and has_digit(other)
            for cell, other in zip(row[:2], typical, strict=False)
        )
        is_labels = not block and _is_labels(sheet, index, source)
        if row_key(row) in seen or (is_total and shape) or _is_title(row, numeric):
            continue
        if set(shape) & set(numeric) and not is_labels and (block or not words):
            block += [*pending, index]
            pending = []
        elif not block:
            is_gap = is_counted and not words and len(row) == len(typical) and any(row)
            pending = [*pending, index] if is_gap else []
            seen |= set() if is_gap else {row_key(row)} - {()}
        elif len(row_key(row)) > 1 and len(words) == len(numeric) and not any(map(has_digit, row[:1])):
            blocks.append([])
            seen, pending = {row_key(row)}, []
        elif len(typical) == 1 or (
            len(row) == len(typical) and (is_counted or any(row[1:]) or has_digit(row[0]))
        ):
            pending.append(index)
    return [block for block in blocks if block]


def _is_labels(sheet: Sheet, index: int, source: Source) -> bool:
    """Whether a row above all others counts hours, days or years, and has no header over it."""
    row = sheet.rows[index]
    if source.options.header_row is not None or source.options.rows:
        return False
    if source.options.across and source.options.across[0] in map(text_of, row):
        return True
    numbers = [number for cell in row if (number := plain_number(cell)) is not None]
    steps = {later - number for number, later in pairwise(numbers)}
    above = sheet.rows[index - 1] if index else []
    if steps != {1} or not (FIRST_YEAR <= numbers[0] <= LAST_YEAR or (len(numbers) > 6 and numbers[0] <= 1)):
        return False
    return len(row_key(above)) < len(numbers)


def _is_title(row: list[Cell], numeric: Columns) -> bool:
    """A date, perhaps with a label, on a row of its own."""
    filled = [text for cell in row if (text := text_of(cell))]
    if sum(map(is_stamp, filled)) > 1:
        return False
    has_numbers = any(is_number(row[at]) for at in numeric[:1] if at < len(row))
    is_spelled_out = len(filled) <= 6 and is_stamp(" ".join(filled))  # parted at its spaces
    is_dated = len(filled) <= 2 and not has_numbers and any(map(dates_in, filled))
    return is_dated or (is_spelled_out and any(text[:1].isalpha() for text in filled))


def _head(sheet: Sheet, data: list[int], numeric: Columns, source: Source) -> Head:
    rows, first = sheet.rows, data[0]

    def over_numbers(index: int) -> list[str]:
        return [text for at in numeric if at < len(rows[index]) and (text := text_of(rows[index][at]))]

    def may_head(index: int) -> bool:
        texts = over_numbers(index)
        if is_comment(rows[index]):
            return len(rows[index]) >= len(rows[first]) and any(names_time(text_of(c)) for c in rows[index])
        is_rule = all(map(RULE_OR_FORMAT.fullmatch, texts))
        return 2 * len(texts) > len(numeric) and not is_rule and not _is_title(rows[index], numeric)

    if (line := source.options.header_row) is not None:
        above = [index for index in range(first) if sheet.lines[index] == line]
    else:
        above = [index for index in range(first - 1, max(first - 30, -1), -1) if may_head(index)]
        if source.options.rows:  # rows of data that the option passes over
            worded = [index for index in above if not all(map(is_number, over_numbers(index)))]
            above = worded or [index for index in above[:1] if not all(map(is_number, rows[index]))]
    if not above:
        return no_head(max(len(rows[index]) for index in data), first, source)
    row = end = above[0]
    has_dates_above = row and sum(map(is_stamp, over_numbers(row - 1))) > 1
    if line is None and (has_dates_above or (row - 1 in above and is_unit(over_numbers(row)[-1]))):
        row -= 1
    while end + 1 < first and may_head(end + 1) and not source.options.rows:
        end += 1
    return head_at(sheet, row, end + 1, rows[first], 0, numeric[-1] + 1, source)


def _title_dates(sheet: Sheet, around: list[int], data: list[int]) -> dict[tuple[str, int], str]:
    """For each row, the one date that stands above it and below the rows before."""
    found: dict[tuple[str, int], str] = {}
    dates: set[str] = set()
    is_data, current = set(data), ""
    for index in sorted([*around, *data]):
        if index in is_data:
            if dates:
                current, dates = dates.pop() if len(dates) == 1 else "", set()
            found[sheet.name, sheet.lines[index]] = current
            continue
        texts = [text for cell in sheet.rows[index] if (text := text_of(cell))]
        if sheet.separator == " " or (sheet.separator == "," and not any(map(dates_in, texts))):
            texts = [" ".join(texts)]
        for label, text in zip(["", *texts], texts, strict=False):
            said = text if has_digit(label) else f"{label} {text}"
            if not (is_bookkeeping(said) or ISSUED.search(said)):
                dates.update(dates_in(re.sub(r"^#+", "", text)))
    return found
