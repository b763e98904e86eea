"""The lines' limits."""

from gomcli.components.common.hours import Hours
from gomcli.components.common.verdict import Audit
from gomcli.components.lines.results import FORWARD, REVERSE


def check(audit: Audit, saved: Hours) -> None:
    if names := saved.names("lines"):
        for column, limit in ((FORWARD, "limit_mw"), (REVERSE, "reverse_limit_mw")):
            audit.within(
                "line limits", column.name, "MW", saved[column], 0, saved.input("lines", limit), names
            )
