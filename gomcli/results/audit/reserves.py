"""Reserve requirements and sales, and their sharing among providers."""

import numpy as np

from gomcli.results.arrays import RunArrays
from gomcli.results.audit.verdict import Audit
from gomcli.results.tidy import Array, Columns

_PUMP, _SHORTFALL = -2, -1  # the providers after the plants


def check(audit: Audit, saved: RunArrays) -> None:
    inputs, hourly, power_mw = saved.inputs, saved.hourly, saved.plants["power_mw"]
    required = inputs.reserves
    for product in ("regulation_up", "regulation_down", "spinning"):
        most_mw = getattr(required, f"{product}_max_sale_mw") if required.sold_over is not None else 0
        audit.within(
            "reserve sale limits", f"{product}_sale_mw", "MW", hourly[f"{product}_sale_mw"], 0, most_mw
        )

    contingency_mw = required.contingency_share * (
        power_mw.sum(0) + inputs.wind_mw + inputs.fixed_generation_mw
    )
    audit.equal("restated columns", "contingency_mw", "MW", hourly["contingency_mw"], contingency_mw)
    needs_up = {
        "regulation_up_mw": required.regulation_mw + hourly["regulation_up_sale_mw"],
        "following_up_mw": required.following_up_mw,
        "contingency_mw": contingency_mw,
        "spinning_sale_mw": hourly["spinning_sale_mw"],
    }
    needs_down = {
        "regulation_down_mw": required.regulation_mw + hourly["regulation_down_sale_mw"],
        "following_down_mw": required.following_down_mw,
    }
    for way, needs, room_mw in (
        ("up", needs_up, saved.plant_input("capacity_mw") - power_mw),
        ("down", needs_down, power_mw - saved.plant_input("floor_mw")),
    ):
        _requirements(audit, saved, way, needs, room_mw)
        _providers(audit, saved, way, needs, room_mw)


def _requirements(audit: Audit, saved: RunArrays, way: str, needs: Columns, room_mw: Array) -> None:
    hourly = saved.hourly
    besides_plants_mw = hourly[f"pump_regulation_{way}_mw"] + hourly[f"reserve_{way}_shortfall_mw"]
    regulating_mw = (room_mw * saved.plant_input("agc")).sum(axis=0) + besides_plants_mw
    audit.within(f"regulation {way}", "the reserve", "MW", regulating_mw, needs[f"regulation_{way}_mw"])
    all_mw = room_mw.sum(axis=0) + besides_plants_mw + hourly[f"pump_following_{way}_mw"]
    audit.within(f"total reserve {way}", "the reserve", "MW", all_mw, sum(needs.values()))


def _providers(audit: Audit, saved: RunArrays, way: str, needs: Columns, room_mw: Array) -> None:
    rule, held, names = "reserves by provider", saved.reserves, saved.plant_names
    for product, need_mw in needs.items():
        audit.within(rule, product, "MW", held[product], 0, names=[*names, "the pump", "the shortfall"])
        audit.equal(rule, f"the providers' {product}", "MW", held[product].sum(axis=0), need_mw.clip(0))
        solved_mw = saved.hourly.get(f"pump_{product}", 0)
        audit.equal(rule, f"the pump's {product}", "MW", held[product][_PUMP], solved_mw)
    total_mw = np.sum([held[product] for product in needs], axis=0)
    audit.within(rule, f"the reserve {way}", "MW", total_mw[:_PUMP], high=np.maximum(room_mw, 0), names=names)
    without_agc_mw = held[f"regulation_{way}_mw"][:_PUMP] * (1 - saved.plant_input("agc"))
    audit.equal(rule, f"the regulation {way} without AGC", "MW", without_agc_mw, 0, names)
    # Negative fixed generation can make the contingency negative. No one holds that, but it eases the total.
    eased_mw = sum((-need_mw).clip(0) for need_mw in needs.values())
    priced_mw = saved.hourly[f"reserve_{way}_shortfall_mw"] + eased_mw
    audit.within(rule, f"the reserve {way} that no one holds", "MW", total_mw[_SHORTFALL], high=priced_mw)
