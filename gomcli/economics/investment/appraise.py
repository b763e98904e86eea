"""An asset as an investment: its yearly benefit, with the interval, set against its costs."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from gomcli.config.studies.finance import CapitalBySize, Finance
from gomcli.economics.investment.annual_benefit import AnnualBenefit
from gomcli.economics.investment.assets import asset_assumptions
from gomcli.economics.investment.cash_flow import Appraisal, appraise
from gomcli.results.run import Run
from gomcli.shown import SYNTHETIC, Shown

NO_IRR = "This cash flow has no IRR: no year's benefit exceeds its costs."
VERDICTS = {True: "pays", False: "does not pay", None: "may or may not pay"}


@dataclass(frozen=True, repr=False)
class Investment(Shown):
    benefit: AnnualBenefit
    appraisal: Appraisal
    water_years: list[dict[str, Any]] = field(default_factory=list)
    warnings: tuple[str, ...] = ()
    synthetic: bool = False
    differs: tuple[str, ...] = ()  # between the runs of an asset that is not the pump

    def figures(self) -> dict[str, Any]:
        """The indicators, and the interval that the benefit's interval gives to the NPV and the IRR."""
        interval = self.benefit.cash_interval
        low = interval and self.appraisal.with_benefit(interval.low_usd)
        high = interval and self.appraisal.with_benefit(interval.high_usd)
        return {
            "annual_benefit_usd": self.benefit.total_usd,
            "annual_cash_usd": self.benefit.cash_usd,
            **self.appraisal.indicators(),
            "npv_low_usd": low and low.npv_usd,
            "npv_high_usd": high and high.npv_usd,
            "irr_low": low and low.irr,
            "irr_high": high and high.irr,
            "interval_kind": interval and interval.kind,
        }

    def pays(self) -> bool | None:
        """None where the NPV's interval spans zero."""
        figures = self.figures()
        if figures["npv_low_usd"] is not None and figures["npv_low_usd"] < 0 < figures["npv_high_usd"]:
            return None
        return figures["npv_usd"] > 0

    def to_dict(self) -> dict[str, Any]:
        """The object that `gom finance --json` prints."""
        return {
            "pump_mw": self.appraisal.pump_mw,
            **self.figures(),
            "notes": [NO_IRR] if self.appraisal.irr is None else [],
            "synthetic": self.synthetic,
            "differs": list(self.differs),
            "water_years": self.water_years,
            "assumptions": self.appraisal.stated_assumptions(),
            "sensitivities": self.appraisal.sensitivities(),
            "cash_flow": self.appraisal.cash_flow().to_dict("records"),
            "warnings": list(self.warnings),
        }

    def to_frame(self) -> pd.DataFrame:
        """The cash flow: a row for each year."""
        return self.appraisal.cash_flow()

    def _shown_lines(self) -> list[str]:
        verdict = f"The {self.appraisal.subject} {VERDICTS[self.pays()]}."
        return [verdict, *self.warnings, *([SYNTHETIC] if self.synthetic else [])]

    def _shown_frame(self) -> pd.DataFrame:
        known = [(name, value) for name, value in self.figures().items() if value is not None]
        return pd.DataFrame(known, columns=["figure", "value"])


def invest(
    benefit: AnnualBenefit, pump_mw: float, assumptions: Finance, capital_usd: float | None = None
) -> Investment:
    """The pump. Its direct `capital_usd` replaces the assumed cost per MW."""
    if capital_usd is not None:
        assumptions = assumptions.model_copy(update={"capital_usd_per_mw": capital_usd / pump_mw})
    warnings = tuple(pump_warnings(pump_mw, benefit.shortfall_usd, assumptions))
    return Investment(benefit, appraise(benefit.cash_usd, pump_mw, assumptions), warnings=warnings)


def invest_in_asset(benefit: AnnualBenefit, capital_usd: float, stated: Finance) -> Investment:
    appraisal = Appraisal(benefit.cash_usd, None, capital_usd, asset_assumptions(stated))
    return Investment(benefit, appraisal, warnings=tuple(_penalty_warnings("asset", benefit.shortfall_usd)))


def pump_warnings(pump_mw: float, shortfall_usd: float, assumptions: Finance) -> Iterator[str]:
    capital = assumptions.capital_usd_per_mw
    if isinstance(capital, CapitalBySize):
        least_mw, most_mw = min(capital.by_pump_mw), max(capital.by_pump_mw)
        if not least_mw <= pump_mw <= most_mw:
            yield (
                f"capital_usd_per_mw is stated from {least_mw:g} to {most_mw:g} MW, "
                f"so a {pump_mw:g} MW pump takes the nearest size's cost per MW."
            )
    yield from _penalty_warnings(f"{pump_mw:g} MW pump", shortfall_usd)


def scheme_warnings(pumped: Run, assumptions: Finance) -> Iterator[str]:
    brings_turbine = (pumped.system.get("pump") or {}).get("turbine_share")
    if brings_turbine and "capital_usd_per_mw" not in assumptions.model_fields_set:
        yield (
            f"The default cost of ${assumptions.capital_usd_per_mw:,.0f} per MW is that of a pump added to "
            "dams that exist, but this one brings its own turbine (pump.turbine_share). State the whole "
            "scheme's capital_usd_per_mw in a file given with --finance."
        )


def _penalty_warnings(subject: str, shortfall_usd: float) -> Iterator[str]:
    if abs(shortfall_usd) >= 1:
        yield (
            f"The {subject}'s cash benefit includes a change in shortfall penalties, "
            "which is only as real as the system's shortfall prices."
        )
