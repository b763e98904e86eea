"""Dates as they are written, and which of day, month and year comes first."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from datetime import date, datetime
from functools import cache
from itertools import pairwise

from gomcli.tables.cells import Cell, shown, text_of
from gomcli.tables.limits import FIRST_YEAR, LAST_YEAR
from gomcli.tables.source import Source

MONTH_NAMES = (
    "january janvier januar janner enero janeiro gennaio januari",
    "february fevrier februar febrero fevereiro febbraio februari",
    "march mars marz mrz marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio maj mei",
    "june juin juni junio junho giugno",
    "july juillet juli julio julho luglio",
    "august aout agosto augusti augustus",
    "september septembre septiembre setembro settembre",
    "october octobre oktober octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dezembro dicembre desember",
)
_NAME = r"[^\W\d_]{3,10}\.?"
_DAY = r"\d\d?(?:st|nd|rd|th|er|\.)?"
_YEAR = r"(?:\d{4}|\d\d(?![\d:]))"
DATE_FORMS = (
    r"\d{4}[-/.] ?\d\d?[-/.] ?\d\d?(?!\d)",
    rf"\d\d?[-/.] ?\d\d?[-/.] ?{_YEAR}",
    r"\d{4} ?[年년] ?\d\d? ?[月월](?: ?\d\d? ?[日일])?",
    r"[12]\d{3}[01]\d[0-3]\d(?:(?=[T _:]\d)|[-/](?=\d\d))",
    rf"{_DAY}[-/ ]?(?:de )?{_NAME},?[-/ ]?(?:de )?{_YEAR}",
    rf"{_NAME}[-/ ]{_DAY}(?:, ?|[-/ ]){_YEAR}",
    rf"\d{{4}}[-/ ]{_NAME}(?:[-/ ]\d\d?)?",
    rf"(?:[12]\d{{3}}[-/M]\d\d?|\d\d?[-/][12]\d{{3}}|{_NAME}[-/ ]{_YEAR})$",
)
# The date, and the rest, which is the time of day unless it has a long word.
STAMP = re.compile(
    rf"'?(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?({'|'.join(DATE_FORMS)})(?!.*[a-z]{{6}})(.{{0,70}})",
    re.IGNORECASE,
)
WEEK = re.compile(r"[12]\d{3}-?W\d\d?", re.IGNORECASE)
IN_TEXT = re.compile(rf"(?<![\w./-])(?:{'|'.join(DATE_FORMS[:-1])})", re.IGNORECASE)
ISO_STAMP = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:")  # the usual form, known quickly
ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


@cache
def month_number(word: str) -> int | None:
    plain = unicodedata.normalize("NFKD", word).encode("ascii", "ignore").decode().lower().strip(". ")
    months = [
        number
        for number, names in enumerate(MONTH_NAMES, start=1)
        if len(plain) >= 3 and any(name.startswith(plain) for name in names.split())
    ]
    return months[0] if len(months) == 1 else None


def is_stamp(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return False
    if ISO_STAMP.match(cell) or WEEK.fullmatch(cell):
        return True
    match = STAMP.fullmatch(text_of(cell))
    return match is not None and (not match[1].strip("0123456789-/. ") or bool(_fields(match[1])))


def _fields(text: str) -> tuple[str, ...]:
    """Three numbers as written, or the year, the month and perhaps the day; none if a name is no month's."""
    numbers = re.findall(r"\d+", text)
    if names := re.findall(r"[^\W\d_]{3,}", text):
        month = month_number(names[0])
        year = numbers.pop(0 if len(numbers[0]) == 4 else -1)
        return (f"y{year}", str(month), *numbers) if month else ()
    if len(numbers) == 1:
        return f"y{text[:4]}", text[4:6], text[6:8]
    if len(numbers[0]) == 4:
        return f"y{numbers[0]}", *numbers[1:]
    return (f"y{numbers[1]}", numbers[0]) if len(numbers) == 2 else tuple(numbers)


def is_month(text: str) -> bool:
    return len(_fields(text)) == 2


def is_month_stamp(cell: Cell) -> bool:
    match = STAMP.fullmatch(text_of(cell))
    return match is not None and is_month(match[1])


def day_of_month(month: str, day: str) -> str:
    fields = _fields(month) if is_month_stamp(month) else ()
    return (
        f"{fields[0][1:]}-{fields[1]}-{day}"
        if len(fields) == 2 and len(fields[0]) == 5
        else f"day {day} of {month}"
    )


