"""An investment's cash flow, and the figures that follow from it."""

from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from gomcli.config.studies.finance import CapitalBySize, Finance
from gomcli.results.tables.tidy import Array

_KW_PER_MW = 1000
INDICATORS = (
    *("direct_capital_usd", "capital_usd", "npv_usd", "irr", "payback_years"),
    *("levelised_cost_usd_per_kw_year", "break_even_capital_usd_per_mw", "break_even_benefit_usd"),
    "break_even_capital_usd",
)


@dataclass(frozen=True)
class Appraisal:
    """Capital is paid in year 0, and all else at a year's end."""

    benefit_usd: float  # cash a year, before escalation
    pump_mw: float | None  # None for any other asset
    direct_capital_usd: float
    assumptions: Finance

    @property
    def subject(self) -> str:
        return "asset" if self.pump_mw is None else f"{self.pump_mw:g} MW pump"

    def stated_assumptions(self) -> dict[str, Any]:
        unused = {"capital_usd_per_mw"} if self.pump_mw is None else set()
        return self.assumptions.model_dump(mode="json", exclude=unused)

    @property
    def capital_usd(self) -> float:
        return self.direct_capital_usd * (1 + self.assumptions.indirect_share)

    @property
    def npv_usd(self) -> float:
        return self.benefit_usd * self._worth_of_yearly_dollar - self._lifetime_cost_usd

    @property
    def irr(self) -> float | None:
        """None when no year has a gain. Otherwise the flow changes sign once, and so has exactly one IRR."""
        net_usd = self._net_usd
        if np.max(net_usd) <= 0:
            return None
        gains, log_usd = net_usd[net_usd != 0] > 0, np.log(np.abs(net_usd[net_usd != 0]))
        years = self._years[net_usd != 0]

        def log_gains_over_outlays(log_growth: float) -> float:
            log_present_usd = log_usd - log_growth * years
            return np.logaddexp.reduce(log_present_usd[gains]) - np.logaddexp.reduce(log_present_usd[~gains])

        # Newton's method, as in the IRR libraries, misses rates far below zero. This bracket cannot:
        # every gain is at least a year after every outlay, so the function's slope is -1 or steeper.
        reach = abs(log_gains_over_outlays(0)) + 1
        return float(np.expm1(brentq(log_gains_over_outlays, -reach, reach)))

    @property
    def payback_years(self) -> float | None:
        """Capital over benefit, with no upkeep, escalation or discounting. None without a benefit."""
        return self.capital_usd / self.benefit_usd if self.benefit_usd > 0 else None

    @property
    def levelised_cost_usd_per_kw_year(self) -> float | None:
        if self.pump_mw is None:
            return None
        return self._lifetime_cost_usd / float(self._discount[1:].sum()) / (self.pump_mw * _KW_PER_MW)

    @property
    def break_even_benefit_usd(self) -> float:
        return self._lifetime_cost_usd / self._worth_of_yearly_dollar

    @property
    def break_even_capital_usd(self) -> float | None:
        """The direct cost at which the NPV is 0. None when there is no such cost."""
        if self.benefit_usd <= 0 or self.break_even_benefit_usd <= 0:
            return None
        return self.direct_capital_usd * self.benefit_usd / self.break_even_benefit_usd

    @property
    def break_even_capital_usd_per_mw(self) -> float | None:
        capital_usd = self.break_even_capital_usd
        return None if capital_usd is None or self.pump_mw is None else capital_usd / self.pump_mw

    def indicators(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in INDICATORS}

    def with_benefit(self, benefit_usd: float) -> "Appraisal":
        return replace(self, benefit_usd=benefit_usd)

    def cash_flow(self) -> pd.DataFrame:
        """A row for each year from 0. Costs are negative."""
        flows_usd, net_usd = self._flows_usd(), self._net_usd
        discounted_usd = net_usd * self._discount
        totals = {"net_usd": net_usd, "discounted_usd": discounted_usd, "npv_usd": discounted_usd.cumsum()}
        return pd.DataFrame({"year": self._years} | flows_usd | totals)

    def sensitivities(self) -> list[dict[str, Any]]:
        """Every combination of a discount rate, a change in capital and a change in benefit."""
        share = self.assumptions.sensitivity_share
        rates = sorted({self.assumptions.discount_rate, *self.assumptions.sensitivity_discount_rates})
        rows = []
        for rate, capital_change, benefit_change in product(
            rates, (share, 0.0, -share), (share, 0.0, -share)
        ):
            varied = Appraisal(
                self.benefit_usd * (1 + benefit_change),
                self.pump_mw,
                self.direct_capital_usd * (1 + capital_change),
                self.assumptions.model_copy(update={"discount_rate": rate}),
            )
            changes = {"capital_change": capital_change, "benefit_change": benefit_change}
            rows.append({"discount_rate": rate, **changes, "npv_usd": varied.npv_usd, "irr": varied.irr})
        return rows

    @property
    def _years(self) -> np.ndarray:
        return np.arange(self.assumptions.lifetime_years + 1)

    @property
    def _discount(self) -> Array:
        return (1.0 + self.assumptions.discount_rate) ** -self._years

    @property
    def _growth(self) -> Array:
        return (1.0 + self.assumptions.escalation) ** self._years * (self._years > 0)

    @property
    def _worth_of_yearly_dollar(self) -> float:
        return float(self._growth @ self._discount)

    @property
    def _lifetime_cost_usd(self) -> float:
        """The present value of capital and upkeep, less the residual value."""
        return -float(self.with_benefit(0)._net_usd @ self._discount)

    @property
    def _net_usd(self) -> Array:
        return np.sum(list(self._flows_usd().values()), axis=0)

    def _flows_usd(self) -> dict[str, Any]:
        assumed, capital_usd = self.assumptions, self.capital_usd
        flows_usd = {
            "capital_usd": -capital_usd * (self._years == 0),
            "benefit_usd": self.benefit_usd * self._growth,
            "upkeep_usd": -assumed.upkeep_share * capital_usd * self._growth,
            "residual_usd": assumed.residual_share * capital_usd * (self._years == assumed.lifetime_years),
        }
        return {name: flow + 0.0 for name, flow in flows_usd.items()}  # never -0.0


def appraise(benefit_usd: float, pump_mw: float, assumptions: Finance) -> Appraisal:
    usd_per_mw = assumptions.capital_usd_per_mw
    if isinstance(usd_per_mw, CapitalBySize):
        usd_per_mw = float(np.interp(pump_mw, *np.transpose(sorted(usd_per_mw.by_pump_mw.items()))))
    return Appraisal(benefit_usd, pump_mw, pump_mw * usd_per_mw, assumptions)
