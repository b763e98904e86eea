"""`--only`: the part of a matrix to run now."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from gomcli.config.problems import choose_from
from gomcli.config.studies.design import PUMP_SHARE
from gomcli.economics.studies.cells import Cell
from gomcli.errors import InputError


def select(cells: Sequence[Cell], filters: Sequence[str]) -> list[Cell]:
    """The cells that have one of the listed values of every key that `filters` names."""
    wanted: dict[str, set[str]] = {}
    for text in filters:
        key, equals, values = (part.strip() for part in text.partition("="))
        if not (key and equals and values):
            raise InputError(f"--only {text}: expected a key and its values, such as --only case=1,2")
        if key not in cells[0].columns:
            raise InputError(
                f"--only {text}: '{key}' is no axis of this study.{choose_from(key, cells[0].columns)}"
            )
        present = dict.fromkeys(_spelling(key, cell.columns[key]) for cell in cells)
        for value in values.split(","):
            if _spelling(key, value) not in present:
                raise InputError(
                    f"--only {text}: no run has {key} '{value}'. Choose from: {', '.join(present)}."
                )
            wanted.setdefault(key, set()).add(_spelling(key, value))
    chosen = [
        cell for cell in cells if all(_spelling(key, cell.columns[key]) in wanted[key] for key in wanted)
    ]
    if not chosen:
        raise InputError(f"--only {' --only '.join(filters)}: no run meets all of these. Leave one out.")
    return chosen


def _spelling(key: str, value: Any) -> str:
    """One spelling for 20, 20.0 and 20%, and for Normal and normal, and a date and its midnight."""
    text = "null" if value is None else str(value).strip().casefold()
    with suppress(ValueError):
        number = float(text.removesuffix("%"))
        as_share = text.endswith("%") and key != "wind_penetration"
        number /= 100 if as_share else 1
        return f"{100 * number:.7g}%" if key == PUMP_SHARE else f"{number:.12g}"
    return text.removesuffix("t00:00:00")
