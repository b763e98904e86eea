"""What the runs took for granted, in words."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from gomcli.config.dates import zone_label
from gomcli.report.html import words
from gomcli.report.html.page import Column, Table
from gomcli.results.export import flatten
from gomcli.results.run import Run
from gomcli.system.components import TABLES

_CASES = {
    1: "Case 1 knows the future, and holds reserves for load alone.",
    2: "Case 2 knows the future, and holds reserves for wind too.",
    3: "Case 3 plans day by day, with uncertain load.",
    4: "Case 4 plans day by day, with uncertain load and wind.",
}
_CHARGES = {
    "requirement": "Every required MW is charged at its market price, whoever holds it. It is not cash.",
    "plants": "Required MW are charged at their market price, except those that pumps and other stores of "
    "energy hold. It is not cash.",
}
_MOST_VALUES = 12
# These would read as true of every run, or as contradicting each other.
_COUNTED = (
    "System",
    "Hydro",
    "Other parts",
    "Parts",
    "Daily plans",
    "Pump",
    "Markets",
    "Reserve charge",
    "Changes to the system",
)


def assumptions(runs: Iterable[Run], finance: str | None) -> Table:
    """Where the runs differ, each of their values is listed."""
    values: dict[str, Counter[str]] = defaultdict(Counter)
    in_order = sorted(
        runs, key=lambda run: [run.summary[key] for key in ("case", "wind_penetration", "pump_mw")]
    )
    for run in in_order:
        for label, text in _of_run(run).items():
            if text is not None:
                values[label][text] += 1
    sizes_mw = sorted({run.summary["pump_mw"] for run in in_order})
    if any(run.system["pump"] for run in in_order):
        values["Pump size"] = Counter(f"{size_mw:g} MW" if size_mw else "none" for size_mw in sizes_mw)
    rows = {
        label: _joined(texts) for label in _of_run(in_order[0]) if (texts := _texts(label, values[label]))
    }
    if len(set(values["Changes to the system"]) - {""}) > 1:
        rows["Changes to the system"] = "They differ between the runs; the last table lists them."
    rows |= {"Finance": finance} if finance else {}
    return Table("Assumptions", [Column("Subject", list(rows)), Column("Assumption", list(rows.values()))])


def _texts(label: str, counts: Counter[str]) -> list[str]:
    if label in _COUNTED and len(counts) > 1:
        return [
            f"In {words.count(runs, 'run')}: {text.removesuffix('.')}."
            for text, runs in counts.items()
            if text
        ]
    return [text for text in counts if text]


def _joined(texts: list[str]) -> str:
    more = [f"and {len(texts) - _MOST_VALUES} more"] if len(texts) > _MOST_VALUES else []
    return (" " if texts[0].endswith(".") else "; ").join(texts[:_MOST_VALUES] + more)


def _of_run(run: Run) -> dict[str, str | None]:
    summary, system, scenario = run.summary, run.system, run.scenario
    plants, pump = system["plants"], system["pump"] if summary["pump_mw"] else None
    hydro = f"{words.count(len(plants), 'plant')} with {words.number(_installed_mw(run))} MW"
    others = [
        words.count(len(summary[table.name]), "existing pump" if table.name == "pumps" else table.label)
        for table in TABLES
        if table.label and table.name in summary
    ]
    wind = f"{words.number(summary['wind_capacity_mw'])} MW ({summary['wind_penetration']:g}% of peak load)"
    return {
        "System": system["description"].strip(),
        "Hydro": hydro if plants else None,
        "Other parts": words.listed(others) if others and plants else None,
        "Parts": words.listed(others) if others and not plants else None,
        "Period": f"{words.period(summary)}, on the {zone_label(system['timezone'])} clock",
        "Model": _CASES[summary["case"]],
        "Daily plans": _daily_plans(scenario["short_term"]) if summary["case"] >= 3 else None,
        "Water year": summary["water_year"],
        "Wind": wind if summary["wind_capacity_mw"] else "none",
        "Pump size": None,  # listed by size, for all the runs at once
        "Pump": pump and _pump(pump),
        "Markets": _markets(system),
        "Reserve charge": _CHARGES[summary["reserve_charge"]]
        if system["reserves"].get("required", True)
        else "None, since the system holds no reserve of its own.",
        "Changes to the system": changes(run),
    }


def changes(run: Run) -> str:
    return ", ".join(f"{key} = {value}" for key, value in flatten(run.scenario["system_overrides"]))


def _installed_mw(run: Run) -> float:
    """From the system's file, since a study has too many runs to load the inputs of each."""
    units_mw = {name: sum(plant["units_mw"]) for name, plant in run.system["plants"].items()}
    if (pump := run.system["pump"]) and pump.get("turbine_share"):
        units_mw[pump["to"]] = pump["turbine_share"] * run.summary["pump_mw"]
    return sum(units_mw.values())


def _daily_plans(settings: dict[str, Any]) -> str:
    plans = f"Each looks {settings['horizon_days']} days ahead, today included, and fixes tomorrow's trades."
    return plans if settings["load_error"] else f"{plans} The load is taken as known."


def _pump(pump: dict[str, Any]) -> str:
    route = f"from {words.quoted(pump['from'])} to {words.quoted(pump['to'])}"
    least = f" Its least load is {words.percent(pump['min_load'])} of its size." if pump["min_load"] else ""
    efficiency = words.percent(pump["round_trip_efficiency"])
    text = f"It lifts water {route}, and regains {efficiency} of the energy.{least}"
    if pump.get("start_cost_usd"):
        text += f" A start costs {words.about(pump['start_cost_usd'], 4)}."
    if pump.get("reversible"):
        text += " It is reversible, so the plant that it fills stands still while it runs."
    if pump.get("turbine_share"):
        share = words.percent(pump["turbine_share"])
        text += f" That plant's turbines are built with it, at {share} of its size."
    return text


def _markets(system: dict[str, Any]) -> str:
    if not system["markets"]:
        return "There are none."
    buyer = system["reserves"]["sold_over"]
    sales = f"Reserves are sold to {words.quoted(buyer)}." if buyer else "No reserves are sold."
    markets = words.listed(map(words.quoted, system["markets"]))
    deep = any(market.get("depth") for market in system["markets"].values())
    prices = "worsen with the volume where a market has a depth" if deep else "the trade does not move"
    return f"Energy is traded with {markets}, at prices that {prices}. {sales}"
