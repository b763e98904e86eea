"""From an asset's benefit in some runs to its benefit in an average year."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gomcli.config.studies.finance import Finance
from gomcli.economics.comparison import Figure, Interval
from gomcli.errors import InputError

_HOURS_A_YEAR = 8760
# A year that lacks a few days at its ends still has every season.
LEAST_HOURS = 360 * 24


@dataclass(frozen=True)
class AnnualBenefit:
    total_usd: float
    cash_usd: float
    interval: Interval | None
    cash_interval: Interval | None
    shortfall_usd: float = 0.0  # the part of the cash that is avoided penalties


def years_in(hours: int) -> float:
    """Whole years count as such, leap days or not."""
    whole = round(hours / _HOURS_A_YEAR)
    leap_hours = 24 * (whole // 4 + 1)
    return whole if whole and 0 <= hours - whole * _HOURS_A_YEAR <= leap_hours else hours / _HOURS_A_YEAR


def period_warnings(hours: int) -> list[str]:
    if float(years_in(hours)).is_integer():
        return []
    return [
        f"The runs cover {hours:,} hours and not whole years. Yearly figures are theirs times "
        f"{1 / years_in(hours):.4g}, which ignores the seasons: run whole years before deciding anything."
    ]


def annual_benefit(figure: Figure, hours: int) -> AnnualBenefit:
    for_period = AnnualBenefit(
        figure.total_usd,
        figure.cash_usd,
        figure.interval,
        figure.cash_interval,
        figure.terms_usd["shortfall"],
    )
    return weighted_sum([for_period], [1 / years_in(hours)])


def weighted_sum(benefits: Sequence[AnnualBenefit], weights: Sequence[float]) -> AnnualBenefit:
    def added(amounts: Sequence[float]) -> float:
        return sum(weight * amount for weight, amount in zip(weights, amounts, strict=True))

    def added_intervals(intervals: Sequence[Interval | None]) -> Interval | None:
        known = [interval for interval in intervals if interval is not None]
        if len(known) < len(intervals):
            return None
        low_usd, high_usd = added([each.low_usd for each in known]), added([each.high_usd for each in known])
        proven = all(each.kind == "proven" for each in known)
        return Interval(low_usd, high_usd, "proven" if proven else "sampled")

    return AnnualBenefit(
        added([benefit.total_usd for benefit in benefits]),
        added([benefit.cash_usd for benefit in benefits]),
        added_intervals([benefit.interval for benefit in benefits]),
        added_intervals([benefit.cash_interval for benefit in benefits]),
        added([benefit.shortfall_usd for benefit in benefits]),
    )


def water_year_shares(water_years: Sequence[str | None], assumptions: Finance) -> list[float]:
    """The weights of these water years, scaled to add up to 1. A lone year needs no stated weight."""
    if len(water_years) == 1:
        return [1.0]
    stated: Mapping[str, float] = {
        name.casefold(): weight for name, weight in assumptions.water_year_weights.items()
    }
    if unweighted := [str(name) for name in water_years if str(name).casefold() not in stated]:
        raise InputError(
            f"water_year_weights gives no weight to {', '.join(unweighted)}. "
            "State one for every water year in the finance assumptions."
        )
    weights = [stated[str(name).casefold()] for name in water_years]
    if not sum(weights):
        raise InputError("water_year_weights gives all of these runs' water years a weight of 0. Raise one.")
    return [weight / sum(weights) for weight in weights]
