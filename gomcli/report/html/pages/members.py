"""A table for each kind of thing in the system, from its declared inputs and from its totals."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from gomcli.report.html import words
from gomcli.report.html.page import Column, Table
from gomcli.report.terminal.words import MEMBER_NOTES, heading, member_cell, member_totals
from gomcli.results.arrays import RunArrays

# A plant's other inputs are in the table of plants and in the reservoirs' charts.
_PLANT_LIMITS = ("outflow", "spill_m3s", "gate", "ramp", "floor", "availability")
_SHARES = ("_share", "efficiency", "min_load", "availability")


def input_tables(saved: RunArrays) -> Iterator[Table]:
    for group in sorted(fields(saved.inputs), key=lambda group: group.name != "plants"):
        if (label := group.metadata["label"]) and (members := getattr(saved.inputs, group.name)):
            title, keys = heading(group.name), [one.name for one in fields(members[0]) if one.name != "name"]
            if group.name == "plants":
                keys = [
                    key for key in keys if any(part in key for part in _PLANT_LIMITS) and "initial" not in key
                ]
                title = "Limits on the plants"
            cells = {key: [_input_cell(key, getattr(member, key)) for member in members] for key in keys}
            columns = [
                Column(_heading(key), texts, None if isinstance(getattr(members[0], key), str) else str)
                for key, texts in cells.items()
                if set(texts) - {None, _usual(key)}
            ]
            if columns:
                yield Table(title, [Column(heading(label), saved.names(group.name)), *columns])


def _usual(key: str) -> str | None:
    """A column of nothing but this is left out. An upper limit of 0 is never usual."""
    if key.startswith("max_") or key.endswith(("limit_mw", "_per_h")):
        return None
    return {"availability": "100%", "reversible": "no"}.get(key, "0%" if key.endswith(_SHARES) else "0")


def _input_cell(key: str, value: Any) -> str | None:
    """An hourly input is given by its range, and an infinite limit is none."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        steps = (f"{words.cents(usd)} worse beyond {words.number(mw)} MW" for mw, usd in value)
        return "; ".join(steps) or None
    show = words.percent if key.endswith(_SHARES) else words.number
    ends = [show(end) if np.isfinite(end) else "no limit" for end in (np.min(value), np.max(value))]
    return None if ends[0] == "no limit" else " to ".join(dict.fromkeys(ends))


def total_tables(totals: Mapping[str, Any], decimals: int, names: Sequence[str]) -> Iterator[Table]:
    for name, rows in member_totals(totals).items():
        if name in names:
            label, *keys = rows[0]
            columns = [
                Column(_heading(key), [row[key] for row in rows], member_cell(key, decimals)) for key in keys
            ]
            first = Column(heading(label), [row[label] for row in rows])
            yield Table(f"{heading(name)} over the period", [first, *columns], MEMBER_NOTES.get(name, ""))


def _heading(key: str) -> str:
    return heading(key).replace("m3", "m³")
