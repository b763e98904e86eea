"""The prices of unserved energy and missing reserve."""

from dataclasses import dataclass

from gomcli.declared import saved
from gomcli.inputs.reading import Reading

LEAST_RESERVE_SHORTFALL_USD_PER_MW = 1000.0


@dataclass(frozen=True, kw_only=True)
class ShortfallInputs:
    energy_shortfall_usd_per_mwh: float = saved("The price of unserved and surplus energy.")
    reserve_shortfall_usd_per_mw: float = saved("The price of missing reserve.")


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
    return ShortfallInputs(energy_shortfall_usd_per_mwh=energy_usd, reserve_shortfall_usd_per_mw=reserve_usd)
