"""The page of one run."""

from collections.abc import Iterator
from typing import Any

from gomcli.economics.precision import money_decimals
from gomcli.report.html import words
from gomcli.report.html.charts.dispatch import dispatch_charts, trade_and_spill_charts
from gomcli.report.html.charts.reserves import reserve_charts
from gomcli.report.html.charts.reservoirs import reservoir_charts
from gomcli.report.html.charts.river import plant_table, river
from gomcli.report.html.charts.uncertainty import rolling_charts
from gomcli.report.html.drawing.money_plots import waterfall
from gomcli.report.html.page import Block, Card, Cards, Chart, Page, Section, Text, section
from gomcli.report.html.pages.basis import basis, cautions, runs_section, subject_and_scope
from gomcli.report.terminal.words import term_labels
from gomcli.results.arrays import RunArrays
from gomcli.results.run import Run


def run_page(run: Run) -> Page:
    summary, runs = run.summary, {run.name: run}
    terms_usd = summary["terms_usd"]
    traded_usd = terms_usd["energy_trade"] + terms_usd["reserve_sales"]
    amount = f"a net {words.about(abs(traded_usd))}"
    trade = "trade in energy and reserves" if round(terms_usd["reserve_sales"]) else "trade"
    outcome = f"{trade} {'earns' if traded_usd >= 0 else 'costs'} {amount}"
    if not run.system["markets"]:
        outcome = f"the plants generate {words.energy(summary['hydro_mwh'])}"
    subject, scope = subject_and_scope(runs)
    return Page(
        kind=f"Run {words.quoted(run.name)}",
        subject=subject,
        scope=scope,
        synthetic=summary["synthetic"],
        headline=f"Over {words.duration(summary['hours'])}, {outcome}",
        answer=[Cards(list(_cards(summary))), *cautions(runs), *_sentences(summary)],
        sections=[
            basis(runs),
            *section("Money", _money(summary)),
            *operation(RunArrays(run)),
            runs_section(runs),
        ],
    )


def operation(saved: RunArrays, *introduction: Block) -> list[Section]:
    return [
        *section("The system", [*introduction, river(saved), plant_table(saved)]),
        *section("Reservoirs", reservoir_charts(saved)),
        *section("Dispatch", dispatch_charts(saved)),
        *section("Reserves", reserve_charts(saved)),
        *section("Trade and spill", trade_and_spill_charts(saved)),
        *section("Uncertainty", rolling_charts(saved)),
    ]


def _cards(summary: dict[str, Any]) -> Iterator[Card]:
    def of_load(mwh: float) -> str:
        return f"{words.percent(mwh / summary['load_mwh'])} of the load" if summary["load_mwh"] > 0 else ""

    decimals = money_decimals(summary)
    if summary["gap_usd"] is None:
        gap = words.within(summary["rolling"]["largest_window_gap_usd"], decimals)
        certainty = f"what happened, with each day's plan within {gap} of its best"
    else:
        certainty = words.solver_error(summary["gap_usd"], decimals)
    yield Card("Objective", words.about(summary["objective_usd"], decimals), certainty)
    yield Card("Hydro generation", words.energy(summary["hydro_mwh"]), of_load(summary["hydro_mwh"]))
    if summary["wind_capacity_mw"]:
        yield Card("Wind generation", words.energy(summary["wind_mwh"]), of_load(summary["wind_mwh"]))
    if summary["pump_mw"]:
        hours = f"in {summary['pump_hours']:,} of {words.count(summary['hours'], 'hour')}"
        yield Card("Used for pumping", words.energy(summary["pump_mwh"]), hours)


def _sentences(summary: dict[str, Any]) -> Iterator[Text]:
    terms_usd = {
        label.lower(): summary["terms_usd"][term] for term, label in term_labels(summary["terms_usd"]).items()
    }
    if terms := words.signed_list(terms_usd, "adds", "takes off", "for", money_decimals(summary)):
        yield Text(
            f"The objective {terms}. It leaves out what customers pay and "
            "what the plants cost, so it is a yardstick for comparing runs and not a profit."
        )
    other = "without it" if summary["pump_mw"] else "with one"
    yield Text(
        "One run cannot say whether a pump pays or what the wind costs, because each is a difference between "
        f"two runs. For the pump, report this run together with the same scenario {other}."
    )


def _money(summary: dict[str, Any]) -> Iterator[Chart]:
    terms_usd, decimals = summary["terms_usd"], money_decimals(summary)
    if any(round(value_usd, decimals) for value_usd in terms_usd.values()):
        steps = [(label, terms_usd[term]) for term, label in term_labels(terms_usd).items()]
        caption = "Storage value prices the water left above or below the plan at the end."
        yield Chart(
            "The objective by term",
            caption,
            [("", waterfall([*steps, ("Objective", None)], decimals=decimals))],
        )
