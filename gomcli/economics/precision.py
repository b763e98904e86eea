"""How many decimals of money mean something, in a system of any size and any currency."""

import math
from collections.abc import Mapping
from typing import Any

_MONEY_DIGITS = 6  # of a run's turnover, which leaves three for a figure that is a thousandth of it
_MOST_DECIMALS = 8
_NOISE_DECIMALS = 6


def decimals_for(size: float, digits: int) -> int:
    """The decimals that give `size` at least this many significant digits."""
    return min(max(digits - 1 - math.floor(math.log10(size)), 0), _MOST_DECIMALS) if size > 0 else 0


def money_decimals(*summaries: Mapping[str, Any]) -> int:
    turnover_usd = max(sum(map(abs, summary["terms_usd"].values())) for summary in summaries)
    decimals = decimals_for(round(turnover_usd, _MOST_DECIMALS), _MONEY_DIGITS)
    return 2 if decimals == 1 else decimals


def fine_decimals(value: float) -> int:
    """Two, or as many more as give a small value two significant digits."""
    return min(max(2, decimals_for(round(abs(value), _NOISE_DECIMALS - 1), 2)), _NOISE_DECIMALS)


def cents(amount: float) -> str:
    return usd(amount, fine_decimals(amount))


def usd(amount: float | None, decimals: int = 0) -> str:
    if amount is None:
        return "n/a"
    return f"{'-' if round(amount, decimals) < 0 else ''}${abs(amount):,.{decimals}f}"
