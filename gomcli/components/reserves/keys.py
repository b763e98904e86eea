"""A system file's reserves."""

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import BeforeValidator, Field

from gomcli.components.common.checks import check_known, warn_if_given
from gomcli.config.base import Record, refuse_truth_value
from gomcli.config.problems import Place
from gomcli.config.quantity import Quantity
from gomcli.config.values import Name, Share, Size

if TYPE_CHECKING:
    from gomcli.system.components import System

HourOfDay = Annotated[int, Field(ge=0, le=23), BeforeValidator(refuse_truth_value)]


class ReservePrices(Record):
    regulation_up: Quantity = Field(default=0.0, description="Price of a MW of regulation up for an hour.")
    regulation_down: Quantity = Field(
        default=0.0, description="Price of a MW of regulation down for an hour."
    )
    spinning: Quantity = Field(
        default=0.0,
        description="Price of a MW of spinning reserve for an hour. Following reserve is charged at it.",
    )


class ReserveSaleLimits(Record):
    regulation_up: Quantity | None = Field(
        default=None, description="By default only the tie limits the sale."
    )
    regulation_down: Quantity | None = Field(
        default=None, description="By default only the tie limits the sale."
    )
    spinning: Quantity | None = Field(default=None, description="By default only the tie limits the sale.")


class ReserveRules(Record):
    regulation_heavy_share: Share = Field(
        default=0.02, description="Regulation as a share of load, in heavy hours."
    )
    regulation_light_share: Share = Field(default=0.01, description="The same in all other hours.")
    first_heavy_hour: HourOfDay = Field(
        default=6, description="Local hour at which the first heavy hour starts."
    )
    last_heavy_hour: HourOfDay = Field(
        default=21, description="Local hour at which the last heavy hour starts."
    )
    following_ramp_share: Share = Field(
        default=0.5, description="Share of the worst hourly change held as following."
    )
    following_load_share: Share = Field(default=0.02, description="Share of load held as following.")
    following_wind_share: Share = Field(default=0.1, description="Share of wind output held as following.")
    contingency_share: Share = Field(
        default=0.05, description="Share of all generation held as contingency reserve."
    )


class Reserves(Record):
    OVER_ALL_DATA = ("price_usd_per_mw",)

    price_usd_per_mw: ReservePrices = Field(
        default=ReservePrices(), description="Prices of sales and of the charge."
    )
    sold_over: Name | None = Field(
        default=None, description="The market whose tie carries reserve sales. Without it, none is sold."
    )
    max_sale_mw: ReserveSaleLimits = Field(
        default=ReserveSaleLimits(), description="Limits on reserve sales."
    )
    charge: Literal["requirement", "plants"] = Field(
        default="requirement",
        description="`requirement` charges all required reserve, whoever holds it. `plants` charges only "
        "what plants and generators hold, which raises a pump's benefit but is not cash.",
    )
    rules: ReserveRules = Field(
        default=ReserveRules(), description="The rules of thumb that set the requirements."
    )
    required: bool = Field(
        default=True,
        description="With `false`, the system holds no reserve of its own, and may still sell some.",
    )
    backing_hours: Size = Field(
        default=0.0,
        description="Hours for which water must stand behind a plant's upward reserve; 0 for no such rule.",
    )

    def keys_apart(self) -> tuple[str, ...]:
        return () if self.sold_over else ("max_sale_mw",)


def check(system: "System", system_place: Place) -> None:
    reserves, place = system.reserves, system_place / "reserves"
    check_known(reserves.sold_over, "market", system.markets, place / "sold_over")
    if reserves.sold_over is None and any(limit for _, limit in reserves.max_sale_mw):
        (place / "max_sale_mw").warn("no reserves are sold, because sold_over names no market")
    if not reserves.is_given("price_usd_per_mw"):
        warn_if_given(reserves, place, ["sold_over", "charge"], "price_usd_per_mw gives reserves no price")
    if not system.plants:
        warn_if_given(reserves, place, ["backing_hours"], "the system has no plants")
    if not (system.pump or system.pumps or _others_hold_reserves(system) or system_place.was_refused()):
        warn_if_given(reserves, place, ["charge"], "plants and generators hold all the reserves anyway")
    rules = reserves.rules
    if rules.regulation_heavy_share == rules.regulation_light_share:
        hours = "first_heavy_hour", "last_heavy_hour"
        warn_if_given(rules, place / "rules", hours, "the heavy and light shares are equal")
    if system.wind is None and not system_place.was_refused():
        warn_if_given(rules, place / "rules", ["following_wind_share"], "the system has no wind")
    needs_regulation = reserves.rules.regulation_heavy_share or reserves.rules.regulation_light_share
    if (
        reserves.required
        and needs_regulation
        and not _has_regulator(system)
        and not system_place.was_refused()
    ):
        (system_place / "plants").warn("none has agc: true, so no plant can hold the regulation reserve")
    if not reserves.required:
        warn_if_given(reserves, place, ["rules", "charge"], "required is false")
        if reserves.sold_over is None:
            because = "no reserves are required, and sold_over names no market"
            warn_if_given(reserves, place, ["price_usd_per_mw", "backing_hours"], because)
            warn_if_given(system.shortfall, system_place / "shortfall", ["reserve_usd_per_mw"], because)
            for name, plant in system.plants.items():
                warn_if_given(plant, system_place / "plants" / name, ["agc"], because)
            for name, one in system.generators.items():
                warn_if_given(one, system_place / "generators" / name, ["reserves"], because)
        if system.wind:
            warn_if_given(system.wind, system_place / "wind", ["regulation_mw"], "reserves.required is false")


def _members(system: "System") -> list[Record]:
    return [member for _, block in system if isinstance(block, dict) for member in block.values()]


def _others_hold_reserves(system: "System") -> bool:
    """Whether some store holds shares of its own, as a pump does."""
    return any(hasattr(one, "reserve_hours") for one in _members(system))


def _has_regulator(system: "System") -> bool:
    members = _members(system)
    return any(getattr(one, "agc", False) or getattr(one, "reserves", "") == "regulation" for one in members)
