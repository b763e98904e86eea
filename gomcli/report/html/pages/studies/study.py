"""The page of a study."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from gomcli.economics.studies.folder import SavedStudy
from gomcli.report.html import words
from gomcli.report.html.charts import against_wind
from gomcli.report.html.charts.against_wind import grouped, setting_of
from gomcli.report.html.charts.finance import sensitivity_charts
from gomcli.report.html.charts.sizes import size_charts
from gomcli.report.html.page import Block, Bullets, Card, Cards, Page, Text, section
from gomcli.report.html.pages import verdict
from gomcli.report.html.pages.basis import basis, cautions, runs_section, subject_and_scope
from gomcli.report.html.pages.comparison_answer import COST_SUBJECTS
from gomcli.report.html.pages.studies import parts
from gomcli.report.terminal.comparison import FIGURE_LABELS
from gomcli.report.terminal.finance import describe_assumptions
from gomcli.report.terminal.study_text import PRICE_EFFECT_KEY, Row

_SIZING_KEYS = ("case", "wind_penetration", "water_year")
_FINANCE_KEYS = ("case", "wind_penetration", "water_years")


def study_page(saved: SavedStudy) -> Page:
    document, runs = saved.document, parts.finished_runs(saved)
    hours = parts.shortest_hours(runs)
    headline, cards, texts = _answer(document, hours)
    answer: list[Block] = [
        *([Cards(cards)] if cards else []),
        *parts.unfinished(saved),
        *cautions(runs),
        *texts,
    ]
    assumed = describe_assumptions(document["assumptions"]) if document["pump_benefit"] else None
    rests_on = basis(runs, assumed, document["warnings"])
    rests_on.blocks += parts.unfinished_table(saved)
    costs: list[Block] = [*against_wind.cost_charts(document), *parts.tables(saved, *COST_SUBJECTS)]
    benefits: list[Block] = [
        *against_wind.benefit_charts(document),
        *parts.tables(saved, "pump_benefit"),
    ]
    sections = [
        rests_on,
        *section("The cost of wind", costs),
        *section("The pump's benefit", benefits),
        *section("Pump size", _sizing(saved, hours)),
        *section("Finance", _finance(saved, hours)),
        *section("Trade and spill", parts.tables(saved, "net_trade", "spill")),
        runs_section(runs),
    ]
    subject, scope = subject_and_scope(runs)
    kind = f"Study of {words.count(len(runs), 'run')}"
    return Page(kind, subject, scope, document["synthetic"], headline, answer, sections)


def _answer(document: Row, hours: int) -> tuple[str, list[Card], list[Text]]:
    answers = [*_pump_answer(document, hours), *_wind_answer(document)]
    if not answers:
        return "This study gives neither a cost of wind nor a pump's benefit", [], []
    headlines, cards, texts = zip(*answers, strict=True)
    return headlines[0], list(chain(*cards)), list(chain(*texts))


def _pump_answer(document: Row, hours: int) -> Iterator[tuple[str, list[Card], list[Text]]]:
    appraised, benefits, assumed = document["finance"], document["pump_benefit"], document["assumptions"]
    if appraised and hours >= verdict.LEAST_HOURS:
        best, setting, qualifier = max(appraised, key=lambda row: row["npv_usd"]), "", ""
        if len(appraised) > 1:
            setting, qualifier = (
                f"The best setting is {setting_of(document, best, _FINANCE_KEYS)}.",
                " at best",
            )
        texts = list(verdict.sentences(best, assumed, setting))
        if len(appraised) > 1:
            worst = words.about(min(row["npv_usd"] for row in appraised))
            texts.append(Text(f"In the worst setting, the net present value is {worst}."))
        yield verdict.headline(appraised), verdict.cards(best, assumed, qualifier), texts
    elif benefits:
        gains = _span(benefits, "total_usd", lambda usd: words.about(usd, document.get("money_decimals", 0)))
        headline = f"The pump gains {gains} over {words.duration(hours)}"
        cards = [Card("Pump benefit", gains, f"in {words.count(len(benefits), 'setting')}")]
        if hours < verdict.LEAST_HOURS:
            yield f"{headline}, {verdict.NO_VERDICT}", cards, [Text(verdict.too_short(hours))]
        else:
            yield headline, cards, [Text("Whether it pays waits for the missing runs.")]


def _wind_answer(document: Row) -> Iterator[tuple[str, list[Card], list[Text]]]:
    """The costs without a pump, where the study has them."""
    costs = {}
    for name in ("integration_cost", "reserve_cost", "scheduling_cost"):
        with_wind = [row for row in document[name] if row["wind_mwh"]]
        if rows := [row for row in with_wind if not row["pump_mw"]] or with_wind:
            costs[name] = rows
    if not costs:
        return
    name, rows = next(iter(costs.items()))
    cost = _span(rows, "usd_per_mwh", words.cents)
    card = Card(f"{FIGURE_LABELS[name]} of wind", cost, f"per MWh; {_error(rows)}")
    texts = [Text(_cost_sentence(*item)) for item in costs.items()]
    yield f"{COST_SUBJECTS[name]} costs {cost} for each MWh of wind", [card], texts


def _cost_sentence(name: str, rows: Sequence[Row]) -> str:
    cost, cash = (_span(rows, key, words.cents) for key in ("usd_per_mwh", "cash_usd_per_mwh"))
    winds = _span(rows, "wind_penetration", "{:g}%".format)
    sentence = f"{COST_SUBJECTS[name]} costs {cost} per MWh at {winds} wind ({_error(rows)})"
    sentence += "." if cash == cost else f", of which {cash} is cash."
    if unsettled := sum(words.unsettled(verdict.interval_in(row, "low_usd", "high_usd")) for row in rows):
        where = f"In {unsettled} of the {len(rows)} settings, that" if unsettled < len(rows) else "That"
        sentence += f" {where} cannot be told from zero."
    if name == "scheduling_cost" and any(round(row[PRICE_EFFECT_KEY]) for row in rows):
        effects = [row[PRICE_EFFECT_KEY] / row["wind_mwh"] for row in rows]
        sentence += " " + words.price_effect(_range(effects, words.cents))
    return sentence


def _error(rows: Sequence[Row]) -> str:
    """The longest side of any row's interval, per MWh of wind and rounded up to a cent."""
    if any(row["interval_kind"] is None for row in rows):
        return "no interval can be given"
    sides = (abs(row[f"{end}_usd_per_mwh"] - row["usd_per_mwh"]) for row in rows for end in ("low", "high"))
    side = words.within(max(sides), 2)
    if all(row["interval_kind"] == "proven" for row in rows):
        return f"solver error at most {side}"
    return f"give or take {'up to ' if len(rows) > 1 else ''}{side} at 95%"


