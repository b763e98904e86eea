"""Rewrite the tables of thesis-results.md from the folder of `gom study configs/thesis.yaml`."""

import argparse
import math
import re
import sys
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any

import yaml

from gomcli.config.studies.finance import Finance
from gomcli.economics.investment.cash_flow import appraise
from gomcli.economics.studies.folder import load_study
from gomcli.errors import GomError
from gomcli.report.terminal.study_text import margin, number, percent

HERE = Path(__file__).parent
THESIS = yaml.safe_load((HERE / "thesis_published.yaml").read_text())
WINDS, YEARS, PUMPS = (10, 20, 30, 40), ("dry", "normal", "wet"), {"without": 0, "with": 0.15}
USUAL = {"water_year": "normal", "case": 2, "reserves.charge": "requirement", "short_term.load_error": True}
PLANTS, NO_LOAD_ERROR = {"reserves.charge": "plants"}, {"short_term.load_error": False}
FITTED_ESCALATION = 0.023
NOT_RUN = "not run"

Row = dict[str, Any]
Lines = Iterator[list[str]]  # the headings, and then the rows


def find(study: Row, table: str, wind: int, **columns: Any) -> Row | None:
    wanted = USUAL | {"wind_penetration": wind} | columns
    rows = (row for row in study[table] if row.get("status", "finished") == "finished")
    return next(
        (row for row in rows if all(row.get(key, USUAL.get(key)) == wanted[key] for key in wanted)), None
    )


def amount(row: Row | None, key: str, decimals: int = 2, per: float = 1e6) -> str:
    return number(row[key], decimals, per) if row else NOT_RUN


def bounded(row: Row | None, key: str, low: str, high: str, per: float = 1) -> str:
    return f"{amount(row, key, 2, per)} ± {margin(row, key, low, high, 2, per)}" if row else NOT_RUN


def cost(row: Row | None) -> str:
    return bounded(row, "usd_per_mwh", "low_usd_per_mwh", "high_usd_per_mwh")


def benefit(row: Row | None) -> str:
    return bounded(row, "total_usd", "low_usd", "high_usd", 1e6)


def split(row: Row | None) -> str:
    if not row or row["total_usd"] < 1:
        return "n/a" if row else NOT_RUN
    parts = ("energy_shift_usd", "agc_capacity_usd", "non_agc_capacity_usd")
    return " / ".join(number(100 * row[part] / row["total_usd"]) for part in parts)


def published(figures: list[float], wind: int, stated: bool = True) -> str:
    return f"{figures[WINDS.index(wind)]:.2f}" if stated else ""


def coverage(study: Row) -> Lines:
    yield ["Runs", "In the study", "Finished", "Hours in each"]
    for label, cases in {"Long-term": (1, 2), "Short-term": (3, 4)}.items():
        hours = {run["folder"]: run["hours"] for run in study["runs"] if run["case"] in cases}
        done = [each for each in hours.values() if each]
        yield [label, str(len(hours)), str(len(done)), " or ".join(map(number, sorted(set(done))))]


def long_term_runs(study: Row) -> Lines:
    yield [
        "Wind",
        "Year",
        "Case 1",
        "Case 2",
        "Case 1, pump",
        "Case 2, pump",
        "Largest gap ($)",
        "Short hours",
    ]
    for wind, year in product(WINDS, YEARS):
        runs = [
            find(study, "runs", wind, water_year=year, case=case, pump_share=share)
            for share, case in product(PUMPS.values(), (1, 2))
        ]
        worst = (
            max((run[key] for run in runs if run), default=None) for key in ("gap_usd", "shortfall_hours")
        )
        yield [
            f"{wind}%",
            year,
            *(amount(run, "objective_usd") for run in runs),
            *(number(each and math.ceil(each)) for each in worst),
        ]


def reserve_cost(study: Row) -> Lines:
    yield ["Wind", "Year", "No pump", "Cash part", "Thesis", "Pump", "Cash part", "Thesis"]
    for wind, year in product(WINDS, YEARS):
        line = [f"{wind}%", year]
        for pump, share in PUMPS.items():
            row = find(study, "reserve_cost", wind, water_year=year, pump_share=share)
            thesis = published(THESIS["reserve_cost_usd_per_mwh"][pump], wind, year == "normal")
            line += [cost(row), amount(row, "cash_usd_per_mwh", per=1), thesis]
        yield line


def pump_benefit(study: Row) -> Lines:
    yield ["Wind", "Year", "Benefit", "Thesis", "Split (%)", "Thesis"]
    for wind, year in product(WINDS, YEARS):
        row = find(study, "pump_benefit", wind, water_year=year, pump_share=PUMPS["with"])
        thesis_usd = published(THESIS["benefit_million_usd"][year], wind)
        thesis_split = " / ".join(map(str, THESIS["split_percent"][year][WINDS.index(wind)]))
        yield [f"{wind}%", year, benefit(row), thesis_usd, split(row), thesis_split]


def reserve_charge(study: Row) -> Lines:
    yield ["Wind", "Benefit", "Cash part", "Thesis", "Split (%)", "Reserve cost with pump", "Thesis"]
    for wind in WINDS:
        row = find(study, "pump_benefit", wind, pump_share=PUMPS["with"], **PLANTS)
        yield [
            *(f"{wind}%", benefit(row), amount(row, "cash_usd")),
            *(published(THESIS["benefit_million_usd"]["normal"], wind), split(row)),
            cost(find(study, "reserve_cost", wind, pump_share=PUMPS["with"], **PLANTS)),
            published(THESIS["reserve_cost_usd_per_mwh"]["with"], wind),
        ]


