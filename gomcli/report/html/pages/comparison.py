"""The page of two or more runs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, partial

from gomcli.config.studies.finance import Finance
from gomcli.economics.comparison import Comparison, Figure
from gomcli.report.html import words
from gomcli.report.html.charts.causes import cause_charts
from gomcli.report.html.charts.finance import appraisal_table, cash_flow_chart, sensitivity_charts
from gomcli.report.html.charts.pairs import MOST_PAIRS, Pair, pair_charts
from gomcli.report.html.charts.sizes import SERVICES
from gomcli.report.html.drawing.money_plots import amounts, waterfall
from gomcli.report.html.page import Block, Chart, Column, Page, Plot, Table, Text, section
from gomcli.report.html.pages.appraisals import Appraised, appraisals
from gomcli.report.html.pages.basis import basis, runs_section, subject_and_scope
from gomcli.report.html.pages.comparison_answer import answer, differences, leading_first
from gomcli.report.html.pages.run import operation
from gomcli.report.terminal.comparison import FIGURE_LABELS, SPLIT_LABELS, labelled_terms_usd
from gomcli.report.terminal.finance import describe_assumptions
from gomcli.report.terminal.words import TERM_LABELS, describe, usd
from gomcli.results.arrays import RunArrays

_MOST_WATERFALLS = 60
_INTERVALS = (
    "A proven interval follows from the solver's bounds; a sampled one is a 95% interval from the daily "
    "differences. Neither covers errors in the data. The cash part leaves out the reserve charge."
)


def comparison_page(comparison: Comparison, finance: Finance) -> Page:
    @cache
    def arrays(label: str) -> RunArrays:
        return RunArrays(comparison.runs[label])

    appraised = appraisals(comparison, finance)
    headline, opening = answer(comparison, appraised, finance)
    figures = leading_first(comparison.figures) or list(comparison.differences)
    benefits = [figure for figure in figures if figure.name == "pump_benefit"]
    subjects = (benefits or [figure for figure in figures if len(figure.plus) == 1])[:MOST_PAIRS]
    pairs = []
    for name, figure in zip(_names(subjects), subjects, strict=True):
        before, after = _before_and_after(figure)
        labels = ("Without the pump", "With the pump") if benefits else (before, after)
        runs = f"{words.quoted(after)} against {words.quoted(before)}"
        pairs.append(Pair(name if benefits else runs, arrays(before), arrays(after), *labels))

    shown = _before_and_after(subjects[0])[1]
    which = Text(
        f"From here on, the page shows the run {words.quoted(shown)} "
        f"({describe(comparison.runs[shown].summary)}). For another run's charts, report that run alone."
    )
    assumed = describe_assumptions(finance.model_dump()) if appraised else None
    warnings = [*comparison.warnings, *(text for one in appraised for text in one.investment.warnings)]
    subject, scope = subject_and_scope(comparison.runs)
    sections = [
        basis(comparison.runs, assumed, list(dict.fromkeys(warnings))),
        *section("Costs and benefits", _figures(comparison, figures, benefits)),
        *section("Where the cost of uncertainty arises", cause_charts(_labelled(figures))),
        *section("Finance", _finance(appraised, finance)),
        *section("What the pump changes" if benefits else "What changes", pair_charts(pairs)),
        *operation(arrays(shown), which),
        runs_section(comparison.runs),
    ]
    return Page(
        f"{len(comparison.runs)} runs compared",
        subject,
        scope,
        comparison.synthetic,
        headline,
        opening,
        sections,
    )


def _before_and_after(figure: Figure) -> tuple[str, str]:
    """A cost is what is lost on going to the later case."""
    labels = figure.minus[0], figure.plus[0]
    return (labels[1], labels[0]) if figure.name.endswith("_cost") else labels


def _names(figures: Sequence[Figure]) -> list[str]:
    """Each figure's setting, and its runs too where the setting does not tell it from another."""
    settings = [(figure.name, words.setting(figure.setting)) for figure in figures]
    counts = Counter(settings)
    return [
        _runs(figure)
        if figure.name == "difference"
        else f"{key[1]} ({_runs(figure)})"
        if counts[key] > 1
        else key[1]
        for figure, key in zip(figures, settings, strict=True)
    ]


