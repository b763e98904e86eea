"""The opening of a comparison's page: whether the pump pays, and what the wind costs."""

from collections.abc import Iterator, Sequence

from gomcli.config.studies.finance import Finance
from gomcli.economics.comparison import Comparison, Figure
from gomcli.report.html import words
from gomcli.report.html.charts.finance import present_value_chart
from gomcli.report.html.page import Block, Card, Cards, Chart, Text
from gomcli.report.html.pages import verdict
from gomcli.report.html.pages.appraisals import Appraised, hours_of
from gomcli.report.html.pages.basis import cautions
from gomcli.report.terminal.comparison import FIGURE_LABELS

# From the figure that best answers "what does the wind cost?" down.
COST_SUBJECTS = {
    "integration_cost": "Integrating the wind",
    "reserve_cost": "Holding reserves for the wind",
    "scheduling_cost": "Scheduling uncertain wind",
    "load_uncertainty_cost": "Planning a few days ahead on uncertain load",
}
_SPLIT_PHRASES = {
    "energy_shift": "shifting energy in time",
    "agc_capacity": "regulation",
    "non_agc_capacity": "other reserves",
    "shortfall": "shortfall penalties",
}


def leading_first(figures: Sequence[Figure]) -> list[Figure]:
    """A pump is judged in Case 2, whose figure is proven, and the wind's cost without a pump."""

    def rank(figure: Figure) -> tuple:
        if figure.name == "pump_benefit":
            return 0, figure.setting["case"] != 2, -figure.setting["case"]
        return 1, [*COST_SUBJECTS, "difference"].index(figure.name), figure.setting.get("pump_mw", 0)

    return sorted(figures, key=rank)


def answer(
    comparison: Comparison, appraised: Sequence[Appraised], finance: Finance
) -> tuple[str, list[Block]]:
    figures = leading_first(comparison.figures)
    benefit = next((figure for figure in figures if figure.name == "pump_benefit"), None)
    costs = [figure for figure in figures if figure.name in COST_SUBJECTS]
    alike = [cost for cost in costs if cost.setting == costs[0].setting]
    headlines: list[str] = []
    cards: list[Card] = []
    texts: list[Text] = []
    charts: list[Chart] = []
    if appraised:
        lead, assumed = appraised[0], finance.model_dump()
        qualifier, opening, setting = _choice(appraised)
        headlines.append(verdict.headline([one.row for one in appraised]))
        cards += verdict.cards(lead.row, assumed, qualifier)
        texts += verdict.sentences(lead.row, assumed, opening)
        charts.append(present_value_chart(lead.investment.appraisal, setting))
        if benefit and len(appraised) == len(lead.investment.water_years) == 1 and (parts := _split(benefit)):
            texts.append(Text(f"Over {words.duration(hours_of(benefit, comparison))}, it {parts}."))
    elif benefit:
        hours = hours_of(benefit, comparison)
        headlines.append(f"{_gain(benefit)} over {words.duration(hours)}, {verdict.NO_VERDICT}")
        cards += _cards(benefit)
        texts += [_benefit_sentence(benefit), Text(verdict.too_short(hours))]
    if costs:
        where = f" ({words.setting(costs[0].setting)})" if len(alike) < len(costs) else ""
        doubt = (
            ", which cannot be told from zero"
            if words.unsettled(costs[0].interval, costs[0].decimals)
            else ""
        )
        headlines.append(f"{COST_SUBJECTS[costs[0].name]} {_costs(costs[0], per_mwh=True)}{where}{doubt}")
        cards += [*_per_mwh_card(costs[0]), *([] if benefit else _cards(costs[0]))]
        texts.append(_cost_sentences(alike, f"Over {words.duration(hours_of(costs[0], comparison))}{where}"))
    texts += [Text(warning, "bad") for figure in figures if (warning := figure.speculation_warning)][:1]
    if not figures:
        headline, cards, texts = _plain_difference(comparison)
        headlines.append(headline)
    elif not benefit:
        texts.append(
            Text("No two of these runs differ by a pump alone, so they cannot say whether one pays.")
        )
    return headlines[0], [*([Cards(cards)] if cards else []), *cautions(comparison.runs), *texts, *charts]


def _choice(appraised: Sequence[Appraised]) -> tuple[str, str, str]:
    """Why the first appraisal leads, for a card and as a sentence, and its setting."""
    if len(appraised) == 1:
        return "", "", ""
    lead = appraised[0]
    setting = words.setting(lead.setting | {"pump_mw": None})
    if all(one.row["npv_usd"] <= lead.row["npv_usd"] for one in appraised):
        return " at best", f"The best setting is {setting}.", setting
    return " in Case 2", f"The best Case 2 setting is {setting.removeprefix('Case 2, ')}.", setting


