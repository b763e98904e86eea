"""The checks of a system and a scenario that need no series."""

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from gomcli.config.base import Record
from gomcli.config.limits import MAX_WINDOW_SCENARIOS
from gomcli.config.plant import Plant, Reservoir
from gomcli.config.problems import Place, choose_from
from gomcli.config.scenario import Scenario
from gomcli.config.system import System

# Points on one straight line differ in slope by rounding alone.
SLOPE_TOLERANCE = 1e-9


def check_system(system: System, place: Place) -> None:
    for name, plant in system.plants.items():
        _check_plant(plant, place / "plants" / name)
        if name in ("null", "Null", "NULL", "~"):
            (place / "plants" / name).warn(
                f"a bare {name} means no plant, so write '{name}' to refer to this one"
            )
        for key in ("downstream", "spill_to"):
            _check_known(getattr(plant, key), "plant", system.plants, place / "plants" / name / key)
    _check_known(system.reserves.sold_over, "market", system.markets, place / "reserves" / "sold_over")
    if system.reserves.sold_over is None and any(limit for _, limit in system.reserves.max_sale_mw):
        (place / "reserves" / "max_sale_mw").warn("no reserves are sold, because sold_over names no market")
    if real_time := system.real_time:
        _check_known(real_time.market, "market", system.markets, place / "real_time" / "market")
        for side in ("over", "under"):
            factor, extreme = f"price_factor_{side}", f"extreme_{side}_mw"
            if getattr(real_time, factor) != 1 and _absent(real_time, extreme, place / "real_time"):
                (place / "real_time" / factor).refuse(f"needs {extreme}, the error at which it is reached")
    try:
        upstream_first(system)
    except CycleError as error:
        loop = error.args[1]
        key = "downstream" if system.plants[loop[0]].downstream == loop[1] else "spill_to"
        (place / "plants" / loop[0] / key).refuse(
            f"the river runs in a loop: {' -> '.join(loop)}. Remove one link; only the pump sends water back"
        )
    if not any(keys[-1] in ("downstream", "spill_to", "power_curve") for keys in place.refused):
        _check_pump(system, place / "pump")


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


def _drains_to(system: System, top: str, bottom: str) -> bool:
    reached = [top]
    for name in reached:
        outlets = {system.plants[name].downstream, system.plants[name].spill_to}
        reached += [below for below in system.plants if below in outlets and below not in reached]
    return bottom in reached


def _absent(record: Record, key: str, place: Place) -> bool:
    return getattr(record, key) in (None, ()) and not (place / key).was_refused()


def _check_known(name: str | None, kind: str, known: Iterable[str], place: Place) -> None:
    if name is not None and name not in known and (f"{kind}s", name) not in place.refused:
        place.refuse(f"there is no {kind} '{name}'.{choose_from(name, known)}")


def _check_pump(system: System, place: Place) -> None:
    if system.pump is None:
        return
    lower, upper = system.pump.from_plant, system.pump.to_plant
    _check_known(lower, "plant", system.plants, place / "from")
    _check_known(upper, "plant", system.plants, place / "to")
    if lower not in system.plants or upper not in system.plants:
        return
    if lower == upper:
        place.refuse(f"from and to are both '{lower}'; name the lower reservoir and the upper one")
    elif not _drains_to(system, upper, lower):
        swapped = _drains_to(system, lower, upper)
        remedy = "Swap from and to" if swapped else "Link them with downstream, or name other plants"
        place.refuse(f"'{upper}' (to) does not drain to '{lower}' (from), so no water returns. {remedy}")
    elif system.pump.hk_mw_per_m3s is None:
        passed = way_down(system, upper, lower) or []
        if not any(system.plants[name].power_curve for name in passed):
            place.refuse(f"no turbines carry water from '{upper}' down to '{lower}'; give hk_mw_per_m3s")


