"""The tables of a sweep or a study as text: titles, headings and formatted cells."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gomcli.config.studies.design import LABEL
from gomcli.economics.precision import fine_decimals
from gomcli.economics.studies.folder import SavedStudy

Row = Mapping[str, Any]
Columns = dict[str, Callable[[Row], str]]

INTERVALS = (
    "+/- is the larger side of an interval: proven by the solver's bounds, "
    "or, where marked ~, 95% and sampled from the days."
)


@dataclass(frozen=True)
class TextTable:
    name: str  # of the saved table that it shows
    title: str
    headings: list[str]
    rows: list[list[str]]


def number(value: float | None, decimals: int = 0, per: float = 1) -> str:
    return "n/a" if value is None else f"{value / per:z,.{decimals}f}"


def percent(share: float | None) -> str:
    return "none" if share is None else f"{share:z,.2%}"


def margin(row: Row, key: str, low: str, high: str, decimals: int, per: float) -> str:
    """The larger side of the interval around `row[key]`, marked if it is sampled."""
    if row[low] is None or row[high] is None:
        return "n/a"
    last_digits = max(row[high] - row[key], row[key] - row[low]) / per * 10**decimals
    mark = "~" if row["interval_kind"] == "sampled" else ""
    # Rounded up, so that it stays a bound, but not for a float's last bits.
    return mark + number(math.ceil(last_digits - 1e-6), decimals, 10**decimals)


def _amount(key: str, decimals: int = 0, per: float = 1) -> Callable[[Row], str]:
    return lambda row: number(row[key], decimals, per)


def money(key: str) -> Callable[[Row], str]:
    return lambda row: number(row[key], row["decimals"])


def money_margin(key: str, low: str, high: str) -> Callable[[Row], str]:
    return lambda row: margin(row, key, low, high, row["decimals"], 1)


def _large(key: str) -> Callable[[Row], str]:
    return lambda row: number(row[key], *row["large"])


def _per_mwh(key: str) -> Callable[[Row], str]:
    return lambda row: number(row[key], fine_decimals(row["usd_per_mwh"] or 0))


def _per_mwh_margin(row: Row) -> str:
    decimals = fine_decimals(row["usd_per_mwh"] or 0) + 1
    return margin(row, "usd_per_mwh", "low_usd_per_mwh", "high_usd_per_mwh", decimals, 1)


def _part(key: str) -> Callable[[Row], str]:
    return lambda row: (
        f"{row[key] / row['total_usd']:z,.0%}" if round(row["total_usd"], row["decimals"]) > 0 else "n/a"
    )


_CASE: Columns = {"Case": lambda row: str(row["case"])}
_PUMP: Columns = {"Pump\nMW": lambda row: f"{row['pump_mw']:g}"}
_BENEFIT: Columns = {
    "Benefit\n$": money("total_usd"),
    "+/-": money_margin("total_usd", "low_usd", "high_usd"),
    "Cash part\n$": money("cash_usd"),
}
_SPLIT: Columns = {
    "Energy\nshift": _part("energy_shift_usd"),
    "AGC": _part("agc_capacity_usd"),
    "Non-AGC": _part("non_agc_capacity_usd"),
    "Shortfall": _part("shortfall_usd"),
}
_COST: Columns = {
    "Cost\n$": money("total_usd"),
    "Cost\n$/MWh": _per_mwh("usd_per_mwh"),
    "+/-": _per_mwh_margin,
    "Cash\n$/MWh": _per_mwh("cash_usd_per_mwh"),
}
PRICE_EFFECT_KEY = "real_time_price_effect_usd"
_PRICE_EFFECT: Columns = {"Price effect\n$": money(PRICE_EFFECT_KEY)}
_SIZE_BENEFIT: Columns = {
    "Benefit\n$ a year": money("annual_benefit_usd"),
    "+/-": money_margin("annual_benefit_usd", "annual_low_usd", "annual_high_usd"),
    "Marginal\n$/MW-year": _amount("marginal_usd_per_mw_year"),
    "Capital\n$ million": _large("direct_capital_usd"),
    "Cost /\nbenefit": _amount("cost_benefit_ratio", 2),
}
FINANCE: Columns = {
    "Cash\n$ a year": money("annual_cash_usd"),
    "NPV\n$ million": _large("npv_usd"),
    "+/-": lambda row: margin(row, "npv_usd", "npv_low_usd", "npv_high_usd", *row["large"]),
    "IRR": lambda row: percent(row["irr"]),
    "Payback\nyears": _amount("payback_years", 1),
}
_TRADE: Columns = {
    "Net export\nGWh": _amount("net_export_mwh", 1, 1e3),
    "Pump's effect\nGWh": lambda row: number(row["pump_change_mwh"], 1, 1e3) if row["pump_mw"] else "",
}
_SPILL: Columns = {
    "Spill\nhm3": _amount("spill_hm3", 1),
    "Pump's effect\nhm3": lambda row: number(row["pump_change_hm3"], 1) if row["pump_mw"] else "",
}
_VIEWS: dict[str, list[tuple[str, str, Columns]]] = {
    "sweep": [
        ("sizes", "Benefit and direct capital cost of each size", _PUMP | _SIZE_BENEFIT),
        ("sizes", "Finance of each size", _PUMP | FINANCE),
    ],
    "study": [
        ("sizing", "Benefit and direct capital cost of each size", _CASE | _PUMP | _SIZE_BENEFIT),
        ("pump_benefit", "Pump benefit over the runs' period", _CASE | _PUMP | _BENEFIT),
        ("pump_benefit", "Split of the pump benefit", _CASE | _PUMP | _SPLIT),
        ("reserve_cost", "Reserve cost of wind (Case 1 - Case 2)", _PUMP | _COST),
        ("load_uncertainty_cost", "Load-uncertainty cost (Case 2 - Case 3)", _PUMP | _COST),
        ("scheduling_cost", "Scheduling cost of wind (Case 3 - Case 4)", _PUMP | _COST | _PRICE_EFFECT),
        ("integration_cost", "Integration cost of wind (reserve + scheduling)", _PUMP | _COST),
        ("net_trade", "Net trade", _CASE | _PUMP | _TRADE),
        ("spill", "Spill", _CASE | _PUMP | _SPILL),
        ("finance", "Finance", _CASE | _PUMP | FINANCE),
    ],
}


def text_tables(saved: SavedStudy) -> Iterator[TextTable]:
    """Those that have rows, or that wait for some."""
    for name, title, columns in _VIEWS[saved.kind]:
        rows = saved.document[name]
        if rows or saved.document.get("missing_rows", {}).get(name):
            yield text_table(
                saved.document, name, title, _setting_columns(saved.document, rows) | columns, rows
            )


def run_table(document: Row, rows: Sequence[Row], title: str, last_key: str) -> TextTable:
    last: Columns = {last_key.capitalize(): lambda row: row[last_key]}
    return text_table(document, "runs", title, _setting_columns(document, rows) | _CASE | _PUMP | last, rows)


def text_table(document: Row, name: str, title: str, columns: Columns, rows: Sequence[Row]) -> TextTable:
    """Money has the decimals that suit the system, and large amounts a unit that suits the investment."""
    unit, *large = large_unit(min((row.get("capital_usd", math.inf) for row in rows), default=0))
    scales = {"decimals": document.get("money_decimals", 0), "large": large}
    cells = [[show({**row, **scales}) for show in columns.values()] for row in rows]
    return TextTable(name, title, [heading.replace("$ million", unit) for heading in columns], cells)


def large_unit(capital_usd: float) -> tuple[str, int, float]:
    """Its name, its decimals and its size."""
    return ("$ million", 2, 1e6) if capital_usd >= 1e7 else ("$", 0, 1)


def setting_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "-" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)


def _setting_columns(document: Row, rows: Sequence[Row]) -> Columns:
    """The wind, the water year, and each other axis on which some row differs from the study's first run."""
    columns: Columns = {}
    for axis in document.get("axes", ()):
        if axis == "wind_penetration":
            columns["Wind"] = lambda row: f"{row['wind_penetration']:g}%"
        elif axis == "water_year":
            if any(row.get("water_years") or row.get(axis) for row in rows):
                columns["Year"] = _water_years
        elif axis == LABEL or any(row[axis] != document["runs"][0][axis] for row in rows):
            columns[axis.replace(".", ".\n")] = setting_column(axis)
    return columns


def setting_column(axis: str) -> Callable[[Row], str]:
    return lambda row: setting_text(row[axis])


def _water_years(row: Row) -> str:
    return setting_text(row.get("water_years") or row.get("water_year")).replace("%, ", "%,\n")
