"""Numbered weeks, which are those of ISO 8601: from Monday, with 4 January in week 1."""

import re
from datetime import date

from gomcli.tables.names import is_week_word, words_of
from gomcli.tables.source import Source

YEAR_AND_WEEK = re.compile(
    r"(?P<year>[12]\d{3})\D{0,8}(?P<week>\d\d?)|\D{0,8}(?P<first>\d\d?)\D{1,4}(?P<last>[12]\d{3})"
)


def week_date(year: str, week: str, weekday: str, source: Source) -> str:
    source.caution("its weeks are taken as ISO weeks, which start on Monday, with 4 January in week 1")
    try:
        return str(date.fromisocalendar(int(year), int(re.sub(r"^\D+", "", week)), int(weekday)))
    except (ValueError, OverflowError):
        return f"week {week} of {year}"


def spell_out_weeks(texts: list[str], header: str, source: Source) -> list[str] | None:
    """`2024-W03`, or `2024-03` under a header that speaks of weeks. None for other stamps."""
    if not (re.fullmatch(r"(?i)\d{4}-?W\d\d?", texts[0]) or any(map(is_week_word, words_of(header)))):
        return None
    matches = [YEAR_AND_WEEK.fullmatch(text) for text in texts]
    if not matches[0]:
        return None
    return [
        week_date(match["year"] or match["last"], match["week"] or match["first"], "1", source)
        if match
        else text
        for text, match in zip(texts, matches, strict=True)
    ]
