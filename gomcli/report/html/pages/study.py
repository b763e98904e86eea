"""The page of a study."""

from collections.abc import Iterator, Sequence

from gomcli.economics.study_folder import SavedStudy
from gomcli.report.html import words
from gomcli.report.html.charts import against_wind
from gomcli.report.html.charts.against_wind import grouped, setting_of
from gomcli.report.html.charts.finance import sensitivity_charts
from gomcli.report.html.charts.sizes import size_charts
from gomcli.report.html.page import Block, Bullets, Card, Cards, Page, Text, section
from gomcli.report.html.pages import study_parts, verdict
from gomcli.report.html.pages.basis import basis, cautions, subject_and_scope
from gomcli.report.html.pages.comparison_answer import COST_SUBJECTS
from gomcli.report.study_text import Row
from gomcli.report.terminal_comparison import FIGURE_LABELS
from gomcli.report.terminal_finance import describe_assumptions

_SIZING_KEYS = ("case", "wind_penetration", "water_year")
_FINANCE_KEYS = ("case", "wind_penetration", "water_years")


def study_page(saved: SavedStudy) -> Page:
    document, runs = saved.document, study_parts.finished_runs(saved)
    hours = study_parts.shortest_hours(runs)
    headline, cards, texts = _answer(document, hours)
    answer: list[Block] = [
        *([Cards(cards)] if cards else []),
        *study_parts.unfinished(saved),
        *cautions(runs),
        *texts,
    ]
    assumed = describe_assumptions(document["assumptions"]) if document["pump_benefit"] else None
    rests_on = basis(runs, assumed, document["warnings"])
    rests_on.blocks += study_parts.unfinished_table(saved)
    costs: list[Block] = [*against_wind.cost_charts(document), *study_parts.tables(saved, *COST_SUBJECTS)]
    benefits: list[Block] = [
        *against_wind.benefit_charts(document),
        *study_parts.tables(saved, "pump_benefit"),
    ]
    sections = [
        rests_on,
        *section("The cost of wind", costs),
        *section("The pump's benefit", benefits),
        *section("Pump size", _sizing(saved, hours)),
        *section("Finance", _finance(saved, hours)),
        *section("Trade and spill", study_parts.tables(saved, "net_trade", "spill")),
    ]
    subject, scope = subject_and_scope(runs)
    kind = f"Study of {words.count(len(runs), 'run')}"
    return Page(kind, subject, scope, document["synthetic"], headline, answer, sections)


def _answer(document: Row, hours: int) -> tuple[str, list[Card], list[Text]]:
    headlines: list[str] = []
    cards: list[Card] = []
    texts: list[Text] = []
    appraised, benefits = document["finance"], document["pump_benefit"]
    if appraised and hours >= verdict.LEAST_HOURS:
        best = max(appraised, key=lambda row: row["npv_usd"])
        setting = (
            f"In the best setting ({setting_of(document, best, _FINANCE_KEYS)})" if len(appraised) > 1 else ""
        )
        headlines.append(verdict.headline(appraised))
        cards += verdict.cards(best, document["assumptions"], " at best" if len(appraised) > 1 else "")
        texts += verdict.sentences(best, document["assumptions"], setting)
    elif benefits:
        gains = _span([words.about(usd) for usd in _ends(benefits, "total_usd")])
        short = hours < verdict.LEAST_HOURS
        headlines.append(
            f"The pump gains {gains} over {words.duration(hours)}"
            + short * ", too short a time to say whether it pays"
        )
        cards.append(Card("Pump benefit", gains, f"in {words.count(len(benefits), 'setting')}"))
        texts.append(Text(verdict.too_short(hours) if short else "Its appraisal waits for the missing runs."))
    sentences: list[str] = []
    for name in ("integration_cost", "reserve_cost", "scheduling_cost"):
        with_wind = [row for row in document[name] if row["wind_mwh"]]
        if rows := [row for row in with_wind if not row["pump_mw"]] or with_wind:
            cost, cash = (
                _span([words.cents(usd) for usd in _ends(rows, key)])
                for key in ("usd_per_mwh", "cash_usd_per_mwh")
            )
            winds = _span([f"{wind:g}%" for wind in _ends(rows, "wind_penetration")])
            if not sentences:
                headlines.append(f"{COST_SUBJECTS[name]} costs {cost} for each MWh of wind")
                cards.append(Card(f"{FIGURE_LABELS[name]} of wind", cost, f"per MWh, with {winds} wind"))
            pump = "" if rows[0]["pump_mw"] else " and no pump"
            sentences.append(
                f"{COST_SUBJECTS[name]} costs {cost} per MWh with {winds} wind{pump}, "
                f"of which {cash} is cash."
            )
    if sentences:
        texts.append(Text(" ".join(sentences) + " The tables below give each figure's interval."))
    return (headlines or ["This study gives neither a cost of wind nor a pump's benefit"])[0], cards, texts


def _ends(rows: Sequence[Row], key: str) -> tuple[float, float]:
    return min(row[key] for row in rows), max(row[key] for row in rows)


def _span(ends: Sequence[str]) -> str:
    return " to ".join(dict.fromkeys(ends))


def _sizing(saved: SavedStudy, hours: int) -> Iterator[Block]:
    document = saved.document
    if not document["sizing"]:
        return
    yield from study_parts.scaled_up(hours)
    if hours >= verdict.LEAST_HOURS:
        verdicts = [
            f"{setting_of(document, row, _SIZING_KEYS)}. {row['verdict']}" for row in document["best_size"]
        ]
        yield Bullets("The best size", verdicts)
    yield from size_charts(grouped(document, document["sizing"], _SIZING_KEYS))
    yield from study_parts.tables(saved, "sizing")


def _finance(saved: SavedStudy, hours: int) -> Iterator[Block]:
    document = saved.document
    if not document["finance"]:
        return
    yield from study_parts.scaled_up(hours)
    yield from against_wind.npv_charts(document)
    named = grouped(document, document["finance_sensitivity"], (*_FINANCE_KEYS, "pump_mw"))
    yield from sensitivity_charts(named, document["assumptions"]["discount_rate"])
    yield from study_parts.tables(saved, "finance")
