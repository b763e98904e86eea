"""The page of one run."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from gomcli.economics.precision import money_decimals
from gomcli.report.html import words
from gomcli.report.html.charts.dispatch import dispatch_charts, trade_and_spill_charts
from gomcli.report.html.charts.grid import grid_charts
from gomcli.report.html.charts.reserves import reserve_charts
from gomcli.report.html.charts.reservoirs import release_charts, reservoir_charts
from gomcli.report.html.charts.river import plant_table, river
from gomcli.report.html.charts.uncertainty import rolling_charts
from gomcli.report.html.drawing.money_plots import waterfall
from gomcli.report.html.page import Block, Card, Cards, Chart, Page, Section, Text, section
from gomcli.report.html.pages.basis import basis, cautions, runs_section, subject_and_scope
from gomcli.report.html.pages.members import input_tables, total_tables
from gomcli.report.html.pages.oddities import oddities
from gomcli.report.terminal.words import member_totals, term_labels
from gomcli.results.arrays import RunArrays
from gomcli.results.run import Run
from gomcli.results.summary import totals


def run_page(run: Run) -> Page:
    summary, runs = run.summary, {run.name: run}
    terms_usd = summary["terms_usd"]
    traded_usd = terms_usd["energy_trade"] + terms_usd["reserve_sales"]
    amount = f"a net {words.about(abs(traded_usd), money_decimals(summary))}"
    trade = (
        "trade in energy and reserves"
        if round(terms_usd["reserve_sales"], money_decimals(summary))
        else "trade"
    )
    outcome = f"{trade} {'earns' if traded_usd >= 0 else 'costs'} {amount}"
    if not run.system["markets"]:
        served_mwh = summary["load_mwh"] - summary["shortfall"]["unserved"]["mwh"]
        outcome = f"the system serves {words.energy(served_mwh)} of load"
        if run.system["plants"]:
            outcome = f"the plants generate {words.energy(summary['hydro_mwh'])}"
    subject, scope = subject_and_scope(runs)
    return Page(
        kind=f"Run {words.quoted(run.name)}",
        subject=subject,
        scope=scope,
        synthetic=summary["synthetic"],
        headline=f"Over {words.duration(summary['hours'])}, {outcome}",
        answer=[
            Cards(list(_cards(summary, bool(run.system["plants"])))),
            *cautions(runs),
            *_sentences(summary, bool(run.system["pump"])),
        ],
        sections=[
            basis(runs),
            *section("Money", _money(summary)),
            *operation(RunArrays(run)),
            runs_section(runs),
        ],
    )


def operation(saved: RunArrays, *introduction: Block) -> list[Section]:
    figures = totals(saved)  # an older summary lacks some
    tables = partial(total_tables, figures, money_decimals(saved.run.summary))
    on_grid, on_river = ("zones", "lines"), ("spills",)
    others = [name for name in member_totals(figures) if name not in on_grid + on_river]
    plants: list[Block] = [river(saved), plant_table(saved)] if saved.inputs.plants else []
    return [
        *section("The system", [*introduction, *plants, *input_tables(saved)]),
        *section("Water", [*reservoir_charts(saved), *release_charts(saved), *tables(on_river)]),
        *section("Dispatch", [*dispatch_charts(saved), *tables(others), *oddities(saved)]),
        *section("Zones and lines", [*tables(on_grid), *grid_charts(saved)]),
        *section("Reserves", reserve_charts(saved)),
        *section("Trade and spill" if plants else "Trade", trade_and_spill_charts(saved)),
        *section("Uncertainty", rolling_charts(saved)),
    ]


def _cards(summary: dict[str, Any], has_plants: bool) -> Iterator[Card]:
    def of_load(mwh: float) -> str:
        return f"{words.percent(mwh / summary['load_mwh'])} of the load" if summary["load_mwh"] > 0 else ""

    decimals = money_decimals(summary)
    if summary["gap_usd"] is None:
        gap = words.within(summary["rolling"]["largest_window_gap_usd"], decimals)
        certainty = f"what happened, with each day's plan within {gap} of its best"
    else:
        certainty = words.solver_error(summary["gap_usd"], decimals)
    yield Card("Objective", words.about(summary["objective_usd"], decimals), certainty)
    if has_plants:
        yield Card("Hydro generation", words.energy(summary["hydro_mwh"]), of_load(summary["hydro_mwh"]))
    if summary["wind_capacity_mw"]:
        curtailed_mwh = summary.get("curtailed_mwh", 0.0)
        lost = f"after {words.energy(curtailed_mwh)} curtailed" if summary.get("curtailed_hours") else ""
        wind_mwh = summary["wind_mwh"] - curtailed_mwh
        yield Card(
            "Wind generation", words.energy(wind_mwh), ", ".join(filter(None, (of_load(wind_mwh), lost)))
        )
    if summary["pump_mw"]:
        hours = f"in {summary['pump_hours']:,} of {words.count(summary['hours'], 'hour')}"
        starts = f", with {words.count(summary['pump_starts'], 'start')}" if "pump_starts" in summary else ""
        yield Card("Used for pumping", words.energy(summary["pump_mwh"]), hours + starts)


def _sentences(summary: dict[str, Any], has_pump: bool) -> Iterator[Text]:
    terms_usd = {
        label.lower(): summary["terms_usd"][term] for term, label in term_labels(summary["terms_usd"]).items()
    }
    if terms := words.signed_list(terms_usd, "adds", "takes off", "for", money_decimals(summary)):
        yield Text(
            f"The objective {terms}. It leaves out what customers pay and "
            "what the system cost to build, so it is a yardstick for comparing runs and not a profit."
        )
    if has_pump or summary["wind_capacity_mw"]:
        yield Text(
            "One run cannot say whether a pump pays or what the wind costs, because each is a difference "
            "between two runs. gom assess makes those runs, and reports them together."
        )


def _money(summary: dict[str, Any]) -> Iterator[Chart]:
    terms_usd, decimals = summary["terms_usd"], money_decimals(summary)
    if any(round(value_usd, decimals) for value_usd in terms_usd.values()):
        steps = [(label, terms_usd[term]) for term, label in term_labels(terms_usd).items()]
        stored = round(terms_usd["storage_value"], decimals)
        caption = (
            "Storage value prices what is left in store above or below the plan at the end." if stored else ""
        )
        yield Chart(
            "The objective by term",
            caption,
            [("", waterfall([*steps, ("Objective", None)], decimals=decimals))],
        )
