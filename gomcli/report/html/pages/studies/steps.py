"""The page of a sweep over any keys."""

from collections.abc import Iterator, Sequence

from gomcli.config.studies.finance import Finance
from gomcli.economics.investment.cash_flow import Appraisal
from gomcli.economics.investment.steps import NOT_APPRAISED
from gomcli.economics.studies.folder import SavedStudy
from gomcli.report.html import words
from gomcli.report.html.charts.finance import cash_flow_chart, present_value_chart, sensitivity_charts
from gomcli.report.html.charts.sizes import column
from gomcli.report.html.drawing import colours, plots
from gomcli.report.html.drawing.money_plots import waterfall
from gomcli.report.html.drawing.traces import Series
from gomcli.report.html.page import Block, Bullets, Card, Cards, Chart, Page, Plot, Text, section
from gomcli.report.html.pages import verdict
from gomcli.report.html.pages.basis import basis, cautions, runs_section, subject_and_scope
from gomcli.report.html.pages.studies import parts
from gomcli.report.terminal.finance import describe_assumptions
from gomcli.report.terminal.study_text import Row
from gomcli.report.terminal.words import term_labels

_MOST_VIEWS = 20


def steps_page(saved: SavedStudy) -> Page:
    document, runs = saved.document, parts.finished_runs(saved)
    steps, assumed, hours = document["sizes"][1:], document["assumptions"], parts.shortest_hours(runs)
    appraised = sorted((row for row in steps if row["npv_usd"] is not None), key=lambda row: -row["npv_usd"])
    appraisals = [(_name(row), _appraisal(row, assumed)) for row in appraised[:_MOST_VIEWS]]
    decimals = document["money_decimals"]
    cards: list[Block] = []
    rest: list[Block] = []
    if not steps:
        headline = "This sweep has too few finished runs to give a benefit"
    elif appraised and hours >= verdict.LEAST_HOURS:
        headline, cards, rest = _finance_answer(appraised, assumed)
        rest += [
            Text(" ".join(document["verdicts"])),
            present_value_chart(appraisals[0][1], appraisals[0][0]),
        ]
    else:
        headline, cards, rest = _benefit_answer(steps, hours, decimals)
        rest.append(Text(verdict.too_short(hours, "An asset") if appraised else NOT_APPRAISED))
    listed = Bullets("What each step changes from the first", [_name(row) for row in steps[:_MOST_VIEWS]])
    answer = [*cards, *parts.unfinished(saved), *cautions(runs), *rest, *([listed] if len(steps) > 1 else [])]
    rests_on = basis(runs, assumed and describe_assumptions(assumed), document["warnings"])
    rests_on.blocks += parts.unfinished_table(saved)
    caution = list(parts.scaled_up(hours)) if appraised else []
    sections = [
        rests_on,
        *section(
            "Steps", [*_charts(steps, decimals), *caution, *parts.tables(saved, "sizes")] if steps else []
        ),
        *section("Finance", [*caution, *_finance(appraised, appraisals)] if appraised else []),
        runs_section(runs),
    ]
    kind = f"Sweep of {words.count(len(document['sizes']), 'step')}"
    return Page(kind, *subject_and_scope(runs), document["synthetic"], headline, answer, sections)


def _name(row: Row) -> str:
    return f"Step {row['step']}: {row['change']}"


def _appraisal(row: Row, assumed: Row) -> Appraisal:
    finance = Finance.model_validate({**assumed, "lifetime_years": row["lifetime_years"]})
    return Appraisal(row["annual_cash_usd"], None, row["direct_capital_usd"], finance)


def _finance_answer(best_first: Sequence[Row], assumed: Row) -> tuple[str, list[Block], list[Block]]:
    best, others = best_first[0], len(best_first) > 1
    if others and all(verdict.outcome(row) == "bad" for row in best_first):
        headline = f"No step pays for itself; step {best['step']} loses least"
    else:
        headline = f"Step {best['step']} {verdict.PHRASES[verdict.outcome(best)]}"
        headline += ", and has the highest net present value" if others else ""
    first = Card("Best step" if others else "Step", str(best["step"]), best["change"])
    return headline, [Cards([first, *verdict.cards(best, assumed)])], []


def _benefit_answer(steps: Sequence[Row], hours: int, decimals: int) -> tuple[str, list[Block], list[Block]]:
    best = max(steps, key=lambda row: row["benefit_usd"])
    if round(best["benefit_usd"], decimals) > 0:
        most = "most: " if len(steps) > 1 else ""
        amount = words.about(best["benefit_usd"], decimals)
        headline = f"Step {best['step']} gains {most}{amount} in {words.duration(hours)}"
    else:
        headline = "No step gains over the first"
    benefit, cash = (
        Card(
            label,
            words.about(best[key], decimals),
            words.certainty(best[key], verdict.interval_in(best, *ends), decimals),
        )
        for label, key, *ends in (
            ("Benefit over the first step", "benefit_usd", "low_usd", "high_usd"),
            ("Of which cash", "cash_usd", "cash_low_usd", "cash_high_usd"),
        )
    )
    return headline, [Cards([Card("Step", str(best["step"]), best["change"]), benefit, cash])], []


def _bars(rows: Sequence[Row], what: str, key: str, low: str, high: str) -> Plot:
    series = Series(
        what, column(rows, key), colours.BLUE, "bar", low=column(rows, low), high=column(rows, high)
    )
    return plots.by_category("Step", [f"Step {row['step']}" for row in rows], [series], what, "$")


def _by_term(terms_usd: Row, decimals: int) -> Plot:
    terms = [(label, terms_usd[term]) for term, label in term_labels(terms_usd).items()]
    return waterfall([*terms, ("Total", None)], decimals=decimals)


def _charts(steps: Sequence[Row], decimals: int) -> Iterator[Chart]:
    caption = "Over the first step, for the period of the runs. The whiskers show the interval."
    bars = _bars(steps, "Benefit", "benefit_usd", "low_usd", "high_usd")
    yield Chart("Benefit of each step", caption, [("", bars)], half=True)
    best_first = sorted(steps, key=lambda row: -row["benefit_usd"])
    views = [(_name(row), _by_term(row["terms_usd"], decimals)) for row in best_first[:_MOST_VIEWS]]
    caption = "The total is the surer figure: equally good schedules can move money between the terms."
    yield Chart("A step's benefit by term", caption, views, half=True)


def _finance(rows: Sequence[Row], appraisals: Sequence[tuple[str, Appraisal]]) -> Iterator[Chart]:
    if len(rows) > 1:
        bars = _bars(
            sorted(rows, key=lambda row: row["step"]), "NPV", "npv_usd", "npv_low_usd", "npv_high_usd"
        )
        yield Chart("Net present value of each step", "Above zero, the step pays.", [("", bars)])
    sensitivities = [(name, appraisal.sensitivities()) for name, appraisal in appraisals]
    yield from sensitivity_charts(sensitivities, appraisals[0][1].assumptions.discount_rate, "step")
    yield cash_flow_chart(appraisals)