def _span(rows: Sequence[Row], key: str, show: Callable[[float], str]) -> str:
    return _range([row[key] for row in rows], show)


def _range(values: Sequence[float], show: Callable[[float], str]) -> str:
    return " to ".join(dict.fromkeys((show(min(values)), show(max(values)))))


def _sizing(saved: SavedStudy, hours: int) -> Iterator[Block]:
    document = saved.document
    if not document["sizing"]:
        return
    yield from parts.scaled_up(hours)
    if hours >= verdict.LEAST_HOURS:
        verdicts = [
            f"{setting_of(document, row, _SIZING_KEYS)}. {row['verdict']}" for row in document["best_size"]
        ]
        yield Bullets("The best size", verdicts)
    yield from size_charts(grouped(document, document["sizing"], _SIZING_KEYS))
    yield from parts.tables(saved, "sizing")


def _finance(saved: SavedStudy, hours: int) -> Iterator[Block]:
    document = saved.document
    if not document["finance"]:
        return
    yield from parts.scaled_up(hours)
    yield from against_wind.npv_charts(document)
    keys = (*_FINANCE_KEYS, "pump_mw")
    best = setting_of(document, max(document["finance"], key=lambda row: row["npv_usd"]), keys)
    named = grouped(document, document["finance_sensitivity"], keys)
    named.sort(key=lambda group: group[0] != best)  # the charts open on the appraisal that the answer gives
    yield from sensitivity_charts(named, document["assumptions"]["discount_rate"])
    yield from parts.tables(saved, "finance")
