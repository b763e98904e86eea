"""The river as a line map: a row for each plant, upstream first, so that any number of plants fits."""

from collections.abc import Iterator, Sequence

from gomcli.components.plants.records import PlantInputs
from gomcli.components.pumps.inputs import PumpInputs
from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.report.html import words
from gomcli.report.html.drawing.plant_series import installed_mw_by_plant
from gomcli.report.html.page import Column, River, Station, Table
from gomcli.results.arrays import RunArrays

_ROW_PX, _GAP_PX, _LANE_PX, _LEFT_PX = 58, 30, 26, 54
_MARK_PX = 17  # an arrow stops this far from the middle of a plant's mark


def river(saved: RunArrays) -> River:
    plants, pump = saved.inputs.plants, saved.inputs.pump
    places: dict[str, tuple[int, int]] = {}
    height_px = 0
    for plant, lane in upstream_first(plants):
        places[plant.name] = _LEFT_PX + _LANE_PX * lane, height_px + _ROW_PX // 2
        height_px += _ROW_PX + (_GAP_PX if plant.downstream is None else 0)
    routes: dict[str, list[str]] = {"river": [], "outlet": [], "spill": [], "pump": []}
    for plant in plants:
        x, y = places[plant.name]
        if plant.downstream is None:
            routes["outlet"].append(f"M{x} {y}v32")
        else:
            to_x, to_y = places[plant.downstream]
            routes["river"].append(f"M{x} {y}C{x} {y + 34} {to_x} {y + 16} {to_x} {y + 48}V{to_y}")
        if plant.spill_to is not None and plant.spill_to != plant.downstream:
            routes["spill"].append(_bypass(places[plant.name], places[plant.spill_to], 24))
    if pump is not None:
        routes["pump"].append(_bypass(places[pump.from_plant], places[pump.to_plant], 2))
    by_name = {plant.name: plant for plant in plants}
    installed_mw = installed_mw_by_plant(saved)
    stations = [
        Station(
            name, _detail(by_name[name], installed_mw[name], pump), x, y, bool(by_name[name].storage_curve)
        )
        for name, (x, y) in places.items()
    ]
    return River(
        stations, routes, max(x for x, _ in places.values()) + _MARK_PX + 4, height_px - _GAP_PX // 2
    )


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


def _detail(plant: PlantInputs, installed_mw: float, pump: PumpInputs | None) -> str:
    def facts() -> Iterator[str]:
        yield f"{words.number(installed_mw)} MW" if installed_mw else "no turbines"
        if plant.storage_curve:
            yield f"{words.number(live_storage_hm3(plant))} hm³"
        if plant.agc:
            yield "AGC"
        if pump is not None and pump.to_plant == plant.name:
            yield f"filled by the {pump.size_mw:g} MW pump"

    return " · ".join(facts())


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
    note = "Live storage lies between the lowest and the highest limit in this run's period."
    return Table("Plants", columns, note, folded=len(plants) > 12)
