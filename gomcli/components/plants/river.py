"""The routes that water takes between plants."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from typing import TypeAlias

from gomcli.components.plants.keys import Plant

Plants: TypeAlias = Mapping[str, Plant]


def upstream_first(plants: Plants) -> list[str]:
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for name, plant in plants.items():
        sorter.add(name)
        for below in (plant.downstream, plant.spill_to):
            if below is not None and below in plants:
                sorter.add(below, name)
    return list(sorter.static_order())


def sound_order(plants: Plants) -> list[str]:
    """Upstream first; empty for a river with a loop or a loose link, which the checks report."""
    outlets = {below for plant in plants.values() for below in (plant.downstream, plant.spill_to)}
    try:
        return upstream_first(plants) if outlets - {None} <= plants.keys() else []
    except CycleError:
        return []


def hours_until_stored(plants: Plants) -> dict[str, float]:
    """The longest time that a plant's release takes to reach a reservoir, or the last plant on its way."""
    hours: dict[str, float] = {}
    for name in reversed(sound_order(plants)):
        plant = plants[name]
        outlets = [below for below in (plant.downstream, plant.spill_to) if below]
        onward_h = [0.0 if plants[below].reservoir else hours[below] for below in outlets]
        hours[name] = plant.travel_time_h + max(onward_h) if outlets else 0.0
    return hours


def way_down(plants: Plants, top: str, bottom: str) -> list[str] | None:
    """The plants that water passes from `top` until `bottom`, taking the turbines wherever there are any."""
    ways: dict[str | None, list[str]] = {bottom: []}
    for name in reversed(sound_order(plants)):
        plant = plants[name]
        below = plant.downstream if plant.curve or plant.downstream in ways else plant.spill_to
        if name != bottom and below in ways:
            ways[name] = [name, *ways[below]]
    return ways.get(top)


def drains_to(plants: Plants, top: str, bottom: str) -> bool:
    reached = [top]
    for name in reached:
        outlets = {plants[name].downstream, plants[name].spill_to}
        reached += [below for below in outlets if below and below in plants and below not in reached]
    return bottom in reached
