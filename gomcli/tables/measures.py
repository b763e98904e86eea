"""A number with its unit, such as `2450 ft`, in the unit that is needed."""

import re
from collections.abc import Iterator

from gomcli.tables.cells import fold, shown, text_of
from gomcli.tables.values.units import PERIODS_S, SPELLINGS, currency_in, find_unit, rounded

MEASURE = re.compile(r"([-+]?\.?\d(?:[\d.,_]|[ '](?=\d{3}))*(?:[eE][-+]?\d+)?) ?([^\d\s.,].{0,40})")
# One comma, as in 1,200, could be a decimal mark.
NUMBER = re.compile(
    r"[-+]?(?:\d*|\d{1,3}(?:(?:[ _']\d{3})+|(?:,\d{3}){2,}|,\d{3}(?=\.)))(?:\.\d*)?(?:[eE].*)?"
)


def is_measure(text: str) -> bool:
    """Whether a text is a number and a known unit, of any kind."""
    match = MEASURE.fullmatch(text_of(text))
    return match is not None and any(_readings(match[2]))


def parse_measure(text: str, unit: str) -> float:
    """`unit` is one that tables may use, a time such as `h`, or a ratio such as `MW/m3/s` or `$/hm3`."""
    match = MEASURE.fullmatch(text_of(text))
    if not match:
        raise ValueError(f"{shown(text)} is not a number with a unit; write it as 12.5 or 12.5 {unit}")
    if not NUMBER.fullmatch(match[1]):
        raise ValueError(f"write {shown(text)} with a decimal point, and no thousands separator")
    if currency := currency_in(match[2]):
        raise ValueError(f"{shown(text)} is in {currency}, and no exchange rate is known; give it in {unit}")
    needed, given = dict(_readings(unit)), dict(_readings(match[2]))
    if unit.endswith("/h"):  # a ramp of 500 cfs is one of 500 cfs in an hour
        needed |= dict(_readings(unit.removesuffix("/h")))
    for kind, size in needed.items():
        if kind in given:
            number = float(re.sub("[ ,_']", "", match[1]))
            return rounded(number * (given[kind] / size))
    kind, unit = next(iter(needed)), own.name if (own := find_unit(unit)) else unit
    names = ["min", "h", "days"] if kind == "time" else [one.name for one in SPELLINGS if one.kind == kind]
    remedy = f"use {', '.join(names or [unit])}, or a plain number of {unit}"
    if given:
        raise ValueError(f"{shown(text)} measures {next(iter(given))}, but {kind} is needed here; {remedy}")
    raise ValueError(f"{shown(match[2])} in {shown(text)} is not a known unit; {remedy}")


def _readings(text: str) -> Iterator[tuple[str, float]]:
    """The kinds that a unit may be of, each with its size: MW/h is a power to some, and a ramp to others."""
    yield from _simple(text)
    for stroke in re.finditer(r"/| per ", text):
        for above, size in _simple(text[: stroke.start()]):
            for below, divisor in _simple(text[stroke.end() :]):
                yield f"{above} per {below}", size / divisor


def _simple(text: str) -> Iterator[tuple[str, float]]:
    word = fold(text)
    if unit := find_unit(text):
        yield unit.kind, unit.factor
    elif period_s := PERIODS_S.get(word) or PERIODS_S.get(word.removesuffix("s")):
        yield "time", period_s
    elif word in ("$", "usd", "us$"):
        yield "money", 1
