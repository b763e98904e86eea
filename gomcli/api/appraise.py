"""`gomcli.appraise`."""

import math
from dataclasses import replace

from gomcli.api.watching import watching
from gomcli.config.limits import LARGEST_NUMBER
from gomcli.config.reading.mappings import Source
from gomcli.config.studies.finance import Finance, read_finance
from gomcli.economics.compare import Runs, unpacked
from gomcli.economics.investment.annual_benefit import AnnualBenefit
from gomcli.economics.investment.appraise import Investment, invest, invest_in_asset
from gomcli.economics.investment.assets import read_capital_usd
from gomcli.economics.investment.pairs import investment_from_runs
from gomcli.errors import InputError
from gomcli.progress import Progress


def appraise(
    *runs: Runs,
    benefit_usd: float | None = None,
    pump_mw: float | None = None,
    capital_usd: float | str | None = None,
    finance: Source | Finance | None = None,
    progress: bool | Progress = False,
) -> Investment:
    """Appraise an asset, from runs without and with it, or from its cash `benefit_usd` a year.

    Anything but the pump needs `capital_usd`, and `lifetime_years` in `finance`: a file or a mapping.
    """
    assumptions = read_finance(finance)
    capital = None if capital_usd is None else read_capital_usd(capital_usd)
    if runs and benefit_usd is None and pump_mw is None:
        investment = investment_from_runs(unpacked(runs), assumptions, capital)
    elif not runs and benefit_usd is not None and (pump_mw is not None or capital):
        investment = _stated(benefit_usd, pump_mw, capital, assumptions)
    else:
        raise InputError(
            "Give either run folders, or both --benefit-usd and --pump-mw. "
            "For another asset, --capital-usd and --lifetime-years take the place of --pump-mw."
        )
    with watching(progress) as watcher:
        for warning in investment.warnings:
            watcher.warn(warning)
    return investment


def _stated(
    benefit_usd: float, pump_mw: float | None, capital_usd: float | None, assumptions: Finance
) -> Investment:
    if math.isnan(benefit_usd) or abs(benefit_usd) > LARGEST_NUMBER:
        raise InputError(f"--benefit-usd {benefit_usd:g}: give dollars a year, up to {LARGEST_NUMBER:g}.")
    benefit = AnnualBenefit(float(benefit_usd), float(benefit_usd), None, None)
    if pump_mw is None:
        assert capital_usd is not None
        investment = invest_in_asset(benefit, capital_usd, assumptions)
        slight, per = benefit_usd < 1e-6 * capital_usd, "million of capital"
    elif 1e-6 <= pump_mw <= LARGEST_NUMBER:
        investment = invest(benefit, float(pump_mw), assumptions, capital_usd)
        slight, per = benefit_usd < pump_mw, "MW"
    else:
        raise InputError(f"--pump-mw {pump_mw:g}: give the pump's size in MW, above 0.")
    if slight and benefit_usd > 0:
        doubt = (
            f"--benefit-usd {benefit_usd:g} is under a dollar for each {per}. It is in dollars, not millions."
        )
        return replace(investment, warnings=(doubt, *investment.warnings))
    return investment
