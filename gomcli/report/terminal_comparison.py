"""A comparison on the terminal."""

from rich.console import Console
from rich.table import Table

from gomcli.economics.comparison import Comparison, Figure, Interval
from gomcli.report.terminal import SYNTHETIC, TERM_LABELS, console, describe, table, usd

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
_KINDS = {"proven": "proven by the solver's bounds", "sampled": "95%, sampled from the days"}
_MOST_DIFFERENCES = 12
_MOST_KEYS = 8


def print_comparison(comparison: Comparison) -> None:
    out = console()
    runs = table("", "Run", "Scenario", "Objective", "Gap")
    runs.columns[1].justify = "left"
    for label, run in comparison.runs.items():
        runs.add_row(label, describe(run.summary), usd(run.objective_usd), usd(run.summary["gap_usd"]))
    out.print(runs)
    for figure in comparison.figures:
        _print_figure(out, figure)
    if len(comparison.runs) == 2 and comparison.differences:
        _print_figure(out, comparison.differences[0])
    elif comparison.differences:
        _print_differences(out, comparison.differences)
    if comparison.synthetic:
        out.print(SYNTHETIC, style="yellow")


def _print_figure(out: Console, figure: Figure) -> None:
    formula = " + ".join(f"({plus} - {minus})" for plus, minus in zip(figure.plus, figure.minus, strict=True))
    out.print(f"{FIGURE_LABELS[figure.name]}: {usd(figure.total_usd)} {formula}", style="bold")
    if figure.name == "difference":
        out.print("These runs do not form a cost of wind or a pump's benefit. Their inputs differ in:")
        for line in _shortened(figure.differs):
            out.print(f"  {line}")
    out.print(_terms_table(figure))
    if figure.split_usd is not None:
        split = table("", "Split", "Value")
        for part, label in SPLIT_LABELS.items():
            split.add_row(label, usd(figure.split_usd[part]))
        out.print(split)
    out.print(f"Total: {_interval_text(figure.interval)}")
    out.print(f"Cash:  {_interval_text(figure.cash_interval)}")
    if round(figure.terms_usd["shortfall"]):
        share = "" if figure.shortfall_share is None else f", {figure.shortfall_share:.0%} of the total"
        out.print(
            f"SHORTFALL penalties make up {usd(figure.terms_usd['shortfall'])}{share}.", style="bold red"
        )
    out.print()


def _terms_table(figure: Figure) -> Table:
    result = table("", "Term", "Value", *(["Per MWh of wind"] if figure.wind_mwh else []))

    def add(label: str, value_usd: float, style: str = "") -> None:
        per_mwh = [usd(value_usd / figure.wind_mwh, 2)] if figure.wind_mwh else []
        result.add_row(label, usd(value_usd), *per_mwh, style=style)

    for term, label in TERM_LABELS.items():
        add(label, figure.terms_usd[term])
        if term == "energy_trade" and figure.real_time_price_effect_usd:
            add("  of which real-time price effect", figure.real_time_price_effect_usd)
    add("Total", figure.total_usd, "bold")
    add("Cash part", figure.cash_usd, "bold")
    return result


def _interval_text(interval: Interval | None) -> str:
    if interval is None:
        return "no interval can be given"
    unsure = "; the sign is not settled" if round(interval.low_usd) < 0 < round(interval.high_usd) else ""
    return f"{usd(interval.low_usd)} to {usd(interval.high_usd)} ({_KINDS[interval.kind]}){unsure}"


def _print_differences(out: Console, differences: tuple[Figure, ...]) -> None:
    result = table("Plain differences of the other pairs", "Runs", "Total", "Cash part", "Inputs differ in")
    result.columns[-1].justify = "left"
    for pair in differences[:_MOST_DIFFERENCES]:
        runs = f"{pair.plus[0]} - {pair.minus[0]}"
        result.add_row(runs, usd(pair.total_usd), usd(pair.cash_usd), "\n".join(_shortened(pair.differs)))
    out.print(result)
    if len(differences) > _MOST_DIFFERENCES:
        out.print(f"{len(differences) - _MOST_DIFFERENCES:,} more pairs are listed by --json.")


def _shortened(differs: tuple[str, ...]) -> list[str]:
    more = [f"and {len(differs) - _MOST_KEYS} more, listed by --json"] if len(differs) > _MOST_KEYS else []
    return [*differs[:_MOST_KEYS], *more] or ["nothing"]
