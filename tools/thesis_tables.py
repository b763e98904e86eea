"""Rewrites the tables of docs/thesis-results.md from the folders of the two thesis studies."""

import argparse
import re
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import yaml

from gomcli.economics.studies.folder import load_study
from gomcli.errors import GomError
from gomcli.report.terminal.study_text import margin, number, percent

HERE = Path(__file__).parent
PAGE = HERE.parent / "docs" / "thesis-results.md"
THESIS = yaml.safe_load((HERE / "thesis_published.yaml").read_text())
WINDS, YEARS = (10, 20, 30, 40), ("dry", "normal", "wet")
USUAL = {"label": None, "water_year": "normal", "case": 2, "pump_share": 0}
USUAL |= {"reserves.charge": "requirement", "short_term.load_error": True}
PUMP, PLANTS = {"pump_share": 0.15}, {"reserves.charge": "plants"}
NOT_RUN = "not run"

Row = dict[str, Any]
Lines = Iterator[list[str]]  # the headings, and then the rows


class Results:
    def __init__(self, *studies: Row) -> None:
        self.studies = studies

    def find(self, table: str, wind: int, **columns: Any) -> Row | None:
        """A labelled row is found by its label, whatever settings that stands for."""
        wanted = {"wind_penetration": wind, "pump_share": 0} | ({} if "label" in columns else USUAL) | columns
        rows = (row for study in self.studies for row in study.get(table, ()))
        return next((row for row in rows if all(_cell(row, key) == wanted[key] for key in wanted)), None)

    def by_wind(self, name: str, show: Callable[[Row], str], table: str, **columns: Any) -> list[str]:
        """An experiment is left blank at the winds that it does not try."""
        rows, label = [self.find(table, wind, **columns) for wind in WINDS], columns.get("label")
        lacking = [NOT_RUN if not label or self.find("runs", wind, label=label) else "" for wind in WINDS]
        return [name, *(show(row) if row else text for row, text in zip(rows, lacking, strict=True))]


def _cell(row: Row, key: str) -> Any:
    if key == "pump_share" and row.get(key) is None:  # the thesis's wind is 100 MW for each percent
        return round(row["pump_mw"] / (100 * row["wind_penetration"]), 9)
    return row.get(key, USUAL.get(key))


def amount(key: str, row: Row | None, decimals: int = 2, per: float = 1) -> str:
    return number(row[key], decimals, per) if row else NOT_RUN


def bounded(key: str, low: str, high: str, row: Row | None, per: float = 1) -> str:
    return f"{amount(key, row, per=per)} ± {margin(row, key, low, high, 2, per)}" if row else NOT_RUN


cost = partial(bounded, "usd_per_mwh", "low_usd_per_mwh", "high_usd_per_mwh")
benefit = partial(bounded, "total_usd", "low_usd", "high_usd", per=1e6)
cash = partial(amount, "cash_usd", per=1e6)
npv = partial(bounded, "npv_usd", "npv_low_usd", "npv_high_usd", per=1e6)


def split(row: Row | None) -> str:
    if not row or row["total_usd"] < 1:
        return "n/a" if row else NOT_RUN
    parts = ("energy_shift_usd", "agc_capacity_usd", "non_agc_capacity_usd")
    return " / ".join(number(100 * row[part] / row["total_usd"]) for part in parts)


def penalties(row: Row) -> str:
    return f"{100 * row['shortfall_usd'] / row['total_usd']:.1f}%"


def heading(unit: str) -> list[str]:
    return [unit, *(f"{wind}% wind" for wind in WINDS)]


def published(name: str, figures: list[float], decimals: int = 2) -> list[str]:
    return [f"*{name}*", *(f"*{figure:,.{decimals}f}*" for figure in figures)]


def headline(results: Results) -> Lines:
    yield ["Normal year, 20% wind", "Thesis", "Ours", "Cause, as tested"]
    figures = {
        "reserve_cost": ("Reserve cost, $/MWh of wind", THESIS["reserve_cost_usd_per_mwh"]["without"], cost),
        "scheduling_cost": ("Scheduling cost, $/MWh", THESIS["scheduling_cost_usd_per_mwh"]["without"], cost),
        "pump_benefit": ("300 MW pump, $ million a year", THESIS["benefit_million_usd"]["normal"], benefit),
        "finance": ("Its NPV, $ million", THESIS["finance"]["npv_million_usd"], npv),
    }
    for table, (name, thesis, show) in figures.items():
        row = results.find(table, 20, **(PUMP if show is not cost else {}))
        yield [name, f"{thesis[WINDS.index(20)]:.2f}", show(row), THESIS["tested_cause"][table]]


def coverage(results: Results) -> Lines:
    yield ["Study", "Long-term years solved", "Rolling years solved"]
    for study in results.studies:
        line = [f"`{study['name']}`"]
        for cases in ((1, 2), (3, 4)):
            done = {
                run["folder"]: run["status"] == "finished" for run in study["runs"] if run["case"] in cases
            }
            line.append(f"{sum(done.values())} of {len(done)}")
        yield line


