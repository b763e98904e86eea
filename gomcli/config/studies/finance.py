"""A finance file: the assumptions that turn an annual benefit into an appraisal."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, WithJsonSchema

from gomcli.config.base import Record
from gomcli.config.problems import Findings
from gomcli.config.reading.mappings import Source, read_source
from gomcli.config.reading.validation import validate
from gomcli.config.values import Name, PositiveSize, Share, Size, distinct_keys, listed, percent_as_share

_LEAST_CAPITAL_USD_PER_MW = 10_000


def _check_rate(rate: float) -> float:
    if not -0.5 <= rate <= 0.5:
        remedy = f"; for {rate:g} percent write {rate:g}%" if abs(rate) <= 50 else ""
        raise ValueError(f"must be a yearly rate from -0.5 to 0.5, not {rate:g}{remedy}")
    return rate


def _check_capital(usd_per_mw: float) -> float:
    if usd_per_mw < _LEAST_CAPITAL_USD_PER_MW:
        raise ValueError(
            f"${usd_per_mw:g} cannot be the cost of one MW; write dollars per MW, such as 920000, "
            "and not millions or dollars per kW"
        )
    return usd_per_mw


def _check_upkeep(share: float) -> float:
    if share > 0.2:
        raise ValueError(
            f"this is {share:.0%} of the capital each year; for {share:g} percent write {share:g}%"
        )
    return share


def _check_weights(weights: dict[str, float]) -> dict[str, float]:
    if not sum(weights.values()):
        raise ValueError("at least one water year needs a weight above 0")
    return weights


Rate = Annotated[
    float,
    BeforeValidator(percent_as_share),
    AfterValidator(_check_rate),
    WithJsonSchema({"anyOf": [{"type": "number"}, {"type": "string", "pattern": "%$"}]}),
]
UnitCapital = Annotated[PositiveSize, AfterValidator(_check_capital)]


class CapitalBySize(Record):
    by_pump_mw: Annotated[dict[PositiveSize, UnitCapital], distinct_keys()] = Field(
        min_length=1, description="Dollars per MW at each size: linear between them, the nearest outside."
    )


def _form(value: Any) -> str:
    return "sizes" if isinstance(value, dict | CapitalBySize) else "one"


class Finance(Record):
    capital_usd_per_mw: Annotated[
        Annotated[UnitCapital, Tag("one")] | Annotated[CapitalBySize, Tag("sizes")], Discriminator(_form)
    ] = Field(default=920_000.0, description="The pump's direct capital cost: one value, or `by_pump_mw`.")
    indirect_share: Share = Field(default=0.2, description="Indirect capital, as a share of the direct.")
    upkeep_share: Annotated[Share, AfterValidator(_check_upkeep)] = Field(
        default=0.005, description="Yearly upkeep, as a share of all capital."
    )
    residual_share: Share = Field(default=0.15, description="Value at the end, as a share of all capital.")
    lifetime_years: int = Field(default=50, ge=1, le=200, description="Years of benefit and upkeep.")
    discount_rate: Rate = Field(default=0.07, description="The real discount rate.")
    escalation: Rate = Field(default=0.0, description="Yearly growth of the benefit and the upkeep.")
    water_year_weights: Annotated[
        dict[Name, Size], distinct_keys(str.casefold), AfterValidator(_check_weights)
    ] = Field(
        default={"dry": 2.0, "normal": 5.0, "wet": 3.0}, description="How often each water year occurs."
    )
    sensitivity_discount_rates: Annotated[tuple[Rate, ...], BeforeValidator(listed)] = Field(
        default=(0.06, 0.07, 0.08), max_length=100, description="The discount rates of the sensitivity table."
    )
    sensitivity_share: Annotated[Share, Field(gt=0, lt=1)] = Field(
        default=0.2, description="How far the sensitivity table moves capital and benefit, each way."
    )


def read_finance(source: Source | Finance | None, options: Mapping[str, object] | None = None) -> Finance:
    """The stated assumptions, or the defaults, with those `options` that are not None laid over them."""
    findings = Findings()
    if isinstance(source, Finance):
        source = source.model_dump(exclude_unset=True)
    document = read_source({} if source is None else source, "finance", findings)
    data, place = document.data, document.place
    for key, value in (options or {}).items():
        if value is not None:
            data[key] = value
            place.origins[key,] = f"--{key.replace('_', '-')}"
    finance = validate(Finance, data, place)
    findings.raise_problems()
    assert finance is not None
    return finance
