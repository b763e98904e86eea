"""Whether the pump pays, in words. Rows have the figures of `gom finance`, and their setting."""

from collections.abc import Iterator, Sequence

from gomcli.economics.comparison import Interval
from gomcli.economics.investment.annual_benefit import LEAST_HOURS as LEAST_HOURS
from gomcli.report.html import words
from gomcli.report.html.page import Card, Text, Tone
from gomcli.report.terminal.study_text import Row

NO_VERDICT = "too short a time to say whether it pays"
PHRASES: dict[Tone, str] = {
    "good": "pays for itself",
    "bad": "does not pay for itself",
    "caution": "may or may not pay",
}


def too_short(hours: int, subject: str = "A pump") -> str:
    return (
        f"{subject}'s worth changes with the seasons, so {words.duration(hours)} cannot stand for a year. "
        "Run a whole year to learn whether it pays."
    )


def interval_in(row: Row, low: str = "npv_low_usd", high: str = "npv_high_usd") -> Interval | None:
    return None if row[low] is None else Interval(row[low], row[high], row["interval_kind"])


def outcome(row: Row) -> Tone:
    return "caution" if words.unsettled(interval_in(row)) else "good" if row["npv_usd"] > 0 else "bad"


def headline(rows: Sequence[Row]) -> str:
    sizes_mw, outcomes = {row["pump_mw"] for row in rows}, [outcome(row) for row in rows]
    pump = f"The {min(sizes_mw):g} MW pump" if len(sizes_mw) == 1 else "The pump"
    if len(set(outcomes)) == 1:
        which = "any" if outcomes[0] == "bad" else "each"
        settings = f" in {which} of the {len(rows)} settings" if len(rows) > 1 else ""
        return f"{pump} {PHRASES[outcomes[0]]}{settings}"
    paying, doubtful = outcomes.count("good"), outcomes.count("caution")
    if not paying:
        return f"{pump} may pay in {doubtful} of the {len(rows)} settings, and does not in the others"
    return f"{pump} pays in {paying} of the {len(rows)} settings" + (
        f", and may in {doubtful} more" if doubtful else ""
    )


def cards(row: Row, assumed: Row, qualifier: str = "") -> list[Card]:
    irr = "None" if row["irr"] is None else f"{row['irr']:z.1%}"
    return [
        Card(
            f"Net present value{qualifier}",
            words.about(row["npv_usd"]),
            words.certainty(row["npv_usd"], interval_in(row)),
            outcome(row),
        ),
        Card(
            "Cash benefit a year",
            words.about(row["annual_cash_usd"]),
            f"against {words.about(row['break_even_benefit_usd'])} to break even",
        ),
        Card(
            "Rate of return (IRR)",
            irr,
            f"against a discount rate of {words.percent(assumed['discount_rate'])}",
        ),
    ]


def sentences(row: Row, assumed: Row, opening: str = "") -> Iterator[Text]:
    cash_usd, npv_usd = row["annual_cash_usd"], row["npv_usd"]
    text = (
        f"{f'{opening} There, the' if opening else 'The'} {row['pump_mw']:g} MW pump costs "
        f"{words.about(row['capital_usd'])} to build and {'brings in' if cash_usd >= 0 else 'loses'} "
        f"{words.about(abs(cash_usd))} of cash a year. "
        f"Over {words.count(assumed['lifetime_years'], 'year')}, "
        f"that is a net {'gain' if npv_usd > 0 else 'loss'} of {words.about(abs(npv_usd))} in today's money."
    )
    if row["break_even_capital_usd_per_mw"] is not None:
        text += (
            " It breaks even at a direct cost of "
            f"{words.about(row['break_even_capital_usd_per_mw'])} per MW, "
            f"where {words.about(row['direct_capital_usd'] / row['pump_mw'])} is assumed."
        )
    if round(uncounted_usd := row["annual_benefit_usd"] - cash_usd) > 0:
        text += f" The {words.about(uncounted_usd)} a year of reserve charge that it saves is not counted."
    yield Text(text)
