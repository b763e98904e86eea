"""A scenario's `solver` and `short_term` blocks."""

from typing import Literal

from pydantic import Field

from gomcli.config.base import Record


class SolverSettings(Record):
    name: Literal["cbc", "highs"] = "cbc"
    method: Literal["staged", "single"] = Field(
        "staged", description="`single` is the plain solve of the whole model, kept as the reference."
    )
    gap_usd: float | None = Field(
        None, ge=0, description="The proven gap at which the search for pump states stops."
    )
    time_limit_s: float | None = Field(None, gt=0, description="Limit on the solving time of one run.")
    cores: int | None = Field(None, ge=1, le=256, description="Solver processes for one run.")


class ShortTermSettings(Record):
    horizon_days: int = Field(4, ge=2, le=31, description="Days in a window, today included.")
    load_error: bool = Field(True, description="`false` plans on the actual load.")
    load_samples: int = Field(50, ge=2, le=2000, description="Load sequences made by moment matching.")
    load_scenarios: int = Field(4, ge=1, le=200, description="Load sequences kept after reduction.")
    wind_scenarios: int = Field(12, ge=1, le=500, description="Wind sequences kept after reduction.")
    wind_method: Literal["markov", "forecast"] = "markov"
    wind_classes: int = Field(5, ge=1, le=20, description="Markov classes of the first hour's wind.")
    seed: int = Field(0, ge=0)
    end_storage: Literal["valued", "fixed"] = "valued"
    target_penalty: float = Field(0.05, ge=0, description="Share of the water value lost off the target.")
    method: Literal["decomposed", "extensive"] = "decomposed"
    gap_usd: float = Field(200, ge=0, description="The proven gap of each window.")
