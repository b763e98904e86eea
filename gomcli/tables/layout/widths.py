"""Rows with a cell too many or too few, which may have moved the values after it into other columns."""

from bisect import bisect_left

from gomcli.tables.cells import Cell, Sheet, counted, is_empty, is_number, plain_number, text_of
from gomcli.tables.layout.blocks import leaving_out
from gomcli.tables.source import Source


def check_widths(sheet: Sheet, data: list[int], width: int, source: Source) -> None:
    rows = sheet.rows
    uneven = {index for index in data if len(rows[index]) != width} if sheet.separator else set()
    if not uneven:
        return
    whole = [index for index in data if len(rows[index]) >= width and not any(rows[index][width:])]
    first = rows[whole[0]] if whole else []
    long = [index for index in sorted(uneven) if any(map(text_of, rows[index][width:]))]
    short = [
        index
        for index in sorted(uneven)
        if any(map(is_number, first[len(rows[index]) : width]))
        and (any(map(is_number, rows[index])) or index == len(rows) - 1)
    ]

    def nearest(index: int) -> list[Cell]:
        return rows[whole[max(bisect_left(whole, index) - 1, 0)]][:width] if whole else []

    def is_habit(index: int) -> bool:
        """Some programs leave out the empty cells at a row's end."""
        alike = any(near in uneven and len(rows[near]) == len(rows[index]) for near in (index - 1, index + 1))
        margin = 1 if len(short) > 1 else 2
        return sheet.separator != " " and (alike or _stays(rows[index], nearest(index), margin))

    if not source.options.uneven_rows:
        last = len(rows) - 1
        if last in short and (sheet.ends_mid_line or short == [last]):
            cause = f"{_sizes(rows[last], width)}, so the file seems cut off; download or save it again"
            raise source.question(
                cause,
                leaving_out([sheet.lines[last]], sheet.lines[data[0]], source),
                sheet.place(last),
                instead=True,
            )
        doubtful = [index for index in long if not _is_stray(rows[index], nearest(index), width)]
        if doubtful := sorted(doubtful + [index for index in short if not is_habit(index)]):
            row = rows[doubtful[0]]
            remedy = "add the missing value, or an empty cell in its place"
            if len(row) > width:
                quoting = ", and put numbers that hold a comma in quotation marks"
                remedy = f"correct the row{quoting * (sheet.separator == ',')}"
            answers = leaving_out([sheet.lines[index] for index in doubtful], sheet.lines[data[0]], source)
            if long and not whole:
                option = f"header_row: 0, rows: {sheet.lines[data[0]]}-"
                answers = {option: "if it is the header that is short, to name the columns by number"}
            elif all(_stays(rows[index], nearest(index), 1) for index in doubtful):
                answers = {"uneven_rows: keep": "if its cells are under the right headers"} | answers
            cause = f"{_sizes(row, width)}; {remedy}"
            raise source.question(cause, answers, sheet.place(doubtful[0]), instead=True)
    for found, what in (
        (short, "taken to lack only the last cells"),
        (long, "read without cells past the header"),
    ):
        if found:
            source.caution(f"{counted(len(found), 'row')} {what}, the first on {sheet.place(found[0])}")


def _sizes(row: list[Cell], width: int) -> str:
    return f"the row has {counted(len(row), 'cell')}, but the header has {width}"


def _stays(row: list[Cell], near: list[Cell], margin: float) -> bool:
    """Whether the last cell that would have moved is more like a whole row's where it stands."""
    if not near:
        return True
    at = min(len(row), len(near)) - 1
    # A short row's last cell may belong in the last column, and so may a long row's.
    here, moved = (_distance(row[at], near[at]), _distance(row[-1], near[-1]))
    return margin * here < moved or (here == moved == 0 and len(row) < len(near) and margin == 1)


def _distance(cell: Cell, other: Cell) -> float:
    number, other_number = plain_number(cell), plain_number(other)
    if number is None or other_number is None:
        return 0 if is_number(cell) == is_number(other) else float("inf")
    return abs(number - other_number)


def _is_stray(row: list[Cell], near: list[Cell], width: int) -> bool:
    """A remark beside a row that is otherwise like its neighbour."""
    alike = bool(near) and all(
        is_number(cell) == is_number(other) for cell, other in zip(row, near, strict=False)
    )
    beside = row[width]
    return alike and (not text_of(beside) or not (is_number(beside) or is_empty(beside)))