def _check_plant(plant: Plant, place: Place) -> None:
    for given, needed in (("units_mw", "power_curve"), ("tailwater_m", "reference_head_m")):
        for first, second in ((given, needed), (needed, given)):
            if getattr(plant, first) not in (None, ()) and _absent(plant, second, place):
                (place / first).refuse(f"needs {second} too; give both or neither")
    if plant.tailwater_m is not None and _absent(plant, "reservoir", place):
        (place / "tailwater_m").refuse(
            "a plant without a reservoir has no level to take the head from; "
            "remove tailwater_m and reference_head_m, or add a reservoir"
        )
    if plant.power_curve:
        _check_power_curve(plant.power_curve, place / "power_curve")
        rated_mw, peak_mw = sum(plant.units_mw), plant.power_curve[-1][1]
        if min(rated_mw, peak_mw) > 0 and not 0.5 <= rated_mw / peak_mw <= 2:
            (place / "units_mw").warn(
                f"the units sum to {rated_mw:g} MW but the power curve, which is for the whole plant, "
                f"ends at {peak_mw:g} MW; the lower one limits the output"
            )
    if plant.reservoir:
        _check_storage_curve(plant.reservoir, place / "reservoir" / "storage_curve")
    for index, outage in enumerate(plant.outages):
        if not 1 <= outage.unit <= len(plant.units_mw) and not (place / "units_mw").was_refused():
            (place / "outages" / index / "unit").refuse(
                f"there is no unit {outage.unit}; units count from 1, and units_mw lists {len(plant.units_mw)}"
            )


def _check_power_curve(curve: tuple[tuple[float, float], ...], place: Place) -> None:
    if curve[0] != (0, 0) or len(curve) < 2:
        place.refuse("must start at [0, 0] and go on to at least one more [m3/s, MW] point")
        return
    steepest = float("inf")
    for index, ((flow, power), (next_flow, next_power)) in enumerate(pairwise(curve), start=1):
        if next_flow <= flow:
            (place / index).refuse(
                f"flows must rise, but {next_flow:g} m3/s follows {flow:g}; reorder the points"
            )
            return
        slope = (next_power - power) / (next_flow - flow)
        if slope < 0 or next_power == 0:
            (place / index).refuse(
                f"power goes from {power:g} to {next_power:g} MW; it must rise, so end the curve at its peak"
            )
            return
        if slope > steepest * (1 + SLOPE_TOLERANCE):
            (place / index).refuse(
                f"the curve is not concave: its slope rises from {steepest:.6g} to {slope:.6g} MW per m3/s "
                f"at {flow:g} m3/s. Remove the point [{flow:g}, {power:g}], or raise its MW"
            )
            return
        steepest = slope


def _check_storage_curve(reservoir: Reservoir, place: Place) -> None:
    for index, (below, above) in enumerate(pairwise(reservoir.storage_curve), start=1):
        if above[0] <= below[0] or above[1] <= below[1]:
            (place / index).refuse(
                f"level and storage must both rise, but [{above[0]:g}, {above[1]:g}] follows "
                f"[{below[0]:g}, {below[1]:g}]; list [m, hm3] points from the bottom up"
            )
            return


def check_scenario(scenario: Scenario, system: System | None, place: Place, system_place: Place) -> None:
    penetration = scenario.wind_penetration
    if 0 < penetration < 1:
        (place / "wind_penetration").warn(
            f"{penetration:g} means {penetration:g}%; for {100 * penetration:g}% write {100 * penetration:g}"
        )
    if scenario.case >= 3:
        _check_short_term(scenario, place / "short_term")
    if system is None:
        return
    if penetration > 0 and _absent(system, "wind", system_place):
        (place / "wind_penetration").refuse("the system has no wind block; add one, or set this to 0")
    if scenario.pump_mw > 0 and _absent(system, "pump", system_place):
        (place / "pump_mw").refuse("the system has no pump block; add one, or set this to 0")
    by_forecast = scenario.case == 4 and scenario.short_term.wind_method == "forecast" and penetration > 0
    if (
        by_forecast
        and system.wind
        and _absent(system.wind, "forecast_capacity_factor", system_place / "wind")
    ):
        (place / "short_term" / "wind_method").refuse(
            "the system has no wind.forecast_capacity_factor; add it, or use markov"
        )


def _check_short_term(scenario: Scenario, place: Place) -> None:
    settings = scenario.short_term
    loads = settings.load_scenarios if settings.load_error else 1
    winds = settings.wind_scenarios if scenario.case == 4 else 1
    if loads > settings.load_samples:
        (place / "load_scenarios").refuse(
            f"{loads} cannot be kept out of {settings.load_samples} load_samples; raise load_samples"
        )
    if loads * winds > MAX_WINDOW_SCENARIOS:
        place.refuse(
            f"{loads} load_scenarios x {winds} wind_scenarios is over the limit of "
            f"{MAX_WINDOW_SCENARIOS:,} scenarios in a window; lower either"
        )
