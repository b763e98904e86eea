"""The checks of a system and a scenario that need no series."""

from gomcli.components.common.checks import warn_if_given
from gomcli.config.limits import MAX_WINDOW_SCENARIOS
from gomcli.config.problems import Place, dotted
from gomcli.config.scenario import Scenario
from gomcli.system.components import COMPONENTS, System


def check_system(system: System, place: Place) -> None:
    if not (system.plants or system.generators or system.batteries or place.was_refused()):
        place.refuse("the key 'plants' is missing or empty; add plants, or else generators or batteries")
    for component in COMPONENTS:
        component.check(system, place)


def check_scenario(scenario: Scenario, system: System | None, place: Place, system_place: Place) -> None:
    penetration = scenario.wind_penetration
    if 0 < penetration < 1:
        (place / "wind_penetration").warn(
            f"{penetration:g} means {penetration:g}%; for {100 * penetration:g}% write {100 * penetration:g}"
        )
    if scenario.solver.name == "highs":
        warn_if_given(scenario.solver, place / "solver", ["method"], "HiGHS always solves the whole model")
    if scenario.case >= 3:
        _check_short_term(scenario, place / "short_term")
    if system is None:
        return
    if penetration > 0 and (system_place / "wind").lacks(system.wind):
        (place / "wind_penetration").refuse("the system has no wind block; add one, or set this to 0")
    if scenario.pump_mw > 0 and (system_place / "pump").lacks(system.pump):
        (place / "pump_mw").refuse("the system has no pump block; add one, or set this to 0")
    if (
        penetration > 0
        and system.wind
        and not system.wind.reference_peak_mw
        and not system_place.was_refused()
    ):
        (place / "wind_penetration").warn("has no effect, because wind.reference_peak_mw is 0")
    by_forecast = scenario.case == 4 and scenario.short_term.wind_method == "forecast" and penetration > 0
    for site, at in system.wind.sites(system_place / "wind") if by_forecast and system.wind else ():
        if (key := at / "forecast_capacity_factor").lacks(site.forecast_capacity_factor):
            (place / "short_term" / "wind_method").refuse(
                f"the system has no {dotted(key.keys)}; add it, or use markov"
            )


def _check_short_term(scenario: Scenario, place: Place) -> None:
    settings = scenario.short_term
    if settings.end_storage == "fixed":
        warn_if_given(settings, place, ["target_penalty"], "end_storage is fixed")
    if not settings.load_error:
        warn_if_given(settings, place, ["load_samples", "load_scenarios", "seed"], "load_error is false")
    if settings.wind_method == "forecast":
        warn_if_given(settings, place, ["wind_classes"], "wind_method is forecast")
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
