"""Months, dates and time zones, read as people write them."""

import re
from datetime import date, datetime, timedelta
from functools import cache
from importlib.resources import files
from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, BeforeValidator, WithJsonSchema

from gomcli.config.base import as_text
from gomcli.config.limits import FIRST_YEAR, LAST_YEAR
from gomcli.config.problems import did_you_mean

Month = Literal["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
MONTHS: tuple[Month, ...] = get_args(Month)
# Not the calendar module's names, which follow the machine's locale.
_FULL_NAMES = "january february march april may june july august september october november december"
MONTH_SPELLINGS = {
    spelling: name[:3]
    for number, name in enumerate(_FULL_NAMES.split(), start=1)
    for spelling in (name[:3], name, str(number), f"{number:02}")
} | {"sept": "sep"}

MOMENT = re.compile(
    r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)"
    r"(?:(?:T|\s+)(\d\d?):(\d\d)(?::(\d\d)(?:\.0+)?)?\s*(Z|UTC|[-+]\d\d(?::?\d\d)?)?)?",
    re.IGNORECASE,
)
WITH_MONTH_NAME = (
    re.compile(r"(?P<day>\d\d?)[ -](?P<month>[A-Za-z]+)\.?[ -](?P<year>\d{4})"),
    re.compile(r"(?P<month>[A-Za-z]+)\.? (?P<day>\d\d?),? (?P<year>\d{4})"),
)


def _year_first(text: str) -> str:
    """`2 Jun 2027` and `June 2, 2027` have one meaning, unlike `02/06/2027`."""
    for pattern in WITH_MONTH_NAME:
        if (match := pattern.match(text)) and (month := MONTH_SPELLINGS.get(match["month"].casefold())):
            return f"{match['year']}-{MONTHS.index(month) + 1}-{match['day']}{text[match.end() :]}"
    return text


def _parse_moment(value: Any) -> datetime:
    text = value.isoformat() if isinstance(value, date) else str(as_text(value)).strip()
    match = MOMENT.fullmatch(_year_first(text))
    if not match:
        raise ValueError(
            f"{text[:40]!r} is not a date; write the year first, as 2027-06-01 or 2027-06-01 14:00"
        )
    year, month, day, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise ValueError(f"{text} is outside the years {FIRST_YEAR} to {LAST_YEAR}")
    offset = (match[7] or "").upper().replace("UTC", "Z")
    try:
        zone = datetime.fromisoformat(f"2000-01-01T00:00{offset}").tzinfo
        if (hour, minute, second) == (24, 0, 0):
            return datetime(year, month, day, tzinfo=zone) + timedelta(days=1)
        return datetime(year, month, day, hour, minute, second, tzinfo=zone)
    except ValueError as error:
        raise ValueError(f"{text} is not a date ({error}); write year-month-day") from None


def _parse_day_of_year(value: Any) -> str:
    text = str(as_text(value)).strip()
    parts = re.split(r"[- ]+", text.casefold())
    month, day = [*(parts[::-1] if parts[-1].isalpha() else parts), ""][:2]
    try:
        if len(parts) == 2:
            return f"{date(2001, MONTHS.index(MONTH_SPELLINGS[month]) + 1, int(day)):%m-%d}"
    except (KeyError, ValueError):
        pass
    raise ValueError(f"{text[:40]!r} is not a day of every year; write the month first, as 05-31 or May 31")


@cache
def zone_names() -> dict[str, str]:
    """From the package's list: the machine's is slow to gather, and differs from machine to machine."""
    return {
        zone.casefold(): zone for zone in sorted(files("tzdata").joinpath("zones").read_text("utf-8").split())
    }


def _check_timezone(written: str) -> str:
    """The zone's name as the time zone database spells it."""
    name = written.strip()
    offset = re.fullmatch(r"(?:UTC|GMT)\s*([-+])(\d\d?)(?::?00)?", name, re.IGNORECASE)
    if offset:  # the database's signs are the reverse of everyone else's
        name = f"Etc/GMT{'+' if offset[1] == '-' else '-'}{int(offset[2])}"
    if zone := zone_names().get(name.casefold().replace(" ", "_")):
        return zone
    if re.fullmatch(r"(?:UTC|GMT)?\s*[-+][\d:.]+", written.strip(), re.IGNORECASE):
        raise ValueError(
            f"unknown time zone {written[:60]!r}; write an offset in whole hours, from UTC-12 to UTC+14, "
            "or use a name such as America/St_Johns"
        )
    zones = [zone for zone in zone_names().values() if not zone.startswith("Etc/")]
    by_city = [zone for zone in zones if zone.casefold().endswith(f"/{name.casefold()}")]
    hint = f" Did you mean '{max(by_city, key=len)}'?" if by_city else did_you_mean(name, zones)
    raise ValueError(
        f"unknown time zone {written[:60]!r}; use a name such as America/Vancouver, UTC or UTC-8.{hint}"
    )


def zone_label(timezone: str) -> str:
    """The database calls UTC-8 Etc/GMT+8, which reads as its opposite."""
    offset = re.fullmatch(r"Etc/GMT([-+][1-9]\d?)", timezone)
    return f"UTC{-int(offset[1]):+}" if offset else timezone


Moment = Annotated[datetime, BeforeValidator(_parse_moment), WithJsonSchema({"type": "string"})]
DayOfYear = Annotated[str, BeforeValidator(_parse_day_of_year)]  # as MM-DD
Timezone = Annotated[str, AfterValidator(_check_timezone)]