def _labelled(figures: Sequence[Figure]) -> list[tuple[str, Figure]]:
    named = zip(_names(figures), figures[:_MOST_WATERFALLS], strict=False)
    return [(f"{FIGURE_LABELS[figure.name]}: {name}", figure) for name, figure in named]


def _runs(figure: Figure) -> str:
    return " less ".join(words.listed(map(words.quoted, side)) for side in (figure.plus, figure.minus))


def _figures(
    comparison: Comparison, figures: Sequence[Figure], benefits: Sequence[Figure]
) -> Iterator[Block]:
    if comparison.figures:
        yield _figure_table(comparison, figures)
    views = [(name, _by_term(figure)) for name, figure in _labelled(figures)]
    caption = "The total is the surer figure: equally good schedules can move money between the terms."
    if benefits:
        yield Chart("The pump's benefit by term", caption, views[: len(benefits)], half=True)
        splits = [
            (
                name,
                amounts(
                    "Service",
                    [(SPLIT_LABELS[part], usd) for part, usd in figure.split_usd.items()],
                    "Benefit",
                    figure.decimals,
                ),
            )
            for name, figure in zip(_names(benefits), benefits, strict=True)
            if figure.split_usd
        ]
        yield Chart("The pump's benefit by service", SERVICES, splits, half=True)
    if others := views[len(benefits) :]:
        yield Chart("Costs by term" if comparison.figures else "The difference by term", caption, others)
    if pairs := comparison.differences:
        columns = [
            Column("Runs", [_runs(pair) for pair in pairs]),
            Column("They differ in", [differences(pair) for pair in pairs]),
            *_amount_columns(pairs),
        ]
        yield Table("Plain differences between runs", columns, _INTERVALS, minor=bool(comparison.figures))


def _figure_table(comparison: Comparison, figures: Sequence[Figure]) -> Table:
    columns = [
        Column("Figure", [FIGURE_LABELS[figure.name] for figure in figures]),
        Column("Setting", _names(figures)),
        *_amount_columns(figures),
        Column("Per MWh of wind ($)", [figure.usd_per_mwh for figure in figures], words.cents),
    ]
    data = comparison.to_frame().head(len(figures))
    return Table("Figures for the period of the runs", columns, _INTERVALS, data=data)


def _amount_columns(figures: Sequence[Figure]) -> list[Column]:
    intervals = [figure.interval for figure in figures]
    money = partial(usd, decimals=max(figure.decimals for figure in figures))
    return [
        Column("Total ($)", [figure.total_usd for figure in figures], money),
        Column("Low ($)", [interval and interval.low_usd for interval in intervals], money),
        Column("High ($)", [interval and interval.high_usd for interval in intervals], money),
        Column("Interval", [interval and interval.kind for interval in intervals], str),
        Column("Cash part ($)", [figure.cash_usd for figure in figures], money),
    ]


def _by_term(figure: Figure) -> Plot:
    cash_usd, label = labelled_terms_usd(figure), TERM_LABELS["reserve_charge"]
    charge = label, cash_usd.pop(label)
    steps = [*cash_usd.items(), ("Cash part", None), charge, ("Total", None)]
    return waterfall(steps, cost=figure.name.endswith("_cost"), decimals=figure.decimals)


def _finance(appraised: Sequence[Appraised], finance: Finance) -> Iterator[Block]:
    if not appraised:
        return
    yield appraisal_table([(words.setting(one.setting), one.row) for one in appraised])
    named = [(words.setting(one.setting) if len(appraised) > 1 else "", one) for one in appraised]
    sensitivities = [(name, one.investment.appraisal.sensitivities()) for name, one in named]
    yield from sensitivity_charts(sensitivities, finance.discount_rate)
    yield cash_flow_chart([(name, one.investment.appraisal) for name, one in named])
