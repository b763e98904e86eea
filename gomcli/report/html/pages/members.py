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
_PLANT_LIMITS = ("outflow", "spill_m3s", "gate", "ramp", "floor")


def input_tables(saved: RunArrays) -> Iterator[Table]:
    for group in fields(saved.inputs):
        if (label := group.metadata["label"]) and (members := getattr(saved.inputs, group.name)):
            title, keys = heading(group.name), [one.name for one in fields(members[0]) if one.name != "name"]
            if group.name == "plants":
                keys = [
                    key for key in keys if any(part in key for part in _PLANT_LIMITS) and "initial" not in key
                ]
                title = "Limits on the plants"
            cells = {key: [_input_cell(getattr(member, key)) for member in members] for key in keys}
            columns = [
                Column(_heading(key), texts, None if isinstance(getattr(members[0], key), str) else str)
                for key, texts in cells.items()
                if set(texts) - {None, "0", "no"}
            ]
            if columns:
                yield Table(title, [Column(heading(label), saved.names(group.name)), *columns])


def _input_cell(value: Any) -> str | None:
    """An hourly input is given by its range, and an infinite limit is none."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return "; ".join(f"{words.number(x)}: {words.number(y)}" for x, y in value) or None
    ends = [words.number(end) if np.isfinite(end) else "no limit" for end in (np.min(value), np.max(value))]
    return None if ends[0] == "no limit" else " to ".join(dict.fromkeys(ends))


def total_tables(totals: Mapping[str, Any], decimals: int, names: Sequence[str]) -> Iterator[Table]:
    for name, rows in member_totals(totals).items():
        if name in names:
            label, *keys = rows[0]
            columns = [
                Column(_heading(key), [row[key] for row in rows], member_cell(key, decimals)) for key in keys
            ]
            first = Column(heading(label), [row[label] for row in rows])
            yield Table(f"{heading(name)}: totals", [first, *columns], MEMBER_NOTES.get(name, ""))


def _heading(key: str) -> str:
    return heading(key).replace("m3", "m³")
