"""The costs of an asset that is not the pump. None of the pump's defaults may stand in for them."""

import math

from gomcli.config.limits import LARGEST_NUMBER
from gomcli.config.studies.finance import Finance
from gomcli.errors import InputError

_PUMP_SHARES = ("indirect_share", "upkeep_share", "residual_share")
_LEAST_CAPITAL_USD = 1000


def asset_assumptions(stated: Finance) -> Finance:
    """The life must be stated, and the shares of the capital are 0 unless they are."""
    if "lifetime_years" not in stated.model_fields_set:
        raise InputError(
            "Only the pump has a default life. Give this asset's with --lifetime-years, "
            "or as lifetime_years in the finance assumptions."
        )
    return stated.model_copy(update={key: 0.0 for key in _PUMP_SHARES if key not in stated.model_fields_set})


def read_capital_usd(stated: object) -> float:
    try:
        capital_usd = float(str(stated))
    except ValueError:
        capital_usd = math.nan
    if not _LEAST_CAPITAL_USD <= capital_usd <= LARGEST_NUMBER:
        raise InputError(
            f"--capital-usd {stated}: give the whole direct cost in dollars, not millions, from "
            f"{_LEAST_CAPITAL_USD} to {LARGEST_NUMBER:g}, such as 120000000 or 120e6."
        )
    return capital_usd
