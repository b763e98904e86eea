"""A column of cells as numbers, whatever its decimal mark, and never by a guess."""

import re
from contextlib import suppress
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gomcli.tables.cells import Cell, fold, is_empty, is_number, plain_number, shown, text_of
from gomcli.tables.layout.body import Body
from gomcli.tables.source import Source, quoted
from gomcli.tables.values.units import find_unit

Values = NDArray[np.float64]

_CURRENCY = r"(?:(?:US|CA?|AU?|NZ|R)?\$|[€£¥]|EUR|USD|CAD|GBP)"
WRITTEN = re.compile(
    rf"'?(?P<open>\()?{_CURRENCY}? ?(?P<sign>[-+])? ?{_CURRENCY}? ?"
    r"(?P<digits>[.,]?\d(?:[\d.,]|[ ']\d{3})*(?:[eE][-+]?\d+)?)(?P<minus>-)?"
    rf" ?(?:{_CURRENCY}(?!/))?(?(open)\)) ?(?P<unit>[^\d\s].{{0,12}})?"
)
_GROUPED = r"(?:\d*|[1-9]\d{{0,2}}(?:(?:[{0} ']\d{{3}})+|(?:{0}\d\d)+{0}\d{{3}}))(?:{1}\d*)?(?:[eE][-+]?\d+)?"
FORMS = {"point": re.compile(_GROUPED.format(",", r"\.")), "comma": re.compile(_GROUPED.format(r"\.", ","))}
SURE_POINT = re.compile(r"\.(?!\d{3}(?:\s|$))|(?:^|[^\d])0?\.|\d{4}\.")
SENTINELS = [-999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999, -999999, -9999999, -32768, -32767]
SENTINELS += [-99, -99.9, -99.99, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999, 9999999]


