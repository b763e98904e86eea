"""Times of day as they are written: 14:00, 2 PM, HE 15, 02*, 14:00-15:00, 14:00 PDT."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from gomcli.tables.cells import plain_number
from gomcli.tables.time.zones import DAY_S, HOUR_S, LABELS

CLOCK = re.compile(
    r"""(?:[\sT_,:@]|-\s|at\s)*(?P<prefix>he|hb|hour|hr|h)?[\s_]*
    (?P<hour>\d\d?)(?P<letter>[ab](?=:))?
    (?:[:.h]?(?P<minute>[0-5]\d)(?:[:.]?(?P<second>[0-5]\d(?:[.,]\d+)?))?)?(?:\s?h\b|\s?uhr|[時时시])?
    \s*(?:(?P<half>[ap])\.?\s?m\b\.?)?
    \s*(?P<mark>\*|[xabrds]\b|\(?dst\b\)?)?
    \s*\(?(?P<label>z\b|[a-z]{3,4}\b)?
    \s*(?:(?P<sign>[-+])(?P<offset_h>\d\d|(?<=[a-z][-+])\d|(?<=\+)\d):?(?P<offset_min>[0-5]\d)?)?\)?
    (?P<range>\s*(?:[-/]|to\b)\s*\d.*)?""",
    re.IGNORECASE | re.VERBOSE,
)
FIRST, SECOND = 1, 2
PASSINGS = {"a": FIRST, "d": FIRST, "*": SECOND, "x": SECOND, "b": SECOND, "r": SECOND, "s": SECOND}


class Clock(NamedTuple):
    seconds: int = 0
    offset_s: int | None = None
    label: str = ""  # of a zone, such as PDT
    passing: int = 0  # FIRST or SECOND, where the repeated hour is marked
    numbered: bool = False  # hour 7, as against 07:00
    marks: str = ""  # "start" or "end", where the cell itself says
    next_day: bool = False  # 23:59:59.999 is the next day's 00:00, and no hour 24


def read_clock(text: str) -> Clock | None:
    if not text:
        return Clock()
    match = CLOCK.fullmatch(text)
    if not match:
        return None
    part = {name: (value or "").lower() for name, value in match.groupdict().items()}
    hour, label = int(part["hour"]), part["label"].upper()
    if hour > (12 if part["half"] else 25) or (label and label not in LABELS):
        return None
    if part["half"]:
        hour = hour % 12 + 12 * (part["half"] == "p")
    seconds = (
        hour * HOUR_S + int(part["minute"] or 0) * 60 + round(float(part["second"].replace(",", ".") or 0))
    )
    offset_s = None
    if part["sign"]:
        size_s = int(part["offset_h"]) * HOUR_S + int(part["offset_min"] or 0) * 60
        offset_s, label = size_s if part["sign"] == "+" else -size_s, ""
    marks = "start" if part["range"] or part["prefix"] == "hb" else "end" if part["prefix"] == "he" else ""
    passing = PASSINGS.get(part["mark"] or part["letter"], 0)
    next_day, numbered = hour < 24 and seconds == DAY_S, not (part["minute"] or part["half"])
    return Clock(seconds - DAY_S * next_day, offset_s, label, passing, numbered, marks, next_day)


def read_clocks(texts: Sequence[str]) -> list[Clock | None]:
    """Each of the distinct `texts`. Only together do they show that 00:00-01:00 is a range, not an offset."""
    clocks = [read_clock(text) for text in texts]
    lengths = Counter(
        (-clock.offset_s - clock.seconds) % DAY_S for clock in clocks if clock and clock.offset_s
    )
    if any(0 < length <= HOUR_S and count > max(len(texts) / 2, 1) for length, count in lengths.items()):
        return [clock and clock._replace(offset_s=None, marks="start") for clock in clocks]
    return [clock if clock and abs(clock.offset_s or 0) <= 14 * HOUR_S else None for clock in clocks]


def spell_out_hours(texts: Sequence[str]) -> tuple[list[str], int]:
    """A column of hours as clock text, and the length of its periods if they are numbered, or else 0."""
    numbers = {text: number for text in set(texts) if (number := plain_number(text)) is not None}
    greatest, period_s = max(numbers.values(), default=0), 0
    fractional = any(number % 1 for number in numbers.values())
    if fractional and greatest > 1.05 and all(re.fullmatch(r"\d\d?\.[0-5]\d", text) for text in numbers):
        return list(texts), 0
    if fractional:
        seconds = {text: number * (DAY_S if greatest <= 1.05 else HOUR_S) for text, number in numbers.items()}
    elif greatest > 100 and all(number % 100 < 60 for number in numbers.values()):
        seconds = {text: number // 100 * HOUR_S + number % 100 * 60 for text, number in numbers.items()}
    else:
        count = len(set(numbers.values()))
        period_s = next((DAY_S // n for n in (48, 96, 288) if n * 23 / 24 <= count <= n * 25 / 24), HOUR_S)
        seconds = {text: number * period_s for text, number in numbers.items()}
    spelled = {text: clock_text(round(value)) for text, value in seconds.items()}
    return [spelled.get(text, text) for text in texts], period_s if numbers else 0


def clock_text(seconds: int) -> str:
    return f"{seconds // HOUR_S:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
