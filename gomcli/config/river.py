"""The routes that water takes between plants."""

from graphlib import TopologicalSorter

from gomcli.config.system import System


def upstream_first(system: System) -> list[str]:
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for name, plant in system.plants.items():
        sorter.add(name)
        for below in (plant.downstream, plant.spill_to):
            if below in system.plants:
                sorter.add(below, name)
    return list(sorter.static_order())


def way_down(system: System, top: str, bottom: str) -> list[str] | None:
    """The plants that water passes from `top` until `bottom`, taking the turbines wherever there are any."""
    passed: list[str] = []
    name: str | None = top
    while name in system.plants and name != bottom and name not in passed:
        passed.append(name)
        plant = system.plants[name]
        name = plant.downstream if plant.power_curve else plant.spill_to or plant.downstream
    return passed if name == bottom else None


def drains_to(system: System, top: str, bottom: str) -> bool:
    reached = [top]
    for name in reached:
        outlets = {system.plants[name].downstream, system.plants[name].spill_to}
        reached += [below for below in outlets if below in system.plants and below not in reached]
    return bottom in reached
