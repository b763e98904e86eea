"""A scenario's `solver` and `short_term` blocks."""

from typing import Literal

from pydantic import Field

from gomcli.config.base import Record
from gomcli.config.values import Share


class SolverSettings(Record):
    name: Literal["cbc", "highs"] = Field(default="cbc", description="`highs` needs the extra of that name.")
    method: Literal["staged", "single"] = Field(
        default="staged", description="`single` is the plain solve of the whole model, kept as the reference."
    )
    gap_usd: float | None = Field(
        default=None,
        ge=0,
        description="The proven gap at which the search for pump states stops. By default it follows the "
        "system's size and prices.",
    )
    time_limit_s: float | None = Field(
        default=None, gt=0, description="Limit on the solving time of one run."
    )
    cores: int | None = Field(
        default=None,
        ge=1,
        le=256,
        description="Solver processes for one run; by default the machine's cores, at most 4. Results do "
        "not depend on it.",
    )


class ShortTermSettings(Record):
    horizon_days: int = Field(default=4, ge=2, le=31, description="Days in a window, today included.")
    load_error: bool = Field(default=True, description="`false` plans on the actual load.")
    load_samples: int = Field(
        default=50, ge=2, le=2000, description="Load sequences made by moment matching."
    )
    load_scenarios: int = Field(default=4, ge=1, le=200, description="Load sequences kept after reduction.")
    wind_scenarios: int = Field(default=12, ge=1, le=500, description="Wind sequences kept after reduction.")
    wind_method: Literal["markov", "forecast"] = Field(
        default="markov", description="Past sequences of today's class, or the forecast plus past errors."
    )
    wind_classes: int = Field(default=5, ge=1, le=20, description="Markov classes of the first hour's wind.")
    match_moments: bool = Field(
        default=True, description="Give the kept scenarios the mean and spread that reduction lost."
    )
    wind_guard_probability: float = Field(
        default=0.03, ge=0, le=0.1, description="Probability of a calm tomorrow, and of a gale. 0 omits them."
    )
    seed: int = Field(default=0, ge=0, description="Seed of the load samples.")
    end_storage: Literal["valued", "fixed"] = Field(
        default="valued", description="Whether a window's last storage is priced, or held at Case 2's."
    )
    target_penalty: Share = Field(default=0.05, description="Share of the water value lost off the target.")
    method: Literal["decomposed", "extensive"] = Field(
        default="decomposed",
        description="`extensive` solves each window whole, and is kept as the reference.",
    )
    gap_usd: float | None = Field(
        default=None,
        ge=0,
        description="The proven gap of each window. By default it follows the system's size and prices.",
    )
