"""A comparison on the terminal: the runs, then a column for each figure."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from rich.table import Table

from gomcli.economics.comparison import Comparison, Figure, Interval
from gomcli.economics.precision import money_decimals
from gomcli.report.terminal.console import console, table
from gomcli.report.terminal.words import SYNTHETIC, TERM_LABELS, cents, describe, term_labels, usd

FIGURE_LABELS = {
    "reserve_cost": "Reserve cost",
    "load_uncertainty_cost": "Load-uncertainty cost",
    "scheduling_cost": "Scheduling cost",
    "integration_cost": "Integration cost",
    "pump_benefit": "Pump benefit",
    "difference": "Plain difference",
}
SPLIT_LABELS = {
    "energy_shift": "Energy shift",
    "agc_capacity": "AGC capacity",
    "non_agc_capacity": "Non-AGC capacity",
    "shortfall": "Shortfall penalties",
}
CAUSE_LABELS = {
    "day_ahead_trade": "Trades held back",
    "real_time_imbalance": "Real-time imbalance",
    "spill": "Spill",
    "reserves": "Reserves",
    "shortfall": "Shortfall",
}
CAUSES = (
    "Trades held back is what a different net trade, at day-ahead prices, and the water and fuel kept are "
    "worth. Imbalance is what real-time prices and reversed trades add. Spill is priced at Case 2's water "
    "values."
)
_KINDS = {
    "proven": "A proven interval follows from the solver's bounds.",
    "sampled": "A sampled interval is a 95% block bootstrap of the daily differences, and no proof.",
}
_MOST_COLUMNS = 4
_MOST_PAIRS = 28
_MOST_KEYS = 8


def labelled_terms_usd(figure: Figure) -> dict[str, float]:
    """Its terms by label, with any effect of real-time prices apart from the rest of the trade."""
    terms_usd = {label: figure.terms_usd[term] for term, label in term_labels(figure.terms_usd).items()}
    if effect_usd := figure.real_time_price_effect_usd:
        rest_usd = terms_usd.pop(TERM_LABELS["energy_trade"]) - effect_usd
        return {"Trade at day-ahead prices": rest_usd, "Real-time price effect": effect_usd} | terms_usd
    return terms_usd


def print_comparison(comparison: Comparison) -> None:
    out = console()
    numbers = {label: f"#{number}" for number, label in enumerate(comparison.runs, 1)}
    out.print(_runs_table(comparison, numbers))
    lone_pair = comparison.differences if len(comparison.runs) == 2 else ()
    for pair in lone_pair:
        out.print("This pair gives only a plain difference. Its inputs differ in:")
        for line in _shortened(pair.differs):
            out.print(f"  {line}", soft_wrap=True)
        out.print()
    shown = comparison.figures + lone_pair
    for title, figures in _groups(shown):
        out.print(_figures_table(title, figures, numbers))
        if remarks := [remark for figure in figures for remark in _remarks(figure, numbers)]:
            for line, style in remarks:
                out.print(line, style=style)
            out.print()
        for figure in figures:
            if figure.by_month_usd:
                out.print(_causes_table(figure, numbers))
    if any(figure.by_month_usd for figure in shown):
        out.print(CAUSES)
    if comparison.differences and not lone_pair:
        out.print(_differences_table(comparison.differences, numbers))
    for label, run in comparison.runs.items():
        if run.summary["pump_mw"] and run.summary["reserve_charge"] == "plants":
            out.print(f"{numbers[label]} leaves the pump's reserves uncharged (reserves.charge: plants).")
        if hours := run.summary.get("unbacked_reserve", {}).get("hours"):
            out.print(
                f"{numbers[label]} counts on reserves with less than an hour's water behind them "
                f"in {hours:,} hour{'s' * (hours > 1)} (reserves.backing_hours)."
            )
        if run.summary["status"] == "time_limit":
            out.print(f"{numbers[label]} stopped at its time limit, and its gap widens the intervals.")
    for kind, meaning in _KINDS.items():
        if any(figure.interval and figure.interval.kind == kind for figure in shown):
            out.print(meaning)
    if comparison.synthetic:
        out.print(SYNTHETIC, style="yellow")


def _runs_table(comparison: Comparison, numbers: Mapping[str, str]) -> Table:
    result = table("", "", "Run", "Scenario", "Objective", "Gap")
    result.columns[1].justify = result.columns[2].justify = "left"
    result.columns[3].no_wrap = result.columns[4].no_wrap = True
    for label, run in comparison.runs.items():
        amounts = (usd(run.summary[key], money_decimals(run.summary)) for key in ("objective_usd", "gap_usd"))
        result.add_row(numbers[label], label, describe(run.summary), *amounts)
    return result


def _groups(figures: Sequence[Figure]) -> Iterator[tuple[str, list[Figure]]]:
    """The costs of one setting share a table, and so do the benefits of one pump."""
    groups = defaultdict(list)
    for figure in figures:
        title = FIGURE_LABELS[figure.name]
        if figure.name != "difference":
            setting = describe({key: value for key, value in figure.setting.items() if key != "case"})
            title = f"{title if figure.name == 'pump_benefit' else 'Costs'}: {setting}"
        groups[title].append(figure)
    for title, members in groups.items():
        members.sort(key=lambda figure: figure.setting.get("case", 0))
        for first in range(0, len(members), _MOST_COLUMNS):
            yield title, members[first : first + _MOST_COLUMNS]


def _figures_table(title: str, figures: Sequence[Figure], numbers: Mapping[str, str]) -> Table:
    result = table(title, "", *(f"{_heading(f, len(figures))}\n{_formula(f, numbers)}" for f in figures))
    result.collapse_padding, result.pad_edge = True, False
    for column in result.columns[1:]:
        column.no_wrap = True
    price_effect = any(figure.real_time_price_effect_usd for figure in figures)
    terms = term_labels(term for figure in figures for term in figure.terms_usd)
    for cells in zip(*(_cells(figure, terms, price_effect) for figure in figures), strict=True):
        label, texts = cells[0][0], [text for _, text in cells]
        if not label or any(texts):
            result.add_row(label, *texts, style="bold" if label in ("Total", "Cash part") else "")
    return result


def _heading(figure: Figure, columns: int) -> str:
    if figure.name == "difference":
        return "Value"
    if figure.name == "pump_benefit":
        return f"Case {figure.setting['case']}"
    label = FIGURE_LABELS[figure.name]
    return label if columns <= 2 else label.replace("-", "-\n") if "-" in label else label.replace(" ", "\n")


def _formula(figure: Figure, numbers: Mapping[str, str]) -> str:
    pairs = zip(figure.plus, figure.minus, strict=True)
    return "+".join(f"{numbers[plus]}-{numbers[minus]}" for plus, minus in pairs)


def _cells(figure: Figure, terms: Mapping[str, str], price_effect: bool) -> Iterator[tuple[str, str]]:
    """Each row's label and text. A row that is blank for every figure is left out."""
    decimals = figure.decimals
    for term, label in terms.items():
        yield label, usd(figure.terms_usd.get(term, 0.0), decimals)
        if term == "energy_trade" and price_effect:
            yield "  real-time price effect", usd(figure.real_time_price_effect_usd, decimals)
    yield from _sum_cells("Total", figure.total_usd, figure.usd_per_mwh, figure.interval, decimals)
    share = figure.shortfall_share
    yield "  shortfall's share", "" if share is None else f"{share:z.0%}"
    yield from _sum_cells(
        "Cash part", figure.cash_usd, figure.cash_usd_per_mwh, figure.cash_interval, decimals
    )
    if figure.split_usd is not None:
        yield "", ""
        for part, label in SPLIT_LABELS.items():
            yield f"Split: {label}", usd(figure.split_usd[part], decimals)


