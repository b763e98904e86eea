"""The river as a line map: a row for each plant, upstream first, so that any number of plants fits."""

import math
from collections.abc import Iterator, Sequence

from gomcli.components.plants.records import PlantInputs
from gomcli.components.pumps.inputs import PumpInputs
from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.report.html import words
from gomcli.report.html.drawing.members import installed_mw_by_plant
from gomcli.report.html.page import Column, River, Station, Table
from gomcli.results.arrays import RunArrays

_ROW_PX, _GAP_PX, _LANE_PX, _LEFT_PX = 70, 30, 26, 60
_MARK_PX = 17  # an arrow stops this far from the middle of a plant's mark


_READINGS = {
    "": "Water runs down the page. A triangle is a plant with a reservoir, and a circle is one without. "
    "Each has its installed power, its live storage, and AGC if it can regulate.",
    "hollow": "A hollow mark has no turbines.",
    "labels": "The hours on a route are the water's travel time.",
    "pump": "An arrow that points back up is a pump.",
    "reversible": "An arrow with two heads is a reversible machine, which cannot pump and generate at once.",
    "spill": "A dashed arrow is spill that takes its own route.",
}


def river(saved: RunArrays) -> River:
    plants, pumps = saved.inputs.plants, saved.inputs.stations
    places: dict[str, tuple[int, int]] = {}
    height_px = 0
    for plant, lane in upstream_first(plants):
        places[plant.name] = _LEFT_PX + _LANE_PX * lane, height_px + _ROW_PX // 2
        height_px += _ROW_PX + (_GAP_PX if plant.downstream is None else 0)
    routes: dict[str, list[str]] = {"river": [], "outlet": [], "spill": [], "pump": [], "reversible": []}
    labels = []
    for plant in plants:
        x, y = to_x, to_y = places[plant.name]
        if plant.downstream is not None:
            to_x, to_y = places[plant.downstream]
            routes["river"].append(f"M{x} {y}C{x} {y + 40} {to_x} {y + 20} {to_x} {y + 56}V{to_y}")
        elif plant.max_outflow_m3s.any():
            routes["outlet"].append(f"M{x} {y}v32")
        if plant.spill_to is not None and plant.spill_to != plant.downstream:
            routes["spill"].append(_bypass(places[plant.name], places[plant.spill_to], 30))
        if plant.travel_time_h and plant.downstream is not None:
            labels.append(((x + to_x) // 2, y + 32, f"{plant.travel_time_h:.3g} h"))
    for rank, pump in enumerate(pumps):
        # Pumps on one route nest inside each other.
        inner = sum(
            (one.from_plant, one.to_plant) == (pump.from_plant, pump.to_plant) for one in pumps[:rank]
        )
        (x, y), (to_x, to_y), shift = places[pump.from_plant], places[pump.to_plant], 11 * (inner % 3)
        path = _bypass((x, y + 5 - shift), (to_x, to_y - 5 + shift), 3 * shift // 2 - 6)
        routes["reversible" if pump.reversible else "pump"].append(path)
    by_name, installed_mw = {plant.name: plant for plant in plants}, installed_mw_by_plant(saved)
    stations = []
    for name, (x, y) in places.items():
        plant = by_name[name]
        texts = (" · ".join(facts) for facts in (_sizes(plant, installed_mw[name]), _routes(plant, pumps)))
        stations.append(
            Station(name, next(texts), next(texts), x, y, plant.has_reservoir, plant.has_turbines)
        )
    drawn = {"": True, "hollow": not all(one.has_turbines for one in plants), "labels": labels, **routes}
    caption = " ".join(text for kind, text in _READINGS.items() if drawn[kind])
    width_px = max(x for x, _ in places.values()) + _MARK_PX + 8
    return River(stations, routes, labels, caption, width_px, height_px - _GAP_PX // 2)


def upstream_first(plants: Sequence[PlantInputs]) -> list[tuple[PlantInputs, int]]:
    """Each plant with its lane. The longest branch keeps its lane, which leaves few lanes and no crossing."""
    feeders: dict[str | None, list[PlantInputs]] = {}
    for plant in plants:
        feeders.setdefault(plant.downstream, []).append(plant)
    # Without recursion, since one river may have hundreds of plants in a line.
    downstream_first = list(feeders[None])
    for plant in downstream_first:
        downstream_first.extend(feeders.get(plant.name, ()))
    branches: dict[str, list[tuple[PlantInputs, int]]] = {}
    for plant in reversed(downstream_first):
        above = sorted(
            (branches[feeder.name] for feeder in feeders.get(plant.name, ())), key=len, reverse=True
        )
        rows = [(member, lane + (rank > 0)) for rank, branch in enumerate(above) for member, lane in branch]
        branches[plant.name] = [*rows, (plant, 0)]
    return [row for outlet in feeders[None] for row in branches[outlet.name]]


def _bypass(start: tuple[int, int], end: tuple[int, int], bend_x: int) -> str:
    (x, y), (to_x, to_y) = start, end
    return f"M{x - _MARK_PX} {y}C{bend_x} {y} {bend_x} {to_y} {to_x - _MARK_PX} {to_y}"


def live_storage_hm3(plant: PlantInputs) -> float:
    return float(plant.max_storage_hm3.max() - plant.min_storage_hm3.min())


def _sizes(plant: PlantInputs, installed_mw: float) -> Iterator[str]:
    yield f"{words.number(installed_mw)} MW" if installed_mw else "no turbines"
    if plant.has_reservoir:
        yield f"{words.number(live_storage_hm3(plant))} hm³"
    if plant.agc and installed_mw:
        yield "AGC"


def _routes(plant: PlantInputs, pumps: Sequence[PumpInputs]) -> Iterator[str]:
    if not plant.max_outflow_m3s.any():
        yield "releases nothing"
    elif not plant.has_turbines and plant.downstream is not None and plant.max_gate_m3s.any():
        most_m3s = plant.max_gate_m3s.max()
        size = f" of {words.number(most_m3s)} m³/s" if most_m3s < math.inf else ""
        yield f"gate{size} to {words.quoted(plant.downstream)}"
    if plant.spill_to is not None and plant.spill_to != plant.downstream:
        yield f"spills to {words.quoted(plant.spill_to)}"
    for pump in pumps:
        if pump.to_plant == plant.name:
            kind = f"{pump.size_mw:g} MW {'reversible ' if pump.reversible else ''}pump"
            yield f"filled by the {kind}" + (f" {words.quoted(pump.name)}" if pump.name else "")


def plant_table(saved: RunArrays) -> Table:
    plants, installed_mw = saved.inputs.plants, installed_mw_by_plant(saved)
    columns = [
        Column("Plant", saved.plant_names),
        Column("Flows into", [plant.downstream for plant in plants]),
        Column("Installed (MW)", [installed_mw[plant.name] for plant in plants], words.number),
        Column("Live storage (hm³)", [live_storage_hm3(plant) for plant in plants], words.number),
        Column("Mean local inflow (m³/s)", [plant.inflow_m3s.mean() for plant in plants], words.number),
        Column("Generation (MWh)", saved.plants["power_mw"].sum(axis=1).tolist(), words.number),
        Column(
            "Spill (hm³)", (saved.plants["spill_m3s"].sum(axis=1) * HM3_PER_M3S_HOUR).tolist(), words.number
        ),
    ]
    if any(plant.travel_time_h for plant in plants):
        columns.insert(2, Column("Travel time (h)", [plant.travel_time_h for plant in plants], words.number))
    if saved.inputs.zones:
        columns.insert(1, Column("Zone", [plant.zone for plant in plants]))
    note = "Live storage lies between the lowest and the highest limit in this run's period."
    return Table("Plants", columns, note)
