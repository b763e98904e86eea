"""The batteries' energy, power and reserves."""

import numpy as np

from gomcli.components.batteries.results import CHARGE, DISCHARGE, ENERGY, HELD
from gomcli.components.common.hours import Hours, previous
from gomcli.components.common.verdict import Audit


def check(audit: Audit, saved: Hours) -> None:
    if not (names := saved.names("batteries")):
        return
    size_mw, full_mwh, start_mwh, efficiency, hours = (
        saved.input("batteries", field)
        for field in ("power_mw", "energy_mwh", "start_mwh", "round_trip_efficiency", "reserve_hours")
    )
    charge_mw, discharge_mw, energy_mwh = saved[CHARGE], saved[DISCHARGE], saved[ENERGY]
    right_mwh = previous(energy_mwh, start_mwh[:, 0]) + efficiency * charge_mw - discharge_mw
    audit.equal("battery energy", "the energy", "MWh", energy_mwh, right_mwh, names)
    low_mwh, high_mwh = np.zeros_like(full_mwh), full_mwh.copy()
    if not saved.rolling:
        low_mwh[:, -1] = high_mwh[:, -1] = start_mwh[:, -1]
    audit.within("battery energy", "the energy", "MWh", energy_mwh, low_mwh, high_mwh, names)
    audit.within("battery power", "the charge", "MW", charge_mw, 0, names=names)
    audit.within("battery power", "the discharge", "MW", discharge_mw, 0, size_mw - charge_mw, names)

    for product, column in HELD.items():
        allowed = ("regulation",) if "regulation" in product else ("regulation", "spinning")
        most_mw = [[np.inf if battery.reserves in allowed else 0] for battery in saved.inputs.batteries]
        audit.within("battery reserves", column.name, "MW", saved[column], 0, most_mw, names)
    for way, room_mw, room_mwh in (
        ("up", size_mw - discharge_mw + charge_mw, energy_mwh),
        ("down", size_mw + discharge_mw - charge_mw, (full_mwh - energy_mwh) / efficiency),
    ):
        held_mw = saved[HELD[f"regulation_{way}"]] + saved[HELD[f"following_{way}"]]
        audit.within("battery reserves", f"the reserve {way}", "MW", held_mw, high=room_mw, names=names)
        what = f"the energy behind the reserve {way}"
        audit.within("battery reserves", what, "MWh", room_mwh, hours * held_mw, names=names)