def _sum_cells(
    label: str, value_usd: float, usd_per_mwh: float | None, interval: Interval | None, decimals: int
) -> Iterator[tuple[str, str]]:
    yield "", ""
    yield label, usd(value_usd, decimals)
    yield "  per MWh of wind", "" if usd_per_mwh is None else cents(usd_per_mwh)
    yield "  interval", interval.kind if interval else "none"
    yield "    from", usd(interval.low_usd, decimals) if interval else ""
    yield "    to", usd(interval.high_usd, decimals) if interval else ""


def _remarks(figure: Figure, numbers: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    name, decimals = f"{FIGURE_LABELS[figure.name]} ({_formula(figure, numbers)})", figure.decimals
    if round(penalties_usd := figure.terms_usd["shortfall"], decimals):
        penalties, rest = usd(penalties_usd, decimals), usd(figure.total_usd - penalties_usd, decimals)
        yield f"{name}: SHORTFALL penalties are {penalties}, the rest {rest}.", "bold red"
    if figure.speculation_warning:
        amount = usd(figure.speculation_usd, decimals)
        yield f"{name}: {amount} is SPECULATION, which real_time.settlement: two_price rules out.", "bold red"
    if figure.interval and figure.interval.spans_zero(decimals):
        yield f"{name}: the sign is not settled.", "yellow"


def _causes_table(figure: Figure, numbers: Mapping[str, str]) -> Table:
    months, causes_usd = figure.by_month_usd or {}, figure.causes_usd or {}
    title = f"{FIGURE_LABELS[figure.name]} ({_formula(figure, numbers)}) by month and cause"
    headings = (CAUSE_LABELS[cause].replace(" ", "\n", 1) for cause in causes_usd)
    result = table(title, "Month", *headings, "Total")
    result.collapse_padding, result.pad_edge = True, False
    for label, parts_usd in (months | ({"All": causes_usd} if len(months) > 1 else {})).items():
        amounts = (usd(value, figure.decimals) for value in (*parts_usd.values(), sum(parts_usd.values())))
        result.add_row(label, *amounts, style="bold" if label == "All" else "")
    return result


def _differences_table(pairs: Sequence[Figure], numbers: Mapping[str, str]) -> Table:
    result = table("Plain differences of the other pairs", "Runs", "Total", "Cash part", "Inputs differ in")
    result.columns[-1].justify = "left"
    for column in result.columns[:-1]:
        column.no_wrap = True
    for pair in pairs[:_MOST_PAIRS]:
        differs = "; ".join(_shortened(pair.differs))
        result.add_row(
            _formula(pair, numbers),
            usd(pair.total_usd, pair.decimals),
            usd(pair.cash_usd, pair.decimals),
            differs,
        )
    if len(pairs) > _MOST_PAIRS:
        result.caption = f"{len(pairs) - _MOST_PAIRS:,} more pairs are listed by --json."
    return result


def _shortened(differs: tuple[str, ...]) -> list[str]:
    more = [f"and {len(differs) - _MOST_KEYS} more, listed by --json"] if len(differs) > _MOST_KEYS else []
    return [*differs[:_MOST_KEYS], *more] or ["nothing"]
