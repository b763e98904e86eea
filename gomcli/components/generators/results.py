"""The generators' output, and its cost."""

from collections.abc import Iterator
from typing import Any

from gomcli.components.common.balances import GENERATION, SUPPLY
from gomcli.components.common.hours import Flow, Hours, Provider, total
from gomcli.declared import Table, Term
from gomcli.inputs.records import Hourly

GENERATORS = Table("generators", label="generator")
POWER = GENERATORS.column("power_mw", "Output.")

GENERATION_COST = Term("generation_cost", "The cost of the generators' output.")


def flows(saved: Hours) -> Iterator[Flow]:
    for generator, power_mw in zip(saved.inputs.generators, saved[POWER], strict=True):
        yield Flow(SUPPLY, generator.zone, power_mw, "Generators", generator.name)
        yield Flow(GENERATION, None, power_mw)


def providers(saved: Hours) -> Iterator[Provider]:
    for generator, power_mw in zip(saved.inputs.generators, saved[POWER], strict=True):
        if generator.reserves != "none":
            room_mw = {"up": generator.capacity_mw - power_mw, "down": power_mw - generator.floor_mw}
            yield Provider(generator.name, "generator", room_mw, generator.reserves == "regulation")


def money(saved: Hours) -> Iterator[tuple[Term, str, Hourly]]:
    for generator, power_mw in zip(saved.inputs.generators, saved[POWER], strict=True):
        yield GENERATION_COST, "generators", -generator.cost_usd_per_mwh * power_mw


SUMMARY = {
    "generators": "For each `generator`: `output_mwh` and `cost_usd`.",
}


def figures(saved: Hours) -> dict[str, Any]:
    generators = [
        {"generator": one.name, "output_mwh": total(mw), "cost_usd": total(one.cost_usd_per_mwh * mw)}
        for one, mw in zip(saved.inputs.generators, saved[POWER], strict=True)
    ]
    return {"generators": generators} if generators else {}
