"""The generators' limits."""

from gomcli.components.common.hours import Hours
from gomcli.components.common.verdict import Audit
from gomcli.components.generators.results import POWER


def check(audit: Audit, saved: Hours) -> None:
    if names := saved.names("generators"):
        floor_mw, capacity_mw, ramp_mw = (
            saved.input("generators", field) for field in ("floor_mw", "capacity_mw", "ramp_mw_per_h")
        )
        audit.within("generator limits", "the power", "MW", saved[POWER], floor_mw, capacity_mw, names)
        audit.change_within("generator ramps", "the power", "MW", saved[POWER], ramp_mw, ramp_mw, names)
