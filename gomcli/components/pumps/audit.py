"""The pumps' states, loads and reserves."""

import numpy as np

from gomcli.components.common.hours import Hours
from gomcli.components.common.verdict import Audit
from gomcli.components.pumps.inputs import PumpInputs
from gomcli.components.pumps.results import HELD, LIFTED, LOAD, ON


def check(audit: Audit, saved: Hours) -> None:
    for pump in (saved.inputs.pump, *saved.inputs.pumps):
        _station(audit, saved, pump)


def _station(audit: Audit, saved: Hours, pump: PumpInputs | None) -> None:
    """A run without the candidate has its columns all the same, and they must be 0."""
    name, size_mw, min_load = (pump.name, pump.size_mw, pump.min_load) if pump else (None, 0.0, 0.0)
    load_mw, on, of = saved.of(LOAD, name), saved.of(ON, name), f" of {name}" if name else ""
    audit.equal("integer pump states", ON.name + of, "", on, (on > 0.5) & (pump is not None))
    least_mw, most_mw = min_load * size_mw * on, size_mw * on
    audit.within("pump load", f"the load{of or ' of the pump'}", "MW", load_mw, least_mw, most_mw)
    lifted_m3s = load_mw * (pump.lift_m3s_per_mw if pump else 0.0)
    audit.equal("pumped flow", f"the pumped flow{of}", "m3/s", saved.of(LIFTED, name), lifted_m3s)

    held_mw = {product: saved.of(column, name) for product, column in HELD.items()}
    rooms_mw = {
        "regulation_up": load_mw - least_mw,
        "regulation_down": most_mw - load_mw,
        "following_up": load_mw - held_mw["regulation_up"],
        "following_down": size_mw - load_mw - held_mw["regulation_down"],
    }
    reserves = saved.inputs.reserves
    for product, room_mw in rooms_mw.items():
        limit_mw = np.minimum(room_mw, reserves.requirements_mw[product]) if reserves.required else room_mw
        audit.within("pump reserves", HELD[product].name + of, "MW", held_mw[product], 0, limit_mw)
