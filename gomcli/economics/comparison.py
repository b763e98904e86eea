"""What a comparison of runs holds."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

import pandas as pd

from gomcli.errors import InputError
from gomcli.results.run import Run
from gomcli.shown import SYNTHETIC, Shown

FIGURE_NAMES = (
    "reserve_cost",
    "load_uncertainty_cost",
    "scheduling_cost",
    "integration_cost",
    "pump_benefit",
)
_SPECULATIVE_SHARE = 0.25
_RUN_KEYS = ("case", "pump_mw", "wind_penetration", "water_year", "start", "end", "status", "synthetic")
_RUN_RESULTS = ("reserve_charge", "objective_usd", "bound_usd", "wind_mwh", "fingerprint")


@dataclass(frozen=True)
class Interval:
    """`proven` follows from the solver's bounds; `sampled` is a 95% bootstrap interval over days."""

    low_usd: float
    high_usd: float
    kind: Literal["proven", "sampled"]

    def spans_zero(self, decimals: int = 0) -> bool:
        return round(self.low_usd, decimals) < 0 < round(self.high_usd, decimals)


@dataclass(frozen=True)
class Figure:
    """The objectives of the runs in `plus`, less those of the runs in `minus`."""

    name: str
    plus: tuple[str, ...]
    minus: tuple[str, ...]
    setting: dict[str, Any]
    terms_usd: dict[str, float]
    real_time_price_effect_usd: float  # a part of `energy_trade`
    wind_mwh: float | None  # None when the runs' wind differs
    interval: Interval | None
    cash_interval: Interval | None
    split_usd: dict[str, float] | None = None
    differs: tuple[str, ...] = ()
    by_month_usd: dict[str, dict[str, float]] | None = None  # {"2027-01": {cause: usd}}
    speculation_usd: float = 0.0  # the hours of the price effect in which a run gained from it
    decimals: int = 0  # of money, as shown

    @property
    def total_usd(self) -> float:
        return sum(self.terms_usd.values())

    @property
    def cash_usd(self) -> float:
        """All but the reserve charge, which is bookkeeping."""
        return self.total_usd - self.terms_usd["reserve_charge"]

    @property
    def usd_per_mwh(self) -> float | None:
        return self.total_usd / self.wind_mwh if self.wind_mwh else None

    @property
    def cash_usd_per_mwh(self) -> float | None:
        return self.cash_usd / self.wind_mwh if self.wind_mwh else None

    @property
    def shortfall_share(self) -> float | None:
        """The fraction of the total that is shortfall penalties; None when the total is all but zero."""
        known = round(self.total_usd, self.decimals + 2)
        return self.terms_usd["shortfall"] / self.total_usd + 0.0 if known else None

    @property
    def wind_price_effect_usd(self) -> float:
        """What real-time prices that move with the wind add to a scheduling cost; 0 in other figures."""
        return self.real_time_price_effect_usd if self.name == "scheduling_cost" else 0.0

    @property
    def causes_usd(self) -> dict[str, float] | None:
        """The parts of a load-uncertainty or scheduling cost, over all months."""
        if self.by_month_usd is None:
            return None
        months = list(self.by_month_usd.values())
        return {cause: sum(month[cause] for month in months) for cause in months[0]}

    @property
    def speculation_warning(self) -> str | None:
        gain_usd = round(abs(self.speculation_usd), self.decimals)
        if gain_usd <= _SPECULATIVE_SHARE * abs(self.total_usd) or self.name == "integration_cost":
            return None
        return (
            f"The {self.name.replace('_', ' ')} ({self.plus[0]} less {self.minus[0]}) is "
            f"{'raised' if self.speculation_usd > 0 else 'lowered'} by ${gain_usd:,.{self.decimals}f} of "
            "speculation: trades that gain from real-time prices, which swing only in Case 4. To rule it "
            "out, set real_time.settlement to two_price and run again."
        )

    def to_dict(self) -> dict[str, Any]:
        fields = {key: list(v) if isinstance(v, tuple) else v for key, v in asdict(self).items()}
        del fields["decimals"]
        return {"name": self.name, **self._amounts(), **fields, "causes_usd": self.causes_usd}

    def _amounts(self) -> dict[str, float | None]:
        keys = ("total_usd", "cash_usd", "usd_per_mwh", "cash_usd_per_mwh", "shortfall_share")
        return {key: getattr(self, key) for key in keys}


@dataclass(frozen=True, repr=False)
class Comparison(Shown):
    """`figures` come from runs that are otherwise alike; every other pair is among `differences`."""

    runs: dict[str, Run]
    figures: tuple[Figure, ...]
    differences: tuple[Figure, ...]
    warnings: tuple[str, ...]

    @property
    def synthetic(self) -> bool:
        return any(run.summary["synthetic"] for run in self.runs.values())

    def figure(self, name: str) -> Figure:
        """The one figure of this name."""
        found = [figure for figure in self.figures + self.differences if figure.name == name]
        if len(found) == 1:
            return found[0]
        runs = ", ".join(self.runs)
        if found:
            raise InputError(f"{runs}: these runs give {len(found)} values of {name}. Compare fewer of them.")
        differs = dict.fromkeys(text for pair in self.figures + self.differences for text in pair.differs)
        raise InputError(
            f"{runs}: these runs give no {name}, which needs runs that are otherwise alike. "
            f"They differ in: {'; '.join(differs) or 'nothing'}."
        )

    def to_dict(self) -> dict[str, Any]:
        """The object that `gom compare --json` prints. A figure that occurs once is also a top-level key."""
        headline: dict[str, float | None] = {}
        for name in FIGURE_NAMES:
            found = [figure for figure in self.figures if figure.name == name]
            if len(found) == 1:
                headline |= {f"{name}_usd": found[0].total_usd, f"{name}_usd_per_mwh": found[0].usd_per_mwh}
        if len(self.runs) == 2 and self.differences:
            headline["difference_usd"] = self.differences[0].total_usd
        summaries = {label: run.summary for label, run in self.runs.items()}
        return {
            **headline,
            "synthetic": self.synthetic,
            "figures": [figure.to_dict() for figure in self.figures],
            "differences": [figure.to_dict() for figure in self.differences],
            "runs": [
                {"label": label, **{key: summary[key] for key in _RUN_KEYS + _RUN_RESULTS}}
                for label, summary in summaries.items()
            ],
            "warnings": list(self.warnings),
        }

    def to_frame(self) -> pd.DataFrame:
        """A row for each figure and plain difference."""
        no_interval = {"low_usd": None, "high_usd": None, "kind": None}
        rows = [
            _identity(figure)
            | figure._amounts()
            | (asdict(figure.interval) if figure.interval else no_interval)
            for figure in self.figures + self.differences
        ]
        return pd.DataFrame(rows).rename(columns={"kind": "interval_kind"})

    def _shown_lines(self) -> list[str]:
        return [*self.warnings, *([SYNTHETIC] if self.synthetic else [])]

    def terms_frame(self) -> pd.DataFrame:
        """A row for each term of each figure and plain difference."""
        return pd.DataFrame(
            _identity(figure) | {"term": term, "value_usd": value_usd}
            for figure in self.figures + self.differences
            for term, value_usd in figure.terms_usd.items()
        )


def _identity(figure: Figure) -> dict[str, Any]:
    return {"name": figure.name, "plus": ", ".join(figure.plus), "minus": ", ".join(figure.minus)}
