"""When the system fell short, and by how much."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from gomcli.components.common.hours import NOTICEABLE_MW, Hours, total
from gomcli.components.grid.results import SURPLUS, UNSERVED
from gomcli.components.reserves.results import MISSING

_KINDS = {
    "unserved": UNSERVED,
    "surplus": SURPLUS,
    "reserve_up": MISSING["up"],
    "reserve_down": MISSING["down"],
}


SUMMARY = {
    "shortfall": "The `hours` with any. For each of `unserved`, `surplus`, `reserve_up` and `reserve_down`: "
    "`hours`, `mwh`, `peak_mw` and the `first` hour.",
}


def figures(saved: Hours) -> dict[str, Any]:
    short_mw = np.array([saved.of(column, None) for column in _KINDS.values()])
    short = short_mw > NOTICEABLE_MW
    found: dict[str, Any] = {"hours": int(short.any(axis=0).sum())}
    for kind, values_mw, hours in zip(_KINDS, short_mw, short, strict=True):
        found[kind] = {
            "mwh": total(values_mw[hours]),
            "hours": int(hours.sum()),
            "peak_mw": float(values_mw[hours].max(initial=0)),
            "first": saved.inputs.time[hours.argmax()].isoformat() if hours.any() else None,
        }
    return {"shortfall": found}


def warnings(saved: Hours, summary: Mapping[str, Any]) -> Iterator[str]:
    if hours := summary["shortfall"]["hours"]:
        yield (
            f"Shortfall in {hours:,} of {saved.hours:,} hours: the objective includes "
            f"${-summary['terms_usd']['shortfall']:,.0f} of penalties."
        )
