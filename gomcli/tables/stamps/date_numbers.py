"""Dates that are written as plain numbers."""

import re
from datetime import datetime, timedelta

from gomcli.tables.cells import plain_number
from gomcli.tables.limits import FIRST_YEAR, LAST_YEAR
from gomcli.tables.source import Source

EXCEL_DAY_ZERO = datetime(1899, 12, 30)
UNIX_DAY_ZERO = datetime(1970, 1, 1)


def spell_out_numbers(texts: list[str], source: Source) -> list[str]:
    """Stamps as text. Numbers may be Excel's serial dates, digits run together, or Unix time."""
    numbers = {text: plain_number(text) for text in set(texts) if text[4:5].isdigit() or len(text) == 4}
    found = {text: number for text, number in numbers.items() if number is not None}
    if not found:
        return texts
    for name, spell in (("", _run_together), ("Excel serial dates", _serial), ("Unix time", _unix)):
        try:
            spelled = {text: spell(number) for text, number in found.items()}
        except (ValueError, OverflowError):
            continue
        # Among written dates, a number that falls in quite other years is something else.
        written = " ".join(set(texts) - set(found))
        if years := {int(year) for year in re.findall(r"(?<![\d+-])[12]\d{3}(?!\d)", written)}:
            near = range(min(years) - 20, max(years) + 21)
            spelled = {text: stamp for text, stamp in spelled.items() if int(stamp[:4]) in near}
        if name:
            source.detail(name)
        return [spelled.get(text, text) for text in texts]
    return texts


def _run_together(number: float) -> str:
    digits = f"{number:.15g}"
    form = {4: "%Y", 6: "%Y%m", 8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}
    if len(digits) not in form or not FIRST_YEAR <= int(digits[:4]) <= LAST_YEAR or digits[8:10] > "25":
        raise ValueError
    day = datetime.strptime(digits[:8], form[min(len(digits), 8)])
    return f"{day:%Y-%m}" if len(digits) < 8 else f"{day:%Y-%m-%d} {digits[8:]}".strip()


def _serial(days: float) -> str:
    if not 3000 <= days <= 110_000:
        raise ValueError
    return str(EXCEL_DAY_ZERO + timedelta(seconds=round(days * 86400)))


def _unix(count: float) -> str:
    if count < 1e8:
        raise ValueError
    return f"{UNIX_DAY_ZERO + timedelta(seconds=round(count if count < 1e11 else count / 1000))}Z"
