"""What the lines carry, and what their limits are worth."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from gomcli.components.common.balances import SUPPLY
from gomcli.components.common.hours import NOTICEABLE_MW, Flow, Hours, hours_with, total
from gomcli.components.grid.results import PRICE
from gomcli.declared import Table

LINES = Table("lines", label="line")
FORWARD = LINES.column("forward_mw", "What `from` sends.")
REVERSE = LINES.column("reverse_mw", "What `to` sends.")


def complete(saved: Hours) -> None:
    """On a line without losses, only the net flow means anything."""
    both_mw = np.minimum(saved[FORWARD], saved[REVERSE]) * (saved.input("lines", "loss_share") == 0)
    saved[FORWARD], saved[REVERSE] = saved[FORWARD] - both_mw, saved[REVERSE] - both_mw


def _ends(saved: Hours, index: int) -> Iterator[Flow]:
    line, forward_mw, reverse_mw = saved.inputs.lines[index], saved[FORWARD][index], saved[REVERSE][index]
    # Over all zones, only the losses are left of these.
    yield Flow(SUPPLY, line.from_zone, (1 - line.loss_share) * reverse_mw - forward_mw, "Line losses")
    yield Flow(SUPPLY, line.to_zone, (1 - line.loss_share) * forward_mw - reverse_mw, "Line losses")


def flows(saved: Hours) -> Iterator[Flow]:
    for index in range(len(saved.inputs.lines)):
        yield from _ends(saved, index)


SUMMARY = {
    "lines": "For each `line`: `forward_mwh`, `reverse_mwh`, `lost_mwh`, `hours_at_limit`, `hours_both_ways`,"
    " and `congestion_rent_usd`, which is what arrives less what is sent, each at its zone's price.",
}


def figures(saved: Hours) -> dict[str, Any]:
    lines = []
    for index, line in enumerate(saved.inputs.lines):
        sent_mw = np.array([saved[FORWARD][index], saved[REVERSE][index]])
        spare_mw = np.array([line.limit_mw, line.reverse_limit_mw]) - sent_mw
        lines.append(
            {
                "line": line.name,
                "forward_mwh": total(sent_mw[0]),
                "reverse_mwh": total(sent_mw[1]),
                "lost_mwh": total(sent_mw) * line.loss_share,
                "hours_at_limit": hours_with((sent_mw * (spare_mw < NOTICEABLE_MW)).max(axis=0)),
                "hours_both_ways": hours_with(sent_mw.min(axis=0)),
                "congestion_rent_usd": total(
                    [end.values * saved.of(PRICE, end.at) for end in _ends(saved, index)]
                ),
            }
        )
    return {"lines": lines} if lines else {}


def warnings(saved: Hours, summary: Mapping[str, Any]) -> Iterator[str]:
    for line in summary.get("lines", ()):
        if hours := line["hours_both_ways"]:
            yield (
                f"The line {line['line']} runs both ways in {hours:,} hours, which no real line does. "
                "The model loses energy that way where a zone's price is negative; a lower "
                "wind.curtailment_usd_per_mwh or loss_share makes it rarer."
            )
