"""The page of a sweep."""

from collections.abc import Sequence

from gomcli.config.studies.finance import Finance
from gomcli.economics.investment.cash_flow import appraise
from gomcli.economics.studies.folder import SavedStudy
from gomcli.report.html import words
from gomcli.report.html.charts.finance import cash_flow_chart, present_value_chart, sensitivity_charts
from gomcli.report.html.charts.sizes import size_charts
from gomcli.report.html.page import Block, Card, Cards, Page, Text, section
from gomcli.report.html.pages import verdict
from gomcli.report.html.pages.basis import basis, cautions, runs_section, subject_and_scope
from gomcli.report.html.pages.studies import parts
from gomcli.report.terminal.finance import describe_assumptions
from gomcli.report.terminal.study_text import Row

_MOST_APPRAISALS = 20


def sweep_page(saved: SavedStudy) -> Page:
    document, runs = saved.document, parts.finished_runs(saved)
    sizes, assumed, hours = document["sizes"], document["assumptions"], parts.shortest_hours(runs)
    best_first = sorted(sizes, key=lambda row: -row["npv_usd"])
    headline, cards, texts = _answer(saved, best_first, hours)
    answer = [*cards, *parts.unfinished(saved), *cautions(runs), *texts]
    rests_on = basis(runs, describe_assumptions(assumed), document["warnings"])
    rests_on.blocks += parts.unfinished_table(saved)
    sections = [rests_on]
    if sizes:
        finance = Finance.model_validate(assumed)
        appraisals = [
            (f"{row['pump_mw']:g} MW pump", appraise(row["annual_cash_usd"], row["pump_mw"], finance))
            for row in best_first[:_MOST_APPRAISALS]
        ]
        if hours >= verdict.LEAST_HOURS:
            answer.append(present_value_chart(appraisals[0][1]))
        sensitivities = [(name, appraisal.sensitivities()) for name, appraisal in appraisals]
        caution = list(parts.scaled_up(hours))
        sections += section(
            "Pump size", [*caution, *size_charts([("", sizes)]), *parts.tables(saved, "sizes")]
        )
        charts = [*sensitivity_charts(sensitivities, finance.discount_rate), cash_flow_chart(appraisals)]
        sections += section("Finance", [*caution, *charts])
    subject, scope = subject_and_scope(runs)
    return Page(
        f"Sweep of {words.count(len(sizes), 'pump size')}",
        subject,
        scope,
        document["synthetic"],
        headline,
        answer,
        [*sections, runs_section(runs)],
    )


def _answer(saved: SavedStudy, best_first: Sequence[Row], hours: int) -> tuple[str, list[Block], list[Text]]:
    if not best_first:
        return "This sweep has too few finished runs to give a benefit", [], []
    if hours < verdict.LEAST_HOURS:
        return _short_answer(best_first, hours, saved.document.get("money_decimals", 0))
    best, assumed = best_first[0], saved.document["assumptions"]
    size, outcomes = f"{best['pump_mw']:g} MW", {verdict.outcome(row) for row in best_first}
    if len(best_first) == 1:
        headline = verdict.headline(best_first)
    elif outcomes == {"bad"}:
        headline = f"None of the {len(best_first)} pump sizes pays for itself; {size} loses least"
    elif verdict.outcome(best) == "good":
        headline = f"A pump pays for itself, and {size} is the best of the {len(best_first)} sizes"
    else:
        headline = f"A pump may or may not pay; {size} looks the best of the {len(best_first)} sizes"
    ties = saved.document["tied_by_npv_mw"]
    detail = (
        f"not separable from {words.listed(f'{tie:g}' for tie in ties)} MW"
        if ties
        else "by net present value"
    )
    cards = Cards([Card("Best size", size, detail), *verdict.cards(best, assumed)])
    return headline, [cards], [*verdict.sentences(best, assumed), Text(" ".join(saved.document["verdicts"]))]


def _short_answer(rows: Sequence[Row], hours: int, decimals: int) -> tuple[str, list[Block], list[Text]]:
    by_size = sorted(rows, key=lambda row: row["pump_mw"])
    cards = [
        Card(
            f"Benefit of {row['pump_mw']:g} MW",
            words.about(row["pump_benefit_usd"], decimals),
            words.certainty(
                row["pump_benefit_usd"], verdict.interval_in(row, "low_usd", "high_usd"), decimals
            ),
        )
        for row in (by_size if len(by_size) <= 4 else (by_size[0], by_size[-1]))
    ]
    most = words.about(max(row["pump_benefit_usd"] for row in rows), decimals)
    headline = f"A pump gains up to {most} over {words.duration(hours)}, {verdict.NO_VERDICT}"
    return headline, [Cards(cards)], [Text(verdict.too_short(hours))]
