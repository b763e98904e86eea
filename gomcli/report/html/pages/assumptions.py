"""What the runs took for granted, in words."""

from collections.abc import Iterable
from typing import Any

from gomcli.report.html import words
from gomcli.report.html.page import Column, Table
from gomcli.results.export import flatten
from gomcli.results.run import Run

_CASES = {
    1: "Case 1 knows the future, and holds reserves for load alone.",
    2: "Case 2 knows the future, and holds reserves for wind too.",
    3: "Case 3 plans day by day, with uncertain load.",
    4: "Case 4 plans day by day, with uncertain load and wind.",
}
_CHARGES = {
    "requirement": "Every required MW is charged at its market price, whoever holds it. It is not cash.",
    "plants": "Required MW are charged at their market price, except those the pump holds. It is not cash.",
}
_MOST_VALUES = 8


def assumptions(runs: Iterable[Run], finance: str | None) -> Table:
    """Where the runs differ, each of their values is listed."""
    values: dict[str, dict[str, None]] = {}
    in_order = sorted(
        runs, key=lambda run: [run.summary[key] for key in ("case", "wind_penetration", "pump_mw")]
    )
    for run in in_order:
        for label, text in _of_run(run).items():
            values.setdefault(label, {}).update({text: None} if text else {})
    rows = {label: _joined(list(texts)) for label, texts in values.items() if texts}
    rows |= {"Finance": finance} if finance else {}
    return Table("Assumptions", [Column("Subject", list(rows)), Column("Assumption", list(rows.values()))])


def _joined(texts: list[str]) -> str:
    more = [f"and {len(texts) - _MOST_VALUES} more"] if len(texts) > _MOST_VALUES else []
    return (" " if texts[0].endswith(".") else "; ").join(texts[:_MOST_VALUES] + more)


def _of_run(run: Run) -> dict[str, str | None]:
    summary, system, scenario = run.summary, run.system, run.scenario
    plants, pump = system["plants"], system["pump"] if summary["pump_mw"] else None
    installed_mw = sum(sum(plant["units_mw"]) for plant in plants.values())
    wind = f"{words.number(summary['wind_capacity_mw'])} MW ({summary['wind_penetration']:g}% of peak load)"
    overrides = [f"{key} = {value}" for key, value in flatten(scenario["system_overrides"])]
    return {
        "System": system["description"].strip(),
        "Hydro": f"{words.count(len(plants), 'plant')} with {words.number(installed_mw)} MW",
        "Period": f"{words.period(summary)}, on the {_clock(summary, system)} clock",
        "Model": _CASES[summary["case"]],
        "Daily plans": _daily_plans(scenario["short_term"]) if summary["case"] >= 3 else None,
        "Water year": summary["water_year"],
        "Wind": wind if summary["wind_capacity_mw"] else "none",
        "Pump size": f"{summary['pump_mw']:g} MW" if pump else "none",
        "Pump": pump and _pump(pump),
        "Markets": _markets(system),
        "Reserve charge": _CHARGES[summary["reserve_charge"]],
        "Changes to the system": ", ".join(overrides),
    }


def _clock(summary: dict[str, Any], system: dict[str, Any]) -> str:
    """The database calls UTC-8 Etc/GMT+8, which reads as its opposite."""
    return f"UTC{summary['start'][-6:]}" if system["timezone"].startswith("Etc/") else system["timezone"]


def _daily_plans(settings: dict[str, Any]) -> str:
    return f"Each looks {settings['horizon_days']} days ahead, today included, and fixes tomorrow's trades."


def _pump(pump: dict[str, Any]) -> str:
    route = f"from {words.quoted(pump['from'])} to {words.quoted(pump['to'])}"
    least = f" Its least load is {words.percent(pump['min_load'])} of its size." if pump["min_load"] else ""
    efficiency = words.percent(pump["round_trip_efficiency"])
    return f"It lifts water {route}, and regains {efficiency} of the energy.{least}"


def _markets(system: dict[str, Any]) -> str:
    if not system["markets"]:
        return "There are none."
    buyer = system["reserves"]["sold_over"]
    sales = f"Reserves are sold to {words.quoted(buyer)}." if buyer else "No reserves are sold."
    markets = words.listed(map(words.quoted, system["markets"]))
    return f"Energy is traded with {markets}, at prices that the trade does not move. {sales}"
