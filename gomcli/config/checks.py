"""The checks of a system and a scenario that need no series."""

from collections.abc import Iterable
from graphlib import CycleError

from gomcli.config.limits import MAX_WINDOW_SCENARIOS
from gomcli.config.plant_checks import check_plant
from gomcli.config.problems import Place, choose_from
from gomcli.config.river import drains_to, upstream_first, way_down
from gomcli.config.scenario import Scenario
from gomcli.config.system import System


def check_system(system: System, place: Place) -> None:
    for name, plant in system.plants.items():
        check_plant(plant, place / "plants" / name)
    river_is_sound = _check_river(system, place / "plants")
    _check_pump(system, place / "pump", river_is_sound)
    _check_reserves(system, place)
    if real_time := system.real_time:
        _check_known(real_time.market, "market", system.markets, place / "real_time" / "market")
        for side in ("over", "under"):
            factor, extreme = f"price_factor_{side}", f"extreme_{side}_mw"
            lacks_extreme = (place / "real_time" / extreme).lacks(getattr(real_time, extreme))
            if getattr(real_time, factor) != 1 and lacks_extreme:
                (place / "real_time" / factor).refuse(f"needs {extreme}, the error at which it is reached")


def _check_river(system: System, place: Place) -> bool:
    sound = not any(keys[-1] in ("downstream", "spill_to", "power_curve") for keys in place.refused)
    for name, plant in system.plants.items():
        if name in ("null", "Null", "NULL", "~"):
            (place / name).warn(f"a bare {name} means no plant, so write '{name}' to refer to this one")
        for key, below in (("downstream", plant.downstream), ("spill_to", plant.spill_to)):
            _check_known(below, "plant", system.plants, place / name / key)
            sound = sound and (below is None or below in system.plants)
    try:
        upstream_first(system)
    except CycleError as error:
        loop = error.args[1]
        key = "downstream" if system.plants[loop[0]].downstream == loop[1] else "spill_to"
        (place / loop[0] / key).refuse(
            f"the river runs in a loop: {' -> '.join(loop)}. Remove one link; only the pump sends water back"
        )
        return False
    return sound


def _check_reserves(system: System, place: Place) -> None:
    reserves = system.reserves
    _check_known(reserves.sold_over, "market", system.markets, place / "reserves" / "sold_over")
    if reserves.sold_over is None and any(limit for _, limit in reserves.max_sale_mw):
        (place / "reserves" / "max_sale_mw").warn("no reserves are sold, because sold_over names no market")
    needs_regulation = reserves.rules.regulation_heavy_share or reserves.rules.regulation_light_share
    has_agc = any(plant.agc for plant in system.plants.values())
    if needs_regulation and not has_agc and not (place / "plants").was_refused():
        (place / "plants").warn("none has agc: true, so no plant can hold the regulation reserve")


def _check_known(name: str | None, kind: str, known: Iterable[str], place: Place) -> None:
    if name is not None and name not in known and (f"{kind}s", name) not in place.refused:
        place.refuse(f"there is no {kind} '{name}'.{choose_from(name, known)}")


def _check_pump(system: System, place: Place, river_is_sound: bool) -> None:
    if system.pump is None:
        return
    lower, upper = system.pump.from_plant, system.pump.to_plant
    _check_known(lower, "plant", system.plants, place / "from")
    _check_known(upper, "plant", system.plants, place / "to")
    if lower not in system.plants or upper not in system.plants or not river_is_sound:
        return
    hk_lacking = (place / "hk_mw_per_m3s").lacks(system.pump.hk_mw_per_m3s)
    if lower == upper:
        place.refuse(f"from and to are both '{lower}'; name the lower reservoir and the upper one")
    elif not drains_to(system, upper, lower):
        cause = f"'{upper}' (to) does not drain to '{lower}' (from), so no water returns"
        if drains_to(system, lower, upper):
            place.refuse(f"{cause}. Swap from and to")
        elif hk_lacking:
            place.refuse(f"{cause}. Link them with downstream, or give hk_mw_per_m3s for a diversion")
        else:
            place.warn(f"{cause}: the pump is a diversion, and its gain includes that of moving the water")
    elif hk_lacking:
        passed = way_down(system, upper, lower) or []
        if not any(system.plants[name].power_curve for name in passed):
            place.refuse(f"no turbines carry water from '{upper}' down to '{lower}'; give hk_mw_per_m3s")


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
    if penetration > 0 and (system_place / "wind").lacks(system.wind):
        (place / "wind_penetration").refuse("the system has no wind block; add one, or set this to 0")
    if scenario.pump_mw > 0 and (system_place / "pump").lacks(system.pump):
        (place / "pump_mw").refuse("the system has no pump block; add one, or set this to 0")
    by_forecast = scenario.case == 4 and scenario.short_term.wind_method == "forecast" and penetration > 0
    if (
        by_forecast
        and system.wind
        and (system_place / "wind" / "forecast_capacity_factor").lacks(system.wind.forecast_capacity_factor)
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