def dates_in(text: str) -> list[str]:
    """The days that a title names."""
    return [found for found in IN_TEXT.findall(text[:500]) if len(_fields(found)) == 3]


def in_format(text: str, form: str | None) -> str | None:
    """As an ISO stamp, if it fits the strftime codes of `form`."""
    if not form:
        return None
    try:
        found = datetime.strptime(text, form.replace("%V", "%j").replace("%G", "%Y"))
        if "%V" in form:  # which strptime reads only with a weekday
            return str(date.fromisocalendar(found.year, found.timetuple().tm_yday, 1))
    except (ValueError, re.error):
        return None
    return found.isoformat(" ") if re.search("%[HIXc]", form) else str(found.date())


def read_dates(texts: Sequence[str], source: Source, place_of: Callable[[str], str]) -> list[date]:
    """Each of the distinct `texts`, which come in the file's order. A month alone is its first day."""
    fields = [_fields(text) for text in texts]
    open_order = [text for text, parts in zip(texts, fields, strict=True) if parts and parts[0][0] != "y"]
    orders = [source.options.date_order] if source.options.date_order else list(ORDERS)
    readings = {order: _in_order(fields, order) for order in (orders if open_order else ["ymd"])}
    valid = {order: [day for day in days if day] for order, days in readings.items() if None not in days}
    if not valid:
        order = min(readings, key=lambda order: readings[order].count(None))
        text = texts[readings[order].index(None)]
        how = f" when read {ORDERS[order]}, as the others are" * (text in open_order)
        remedy = "correct it" + ", or the option date_order" * bool(source.options.date_order)
        raise source.error(
            f"{shown(text)} is not a date of the years {FIRST_YEAR} to {LAST_YEAR}{how}; {remedy}",
            place_of(text),
        )
    if "ymd" in valid and len(valid) > 1:  # days taken for years scatter a series over decades
        daily = [order for order, days in valid.items() if _are_consecutive(days)]
        if daily and (daily == ["ymd"] or "ymd" not in daily):
            valid = {order: days for order, days in valid.items() if (order == "ymd") == ("ymd" in daily)}
    (order, days), *others = valid.items()
    for _, other_days in others:
        if other_days != days:
            at = next(index for index, day in enumerate(days) if day != other_days[index])
            answers = {
                f"date_order: {key}": f"for {days[at].day} {days[at]:%B %Y}" for key, days in valid.items()
            }
            raise source.question(
                f"{shown(texts[at])} can be read in more than one way", answers, place_of(texts[at])
            )
    if open_order:
        source.detail(f"dates {ORDERS[order]}")
    return _unswapped(days, source)


def _are_consecutive(days: list[date]) -> bool:
    steps = [(later - day).days for day, later in pairwise(sorted(days))]
    return 2 * steps.count(1) > len(steps)


def _in_order(fields: list[tuple[str, ...]], order: str) -> list[date | None]:
    triples = [
        (parts[0][1:], parts[1], parts[2] if parts[2:] else "1")
        if parts[0][0] == "y"
        else (parts[order.index("y")], parts[order.index("m")], parts[order.index("d")])
        for parts in (parts or ("y0", "0") for parts in fields)
    ]
    short_years = {int(year) for year, _, _ in triples if len(year) == 2}
    first_of_1900s = 50
    while {first_of_1900s - 1, first_of_1900s} <= short_years:  # a record from 1935 stays in one piece
        first_of_1900s -= 1

    def day_of(year: str, month: str, day: str) -> date | None:
        century = 0 if len(year) != 2 else 1900 if int(year) >= first_of_1900s else 2000
        try:
            found = date(century + int(year), int(month), int(day))
        except ValueError:
            return None
        return found if FIRST_YEAR <= found.year <= LAST_YEAR else None

    return [day_of(*triple) for triple in triples]


def _unswapped(days: list[date], source: Source) -> list[date]:
    """A spreadsheet set to the other order swaps day and month wherever both are 12 or less."""
    if days == sorted(days) or days == sorted(days, reverse=True) or all(day.day <= 12 for day in days):
        return days
    swapped = [day.replace(month=day.day, day=day.month) if day.day <= 12 else day for day in days]
    if swapped not in (sorted(swapped), sorted(swapped, reverse=True)):
        return days
    source.caution(
        "day and month were swapped in the dates up to the 12th, as the rows' order shows, and are put back"
    )
    return swapped
