"""Bringing a series to the model's unit, and refusing the uses for which its unit is in doubt."""

from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from gomcli.errors import InputError
from gomcli.inputs.tables.body import Body
from gomcli.inputs.tables.cells import fold, shown
from gomcli.inputs.tables.numbers import Values
from gomcli.inputs.tables.series import Series
from gomcli.inputs.tables.source import Source, quoted
from gomcli.inputs.tables.units import (
    OTHER_CURRENCY,
    SPELLINGS,
    USES,
    Unit,
    Use,
    find_unit,
    hinted_unit,
    unit_in_header,
)

Option = TypeVar("Option")


@dataclass
class Converted:
    values: Values
    unit: str = ""  # as `gom check` shows it
    remarks: list[str] = field(default_factory=list)
    refusals: dict[Use, InputError] = field(default_factory=dict)


def stated_unit(name: str, source: Source) -> Unit:
    if unit := find_unit(name):
        return unit
    known = ", ".join(unit.name for unit in SPELLINGS)
    raise source.error(
        f"the option units names {shown(name)}; choose from {known}, or give a factor with scale"
    )


def convert(values: Values, unit_in_cells: str, series: Series, body: Body, source: Source) -> Converted:
    stated, scale = _option_for(source.spec.units, series), _option_for(source.spec.scale, series)
    name, heading = shown(series.name), " ".join(series.headings)
    headed = (
        unit_in_header(text)[0] or find_unit(text) if at else unit_in_header(text)[0]
        for at, text in enumerate(series.headings)
    )
    unit = (
        stated_unit(stated, source)
        if stated
        else find_unit(unit_in_cells) or next(filter(None, headed), None)
    )
    result = Converted(values)

    def ask(cause: str, answers: dict[str, str]) -> InputError:
        lines = {f"units: {{{quoted(series.name)}: {quoted(key)}}}": when for key, when in answers.items()}
        return source.question(cause, lines)

    if unit and not stated and scale is not None and unit.converts:
        # The factor may be meant to do the conversion, which must not then be done twice.
        cause = f"{name} seems to be in {unit.name}, and also has a scale"
        raise ask(cause, {unit.name: "to convert it and then scale it", USES[unit.use]: "to scale it only"})
    if unit is None:
        for use, own in USES.items():
            if scale is None and (hint := hinted_unit(heading, use) or hinted_unit(body.remarks, use)):
                cause = f"{name} has no stated unit, and the file speaks of {hint}"
                result.refusals[use] = ask(
                    cause, {hint: "if that is its unit", own: "if it needs no conversion"}
                )
    else:
        seconds = series.timeline.end_s - series.timeline.start_s
        factor = unit.factor / seconds if unit.per_row else unit.factor
        result.values, result.unit = values / 100 if unit.name == "percent" else values * factor, unit.name
        if changed := bool(np.any(factor != 1)):
            result.unit = f"{USES[unit.use]}, from {unit.name}"
            each = " in each row" * unit.per_row
            result.remarks.append(
                f"{source.spec.file}: {name} is converted from {unit.name}{each} to {USES[unit.use]}."
            )
        for use, own in USES.items():
            # Some publishers head a column of prices MW. A scale may make a share of a power.
            if use != unit.use and scale is None and (stated or changed or (unit.use, use) != ("mw", "usd")):
                cause = (
                    f"{name} is in {unit.name}, but the system uses it as {'a ' * (use == 'fraction')}{own}"
                )
                result.refusals[use] = ask(cause, {own: "if that is its unit; otherwise use another column"})
                if (unit.use, use) == ("mw", "fraction"):
                    answers = {f"scale: {{{quoted(series.name)}: 1/CAPACITY}}": "with the capacity in MW"}
                    result.refusals[use] = source.question(cause, answers)
        if (
            unit.name == "percent"
            and not (stated or unit_in_cells)
            and 0 < np.nanmax(np.abs(values), initial=0) <= 1
        ):
            cause = f"{name} is headed as percent, but no value is above 1, as when a spreadsheet shows 0.5 as 50%"
            result.refusals["fraction"] = ask(
                cause, {"fraction": "if 0.5 is a half", "percent": "if it is 0.5%"}
            )
    if scale is not None:
        # Dividing keeps 450 MW at `1/450` from coming out a hair above 1.
        whole = scale and abs(scale) < 1 and 1 / round(1 / scale, 6) == scale
        result.values = result.values / round(1 / scale, 6) if whole else result.values * scale
        result.unit = f"{result.unit or 'as written'} x {scale:.6g}"
        result.remarks.append(f"{source.spec.file}: {name} is multiplied by {scale:.6g}.")
    elif currency := OTHER_CURRENCY.search(fold(heading)):
        result.unit = result.unit.replace("$", currency[0].upper())
        result.remarks.append(
            f"{source.spec.file}: {name} is in {currency[0].upper()}, and is taken as dollars one for one; "
            "the table's option scale converts it."
        )
    return result


def _option_for(option: Option | dict[str, Option], series: Series) -> Option | None:
    if not isinstance(option, dict):
        return option
    return next((value for name, value in option.items() if series.answers_to(name)), None)
