"""The prices of unserved energy and missing reserve."""

from gomcli.config.problems import Place
from gomcli.config.system import Shortfall

LEAST_RESERVE_SHORTFALL_USD_PER_MW = 1000.0


def shortfall_prices(stated: Shortfall, largest_price_usd: float, place: Place) -> tuple[float, float]:
    """Of energy and of reserve. `largest_price_usd` is the largest absolute price in all the data."""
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
    return energy_usd, reserve_usd