def reserve_cost(results: Results) -> Lines:
    line, thesis = partial(results.by_wind, table="reserve_cost"), THESIS["reserve_cost_usd_per_mwh"]
    yield heading("$/MWh of wind")
    yield published("Thesis", thesis["without"])
    yield line("Ours", cost)
    yield line("Its cash part", partial(amount, "cash_usd_per_mwh"))
    yield line("Reserve prices 1.5 times ours", cost, label="dearer reserves")
    yield line("An hour's water behind reserves", cost, label="backed reserves")
    yield from (line(f"{year.title()} year", cost, water_year=year) for year in ("dry", "wet"))
    yield line("With the pump", cost, **PUMP)
    yield published("Thesis, with the pump", thesis["with"])


def pump_steps(results: Results) -> Lines:
    yield ["$ million a year", "Benefit", "Cash part", "Split (%)"]
    steps: dict[str, Row] = {
        "Ours": {},
        "1. No caps on reserve sales": {"label": "no caps"},
        "2. And reserve prices 1.5 times ours": {"label": "no caps and dearer reserves"},
        "3. And the pump's reserves uncharged": {"label": "all three"},
        "Step 3 alone": PLANTS,
    }
    for name, columns in steps.items():
        row = results.find("pump_benefit", 20, **PUMP, **columns)
        yield [name, benefit(row), cash(row), split(row)]
    thesis_split = " / ".join(map(str, THESIS["split_percent"]))
    yield [*published("Thesis", [THESIS["benefit_million_usd"]["normal"][1]]), "", f"*{thesis_split}*"]


def pump_benefit(results: Results) -> Lines:
    line = partial(results.by_wind, table="pump_benefit", **PUMP)
    yield heading("$ million a year")
    for year in YEARS:
        yield line(f"{year.title()} year", benefit, water_year=year)
        yield published("Thesis", THESIS["benefit_million_usd"][year])
    yield line("Normal year, Case 4", benefit, case=4)
    yield line("Normal year, reserves uncharged", benefit, **PLANTS)
    yield line("Its cash part", cash, **PLANTS)
    yield results.by_wind("NPV over all water years", npv, "finance", **PUMP)
    yield published("Thesis", THESIS["finance"]["npv_million_usd"], 1)


def sizes(results: Results) -> Lines:
    thesis = THESIS["benefit_million_usd_by_mw"]
    rows = [results.find("sizing", 20, pump_share=mw / 2000) for mw in thesis]
    yield ["Normal year, 20% wind", *(f"{mw:,} MW" for mw in thesis)]
    yearly = partial(bounded, "annual_benefit_usd", "annual_low_usd", "annual_high_usd", per=1e6)
    yield ["$ million a year", *map(yearly, rows)]
    yield published("Thesis", list(thesis.values()), 1)
    yield ["Our IRR", *(percent(row["irr"]) if row else NOT_RUN for row in rows)]


def scheduling_cost(results: Results) -> Lines:
    line, thesis = partial(results.by_wind, table="scheduling_cost"), THESIS["scheduling_cost_usd_per_mwh"]
    yield heading("$/MWh of wind")
    yield published("Thesis", thesis["without"])
    yield line("Ours", cost)
    yield line("Penalties' share of it", penalties)
    yield line("Without guard scenarios", cost, label="no guards")
    yield line("Penalties' share of that", penalties, label="no guards")
    yield line("Wind scenarios from the forecast", cost, label="forecast wind")
    yield line("A single real-time price", cost, label="single price")
    yield from (line(f"{year.title()} year", cost, water_year=year) for year in ("dry", "wet"))
    yield line("Dry year, firmer steering", cost, label="firmer steering")
    yield line("With the pump", cost, **PUMP)
    yield published("Thesis, with the pump", thesis["with"])
    yield line("Without load error", cost, **{"short_term.load_error": False})
    yield published("Thesis, without load error", thesis["no_load_error"])
    yield results.by_wind("Plus the reserve cost", cost, "integration_cost")
    yield published("Thesis, plus the reserve cost", THESIS["integration_cost_usd_per_mwh"])


def net_export(results: Results) -> Lines:
    yield heading("GWh")
    for year in YEARS:
        show = partial(amount, "net_export_mwh", decimals=0, per=1e3)
        yield results.by_wind(f"{year.title()} year", show, "net_trade", water_year=year)
        yield published("Thesis", THESIS["net_export_gwh"][year], 0)


TABLES = (headline, coverage, reserve_cost, pump_steps, pump_benefit, sizes, scheduling_cost, net_export)


def rewritten(page: str, results: Results) -> str:
    for table in TABLES:
        headings, *rows = table(results)
        rule = [
            "---" if not index or name.startswith("Cause") else "--:" for index, name in enumerate(headings)
        ]
        lines = "".join(f"| {' | '.join(row)} |\n" for row in (headings, rule, *rows))
        start, end = f"<!-- {table.__name__} -->\n", "<!-- end -->"
        page, count = re.subn(f"{start}(?:\\|.*\n|\n)*{end}", f"{start}\n{lines}\n{end}", page)
        if count != 1:
            raise GomError(f"The page needs one {start.strip()}, with only a table between it and {end}.")
    return page


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="+", help="the studies' folders")
    try:
        found = Results(*(load_study(folder).document for folder in parser.parse_args().studies))
        PAGE.write_text(rewritten(PAGE.read_text(encoding="utf-8"), found), encoding="utf-8")
    except (GomError, OSError) as error:
        sys.exit(f"Error: {error}")