class Numbers:
    def __init__(self, body: Body, columns: list[int], source: Source) -> None:
        self.body, self.columns, self.source = body, columns, source
        self.missing = {fold(word) for word in source.options.missing or ()}

    def read(self, column: int, rows: NDArray[np.intp], name: str) -> tuple[Values, str]:
        """NaN where there is no value, and the unit that the cells carry, if any."""
        values, unit = self._plain(self.body.cells[rows, column]), ""
        if values is None:
            values, unit = self._written(column, rows, name)
        if np.isinf(values).any():
            raise self._not_a_number(rows[np.isinf(values).argmax()], column, name)
        if self.source.options.missing is None:
            self._check_sentinels(values, rows, name)
        values[
            np.isin(values, [number for word in self.missing if (number := plain_number(word)) is not None])
        ] = np.nan
        return values, unit

    def _plain(self, cells: NDArray[np.object_]) -> Values | None:
        """The fast path: stored numbers, or text that has a decimal point and nothing unusual."""
        with suppress(ValueError):
            listed = cells.tolist()
            values = np.fromiter(map(float, listed), float, len(listed))
            try:
                text = " ".join(listed)
            except TypeError:
                text = " ".join(cell for cell in cells if isinstance(cell, str))
            if "." not in text or (self.source.options.decimal != "comma" and SURE_POINT.search(text)):
                return values if text.isascii() and "_" not in text else None
        return None

    def _written(self, column: int, rows: NDArray[np.intp], name: str) -> tuple[Values, str]:
        cells = self.body.cells[rows, column].tolist()
        row_of = dict(zip(cells[::-1], rows[::-1].tolist(), strict=True))
        texts = [cell for cell in dict.fromkeys(cells) if isinstance(cell, str)]
        matches: dict[str, re.Match[str]] = {}
        for cell in texts:
            if not is_empty(cell) and fold(cell) not in self.missing:
                match = WRITTEN.fullmatch(text_of(cell)[:100])
                if (
                    not match
                    or not _marks(match["digits"])
                    or (match["unit"] and not find_unit(match["unit"]))
                ):
                    raise self._not_a_number(row_of[cell], column, name)
                matches[cell] = match
        mark = self._decimal_mark({match["digits"]: row_of[cell] for cell, match in matches.items()}, name)
        numbers: dict[Cell, float] = dict.fromkeys(texts, np.nan)
        for cell, match in matches.items():
            negative = match["open"] or match["minus"] or match["sign"] not in (None, "+")
            numbers[cell] = _number(match["digits"], mark) * (-1 if negative else 1)
        values = np.array([numbers.get(cell, cell) for cell in cells], dtype=float)
        units = {
            (matches[cell]["unit"] or "") if cell in matches else "": cell
            for cell, value in zip(cells[::-1], values[::-1], strict=True)
            if value and value == value
        }
        if len(units) > 1:
            first, second = sorted(units.values(), key=row_of.__getitem__)[:2]
            there = self.body.place(row_of[first])
            cause = f"{shown(name)} has {shown(second)} here, but {shown(first)} on {there}"
            raise self.source.error(
                f"{cause}; write all its values in one unit", self.body.place(row_of[second])
            )
        return values, next(iter(units), "")

    def _decimal_mark(self, row_of: dict[str, int], name: str) -> str:
        sure = {marks[0]: digits for digits in reversed(row_of) if len(marks := _marks(digits)) == 1}
        doubtful = [digits for digits in row_of if len(_marks(digits)) == 2 and re.search("[.,]", digits)]
        stated = self.source.options.decimal
        if len(sure) == 2 or (stated and sure and stated not in sure):
            first, *later = sorted(sure.values(), key=row_of.__getitem__)
            wrong = next(digits for mark, digits in sure.items() if mark != stated) if stated else later[0]
            other = (
                f"the option decimal is {stated}"
                if stated
                else f"{shown(first)} on {self.body.place(row_of[first])}"
            )
            cause = f"{shown(name)} mixes decimal marks: {shown(wrong)} here, but {other}; use only one"
            raise self.source.error(cause, self.body.place(row_of[wrong]))
        known = [stated] if stated else list(sure) or self._table_marks
        if not known and self.body.separator == "," and not any("," in digits for digits in doubtful):
            known = ["point"]
        if doubtful and not stated and (len(known) != 1 or _out_of_scale(doubtful, row_of, known[0])):
            example = next(
                (digits for digits in doubtful if known and _groups(digits, known[0])), doubtful[0]
            )
            answers = {f"decimal: {mark}": f"for {_number(example, mark):g}" for mark in FORMS}
            cause = f"{shown(example)} under {shown(name)} can be read in two ways"
            raise self.source.question(cause, answers, self.body.place(row_of[example]))
        if known == ["comma"]:
            self.source.detail("decimal comma")
        return known[0] if known else "point"

    @cached_property
    def _table_marks(self) -> list[str]:
        cells = (cell for column in self.columns for cell in self.body.sample(column) if is_number(cell))
        matches = (WRITTEN.fullmatch(text_of(cell)) for cell in cells if isinstance(cell, str))
        return list({marks[0] for match in matches if match and len(marks := _marks(match["digits"])) == 1})

    def _not_a_number(self, row: int, column: int, name: str) -> Exception:
        cell = self.body.cells[row, column]
        cause = f"{shown(cell)} under {shown(name)} is not a number"
        if not self.body.mostly(column, is_number) or plain_number(cell) is not None or cell == np.inf:
            return self.source.error(f"{cause}; correct it, or use another column", self.body.place(row))
        words = ", ".join(map(quoted, [*(self.source.options.missing or ()), text_of(cell)[:100]]))
        answers = {f"missing: [{words}]": "if it stands for no value; otherwise correct the cell"}
        return self.source.question(cause, answers, self.body.place(row))

    def _check_sentinels(self, values: Values, rows: NDArray[np.intp], name: str) -> None:
        suspect = np.isin(values, SENTINELS)
        others = values[~suspect & ~np.isnan(values)]
        if suspect.any() and len(others):
            low, high = others.min(), others.max()
            reach = max(high - low, abs(high) / 2)
            suspect &= (values < low - reach) | (values > high + reach) | ((values <= -999) & (low >= 0))
        else:
            suspect &= values <= -999
        if suspect.any():
            code = f"{values[suspect.argmax()]:.10g}"
            cause = (
                f"{code} under {shown(name)} is far from its other values, and is a common code for no value"
            )
            answers = {f"missing: [{code}]": "if it is one here", "missing: []": "if it is a true value"}
            raise self.source.question(cause, answers, self.body.place(rows[suspect.argmax()]))


def _marks(digits: str) -> list[str]:
    """The decimal marks with which the digits are a number."""
    return [mark for mark, form in FORMS.items() if form.fullmatch(digits)]


def _number(digits: str, mark: str) -> float:
    return float(re.sub("[, ']" if mark == "point" else "[. ']", "", digits).replace(",", "."))


def _groups(digits: str, mark: str) -> bool:
    return ("," if mark == "point" else ".") in digits


def _out_of_scale(doubtful: list[str], every: dict[str, int], mark: str) -> bool:
    """Whether taking a mark for a thousands separator makes values that dwarf the column's others."""
    grouped = {digits for digits in doubtful if _groups(digits, mark)}
    others = [_number(digits, mark) for digits in every if digits not in grouped]
    return bool(grouped) and 0 < 50 * max(others, default=0) < min(
        _number(digits, mark) for digits in grouped
    )
