"""Figures as a sentence gives them. `decimals` are those that mean something in the system's money."""

import math
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime
from typing import Any

from gomcli.economics.comparison import Interval
from gomcli.economics.investment.annual_benefit import years_in
from gomcli.economics.precision import decimals_for
from gomcli.report.terminal.study_text import setting_text
from gomcli.report.terminal.words import cents as cents
from gomcli.report.terminal.words import number as number
from gomcli.report.terminal.words import usd

_SCALES = ((1e9, "billion"), (1e6, "million"))
_DIGITS = 3
_SETTING_WORDS: dict[str, Callable[[Any], str]] = {
    "case": lambda case: f"Case {case}",
    "wind_penetration": lambda wind: f"{wind:g}% wind",
    "water_year": lambda year: f"{year} year",
    "water_years": lambda years: f"weighted years ({years})" if "%, " in years else f"{years} year",
    "pump_mw": lambda size_mw: f"{size_mw:g} MW pump" if size_mw else "no pump",
    "pump_share": lambda share: f"pump of {100 * share:.4g}% of the wind" if share else "no pump",
    "variant": lambda run: f"with the inputs of {quoted(run)}",
}


def about(amount_usd: float, decimals: int = 0) -> str:
    """Three significant digits, as in $12.3 million and $45,600."""
    rounded = float(f"{amount_usd:.{_DIGITS}g}")
    for scale, name in _SCALES:
        if abs(rounded) >= scale:
            return f"{usd(rounded / scale, decimals_for(abs(rounded) / scale, _DIGITS))} {name}"
    needed = decimals_for(round(abs(rounded), decimals), _DIGITS)
    if needed == 1 and decimals >= 2:  # $28.70 would pass for the exact cents
        return usd(amount_usd, 2)
    return usd(rounded, min(decimals, needed))


def price_effect(amount: str) -> str:
    """It can outweigh the rest of a scheduling cost, and turn its sign."""
    return f"Real-time prices that move with the wind's error account for {amount} of that cost."


def percent(share: float) -> str:
    return f"{number(100 * share)}%"


def energy(mwh: float) -> str:
    return f"{number(mwh / 1000)} GWh" if abs(mwh) >= 10_000 else f"{number(mwh)} MWh"


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun if amount == 1 else plural(noun)}"


def plural(noun: str) -> str:
    return f"{noun[:-1]}ies" if noun.endswith("ry") else f"{noun}s"


def listed(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def signed_list(
    amounts_usd: Mapping[str, float], gains: str, losses: str, link: str, decimals: int = 0
) -> str:
    """As in "gains $5 on trade, and loses $2 on reserves", since "gains -$2" is easily misread."""
    clauses = []
    for verb, sign in ((gains, 1), (losses, -1)):
        parts = [
            f"{about(sign * value_usd, decimals)} {link} {name}"
            for name, value_usd in amounts_usd.items()
            if round(sign * value_usd, decimals) > 0
        ]
        if parts:
            clauses.append(f"{verb} {listed(parts)}")
    return ", and ".join(clauses)


def quoted(name: str) -> str:
    """A name such as "us" must not read as a word of the sentence."""
    return f"\N{LEFT DOUBLE QUOTATION MARK}{name}\N{RIGHT DOUBLE QUOTATION MARK}"


def duration(hours: int) -> str:
    """A day on which the clocks change still counts as one."""
    days = round(hours / 24)
    if days > 366 and float(years := years_in(hours)).is_integer():
        return count(int(years), "year")
    return count(days, "day") if days >= 3 and abs(hours - 24 * days) <= 1 else count(hours, "hour")


def moment(iso_time: str) -> str:
    time = datetime.fromisoformat(iso_time)
    return f"{time.day} {time:%b %Y}" + (f" {time:%H:%M}" if time.hour or time.minute else "")


def period(summary: Mapping[str, Any]) -> str:
    return f"{duration(summary['hours'])} from {moment(summary['start'])}"


def within(gap_usd: float, decimals: int = 0) -> str:
    """A bound is rounded up, so that it still holds. A sliver of the last digit is solver noise."""
    return usd(max(1, math.ceil(gap_usd * 10**decimals - 0.005)) / 10**decimals, decimals)


def certainty(value_usd: float, interval: Interval | None, decimals: int = 0) -> str:
    if interval is None:
        return "no interval can be given"
    if interval.kind == "proven":
        return solver_error(max(value_usd - interval.low_usd, interval.high_usd - value_usd), decimals)
    return f"95% interval {about(interval.low_usd, decimals)} to {about(interval.high_usd, decimals)}"


def solver_error(gap_usd: float, decimals: int = 0) -> str:
    return f"solver error at most {within(gap_usd, decimals)}"


def unsettled(interval: Interval | None, decimals: int = 0) -> bool:
    return interval is not None and interval.spans_zero(decimals)


def setting(values: Mapping[str, Any], keys: Iterable[str] = _SETTING_WORDS) -> str:
    """These keys of a figure's setting, or of a row of a study's table."""
    return ", ".join(
        _SETTING_WORDS[key](values[key]) if key in _SETTING_WORDS else f"{key}: {setting_text(values[key])}"
        for key in keys
        if values.get(key) is not None
    )


def shortened(name: str, most: int = 40) -> str:
    """Cut in the middle, since long names often differ only at the end."""
    kept = (most - 1) // 2
    return name if len(name) <= most else f"{name[:kept]}\N{HORIZONTAL ELLIPSIS}{name[-kept:]}"


def signed(interval: Interval | None, sign: int) -> Interval | None:
    """The interval of a cost, or of the same figure worded as a saving."""
    if interval is None or sign > 0:
        return interval
    return Interval(-interval.high_usd, -interval.low_usd, interval.kind)