def _gain(benefit: Figure) -> str:
    verb = "gains" if round(benefit.total_usd, benefit.decimals) >= 0 else "loses"
    amount = words.about(abs(benefit.total_usd), benefit.decimals)
    return f"The {benefit.setting['pump_mw']:g} MW pump {verb} {amount}"


def _split(benefit: Figure) -> str:
    split_usd = {_SPLIT_PHRASES[part]: value_usd for part, value_usd in (benefit.split_usd or {}).items()}
    return words.signed_list(split_usd, "gains", "loses", "on", benefit.decimals)


def _benefit_sentence(benefit: Figure) -> Text:
    setting = words.setting(benefit.setting, ("case", "wind_penetration", "water_year"))
    parts = f" It {_split(benefit)}." if _split(benefit) else ""
    return Text(f"{_gain(benefit)} ({setting}).{_doubt(benefit)}{parts}")


def _cards(figure: Figure) -> list[Card]:
    return [
        Card(
            FIGURE_LABELS[figure.name],
            words.about(figure.total_usd, figure.decimals),
            words.certainty(figure.total_usd, figure.interval, figure.decimals),
        ),
        Card(
            "Of which cash",
            words.about(figure.cash_usd, figure.decimals),
            words.certainty(figure.cash_usd, figure.cash_interval, figure.decimals),
        ),
    ]


def _per_mwh_card(cost: Figure) -> Iterator[Card]:
    if cost.wind_mwh and cost.name != "load_uncertainty_cost":
        detail = f"per MWh, of which {words.cents(cost.cash_usd / cost.wind_mwh)} is cash"
        if cost.interval and cost.interval.kind == "sampled":
            low, high = (
                words.cents(end / cost.wind_mwh) for end in (cost.interval.low_usd, cost.interval.high_usd)
            )
            detail = f"per MWh; 95% interval {low} to {high}"
        yield Card(f"{FIGURE_LABELS[cost.name]} of wind", words.cents(cost.total_usd / cost.wind_mwh), detail)


def _costs(cost: Figure, per_mwh: bool = False) -> str:
    verb = "costs" if round(cost.total_usd, cost.decimals) >= 0 else "saves"
    if per_mwh and cost.usd_per_mwh is not None and cost.name != "load_uncertainty_cost":
        return f"{verb} {words.cents(abs(cost.usd_per_mwh))} for each MWh of wind"
    return f"{verb} {words.about(abs(cost.total_usd), cost.decimals)}"


def _cost_sentences(costs: Sequence[Figure], scope: str) -> Text:
    sentences: list[str] = []
    for cost in costs:
        subject = COST_SUBJECTS[cost.name] if sentences else f"{scope}, {COST_SUBJECTS[cost.name].lower()}"
        sign = 1 if round(cost.total_usd, cost.decimals) >= 0 else -1
        certainty = words.certainty(sign * cost.total_usd, words.signed(cost.interval, sign), cost.decimals)
        sentences.append(f"{subject} {_costs(cost)} ({certainty}).{_doubt(cost)}")
        if round(cost.wind_price_effect_usd, cost.decimals):
            sentences.append(words.price_effect(words.about(cost.wind_price_effect_usd, cost.decimals)))
    if round(charge_usd := costs[0].terms_usd["reserve_charge"], costs[0].decimals):
        whose = FIGURE_LABELS[costs[0].name].lower()
        sentences.append(
            f"Of the {whose}, {words.about(charge_usd, costs[0].decimals)} "
            "is a charge for the reserves held, and not cash."
        )
    return Text(" ".join(sentences))


def _doubt(figure: Figure) -> str:
    return " That cannot be told from zero." if words.unsettled(figure.interval, figure.decimals) else ""


def _plain_difference(comparison: Comparison) -> tuple[str, list[Card], list[Text]]:
    reason = Text(
        "A cost of wind or a pump's benefit needs two runs that differ only in their case, or only in "
        "having the pump. No two of these do, so the page gives plain differences of their objectives."
    )
    if len(comparison.runs) > 2:
        return "These runs give neither a cost of wind nor a pump's benefit", [], [reason]
    (pair,) = comparison.differences
    side = "above" if pair.total_usd >= 0 else "below"
    headline = (
        f"The second run's objective is {words.about(abs(pair.total_usd), pair.decimals)} {side} the first's"
    )
    first, second = words.quoted(pair.minus[0]), words.quoted(pair.plus[0])
    order = Text(f"The first is {first} and the second {second}. They differ in {differences(pair)}.")
    return headline, _cards(pair), [order, reason]


def differences(pair: Figure, most: int = 5) -> str:
    more = [f"{len(pair.differs) - most} more"] if len(pair.differs) > most else []
    return "; ".join([*pair.differs[:most], *more]) or "nothing"