def sizes(study: Row) -> Lines:
    yield ["Pump (MW)", "Benefit", "Thesis", "Thesis's capital", "Ratio", "Thesis", "NPV", "IRR"]
    for pump_mw, (thesis_million, capital_million, thesis_ratio) in THESIS["sizes_by_mw"].items():
        row = find(study, "sizing", 20, pump_mw=pump_mw)
        ratio = row and {"ratio": row["cost_benefit_ratio"] and capital_million / row["annual_benefit_usd"]}
        yield [
            *(str(pump_mw), bounded(row, "annual_benefit_usd", "annual_low_usd", "annual_high_usd", 1e6)),
            *(f"{thesis_million:.1f}", f"{capital_million:,.1f}", amount(ratio, "ratio", per=1e-6)),
            *(f"{thesis_ratio:.2f}", amount(row, "npv_usd", 1), percent(row["irr"]) if row else NOT_RUN),
        ]


def scheduling_cost(study: Row) -> Lines:
    yield ["Setting", "Wind", "Cost", "95% interval", "Price effect", "Thesis"]
    thesis = THESIS["scheduling_cost_usd_per_mwh"]
    settings: list[tuple[str, Row, list[float]]] = [
        ("normal year", {}, thesis["without"]),
        ("normal year, pump", {"pump_share": PUMPS["with"]}, thesis["with"]),
        ("normal year, no load error", NO_LOAD_ERROR, thesis["no_load_error"]),
        *((f"{year} year", {"water_year": year}, []) for year in ("dry", "wet")),
    ]
    for (label, columns, figures), wind in product(settings, WINDS):
        row = find(study, "scheduling_cost", wind, **{"pump_share": 0} | columns)
        found = [NOT_RUN, "", ""]
        if row:
            low, high = (amount(row, f"{end}_usd_per_mwh", per=1) for end in ("low", "high"))
            effect = amount(row, "real_time_price_effect_usd", per=row["wind_mwh"])
            found = [amount(row, "usd_per_mwh", per=1), f"{low} to {high}", effect]
        if row or not columns or wind == 20:
            yield [label, f"{wind}%", *found, published(figures, wind, bool(figures))]


def integration_cost(study: Row) -> Lines:
    yield ["Wind", "No pump", "Thesis", "Pump", "Thesis"]
    for wind in WINDS:
        line = [f"{wind}%"]
        for pump, share in PUMPS.items():
            thesis = published(THESIS["integration_cost_usd_per_mwh"][pump], wind)
            line += [cost(find(study, "integration_cost", wind, pump_share=share)), thesis]
        yield line


def trade_and_spill(study: Row) -> Lines:
    yield ["Wind", "Year", "Export", "Thesis", "Export, pump", "Thesis", "Spill", "Pump's change", "Thesis"]
    for wind, year in product(WINDS, YEARS):
        line, spills = [f"{wind}%", year], []
        for share, gwh in zip(PUMPS.values(), THESIS["net_export_gwh"][year][WINDS.index(wind)], strict=True):
            trade = find(study, "net_trade", wind, water_year=year, pump_share=share)
            line += [amount(trade, "net_export_mwh", 0, 1e3), f"{gwh:,}"]
            spills.append(find(study, "spill", wind, water_year=year, pump_share=share))
        line += [amount(spills[0], "spill_hm3", 0, 1), amount(spills[1], "pump_change_hm3", 0, 1)]
        yield [*line, f"{THESIS['spill_change_percent'][year]:+.1f}%"]


def finance(study: Row) -> Lines:
    yield ["Wind", "Cash benefit", "NPV", "Thesis", "IRR", "IRR, escalated", "Thesis", "Payback", "Thesis"]
    escalated = Finance.model_validate(study["assumptions"] | {"escalation": FITTED_ESCALATION})
    for level, wind in enumerate(WINDS):
        row = find(study, "finance", wind, pump_share=PUMPS["with"])
        npv, irr, payback = (figures[level] for figures in THESIS["finance"].values())
        irrs = row and (row["irr"], appraise(row["annual_cash_usd"], row["pump_mw"], escalated).irr)
        yield [
            *(f"{wind}%", amount(row, "annual_cash_usd")),
            *(bounded(row, "npv_usd", "npv_low_usd", "npv_high_usd", 1e6), f"{npv:.1f}"),
            *(map(percent, irrs) if irrs else (NOT_RUN, NOT_RUN)),
            *(f"{irr:.1f}%", amount(row, "payback_years", 1, 1), f"{payback:.1f}"),
        ]


TABLES = (
    *(coverage, long_term_runs, reserve_cost, pump_benefit, reserve_charge, sizes),
    *(scheduling_cost, integration_cost, trade_and_spill, finance),
)


def rewritten(page: str, study: Row) -> str:
    for table in TABLES:
        headings, *rows = table(study)
        lines = "".join(f"| {' | '.join(row)} |\n" for row in (headings, ["--:"] * len(headings), *rows))
        start, end = f"<!-- {table.__name__} -->\n", "<!-- end -->"
        page, count = re.subn(f"{start}(?:\\|.*\n|\n)*{end}", f"{start}\n{lines}\n{end}", page)
        if count != 1:
            raise GomError(f"The page needs one {start.strip()}, with only a table between it and {end}.")
    return page


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", help="the study's folder")
    parser.add_argument("--page", type=Path, default=HERE / "thesis-results.md", help="the page to rewrite")
    arguments = parser.parse_args()
    try:
        text = rewritten(arguments.page.read_text(encoding="utf-8"), load_study(arguments.study).document)
    except (GomError, OSError) as error:
        sys.exit(f"Error: {error}")
    arguments.page.write_text(text, encoding="utf-8")
