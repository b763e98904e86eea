"""The prices of unserved energy and missing reserve."""

from collections.abc import Iterator
from dataclasses import dataclass

from gomcli.config.problems import Place
from gomcli.declared import saved
from gomcli.inputs.reading import Reading
from gomcli.inputs.records import Hourly

LEAST_RESERVE_SHORTFALL_USD_PER_MW = 1000.0


@dataclass(frozen=True, kw_only=True)
class ShortfallInputs:
    energy_shortfall_usd_per_mwh: float = saved("The price of unserved and surplus energy.")
    reserve_shortfall_usd_per_mw: float = saved("The price of missing reserve.")


def _costs(reading: Reading) -> Iterator[tuple[Place, Hourly, str]]:
    for one in reading.derived["generators"]:
        yield reading.place / "generators" / one.name / "cost_usd_per_mwh", one.cost_usd_per_mwh, "sheds load"
    if (cost_usd := reading.derived["curtailment_usd_per_mwh"]) is not None:
        yield reading.place / "wind" / "curtailment_usd_per_mwh", cost_usd, "leaves a surplus"


def derive(reading: Reading) -> ShortfallInputs:
    stated, place, largest_price_usd = (
        reading.system.shortfall,
        reading.place / "shortfall",
        reading.largest_price_usd,
    )
    default_usd = max(LEAST_RESERVE_SHORTFALL_USD_PER_MW, 2 * largest_price_usd)
    for key, stated_usd in stated:
        if stated_usd is not None and stated_usd < largest_price_usd:
            (place / key).warn(
                f"{stated_usd:g} is below the largest market price, {largest_price_usd:g}, so the optimum "
                "may fall short on purpose in order to trade; raise it, or remove it for the default"
            )
    energy_usd = stated.energy_usd_per_mwh or 2 * default_usd
    reserve_usd = stated.reserve_usd_per_mw or default_usd
    if energy_usd < reserve_usd:
        place.warn(
            f"unserved energy, at {energy_usd:g}, costs less than missing reserve, at {reserve_usd:g}, so "
            "the optimum may shed load to hold reserve; give the higher price to energy_usd_per_mwh"
        )
    for at, cost_usd, instead in _costs(reading):
        if cost_usd.max() > energy_usd:
            at.warn(
                f"{cost_usd.max():g} is above the price of shortfall, {energy_usd:g}, so the optimum "
                f"{instead} first; raise shortfall.energy_usd_per_mwh"
            )
    return ShortfallInputs(energy_shortfall_usd_per_mwh=energy_usd, reserve_shortfall_usd_per_mw=reserve_usd)
