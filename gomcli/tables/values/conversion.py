"""Bringing a series to the model's unit, and refusing the uses for which its unit is in doubt."""

import re
from typing import TypeVar

import numpy as np

from gomcli.errors import InputError
from gomcli.tables.cells import fold, shown
from gomcli.tables.source import Source, quoted
from gomcli.tables.values.numbers import Values
from gomcli.tables.values.series import Series
from gomcli.tables.values.units import (
    SPELLINGS,
    STOCKS,
    USES,
    Unit,
    Use,
    as_stock,
    currency_in,
    find_unit,
    hinted_units,
    rounded,
    unit_in_header,
    unknown_unit,
)

Option = TypeVar("Option")
MULTIPLE = re.compile(r"\bthousands?\b|\bmillions?\b|(?<![\d_])1?,?000s?\b")


def stated_unit(name: str, source: Source) -> Unit:
    if unit := find_unit(name):
        return unit
    known = ", ".join(unit.name for unit in SPELLINGS)
    raise source.error(f"the option units names {shown(name)}; choose from {known}, or use the option scale")


class Conversion:
    """`values` in the model's unit, `unit` as `gom check` shows it, and what a run must be told."""

    def __init__(
        self,
        written: Values,
        unit_in_cells: str,
        money_in_cells: str,
        series: Series,
        around: str,
        source: Source,
        stock: bool,
    ) -> None:
        self._stock, self._uses = stock, STOCKS if stock else USES
        self._series, self._source, self._name = series, source, shown(series.name)
        self._heading = fold(" ".join(series.headings))
        self._scale = _option_for(source.options.scale, series)
        self.values, self.unit = written, ""
        self.remarks: list[str] = []
        self.price_remark = ""  # holds only if the series is a price
        self.refusals: dict[Use, InputError] = {}

        stated, in_cells = _option_for(source.options.units, series), find_unit(unit_in_cells)
        unit = stated_unit(stated, source) if stated else in_cells or _unit_in_headings(series.headings)
        if in_cells and unit != in_cells:
            raise source.error(f"the cells of {self._name} say {in_cells.name}; remove its entry under units")
        self.written_unit = unit
        if unit:
            self._convert(as_stock(unit) if stock else unit, stated=bool(stated or in_cells))
        elif self._scale is None:
            self._doubt("\n".join([around, *series.labels]))
        own = " ".join([*series.headings, unit_in_cells, money_in_cells])
        if currency := currency_in(own):
            self.unit = self.unit.replace("$", currency)
        if self._scale is not None:
            self._multiply(self._scale)
        elif currency:
            self._remark(f"is in {currency}, taken as dollars one for one; the option scale converts it")
        elif (unit is None or unit.use in ("usd", "mw")) and not re.search(r"(?i)\$|usd", own):
            clauses = [*series.labels, *re.split(r"[\n,;]", around[:20_000])]
            if currencies := " and ".join(dict.fromkeys(filter(None, map(currency_in, clauses)))):
                self.price_remark = (
                    f"{source.options.file}: the file speaks of {currencies}, and prices under {self._name} "
                    "are taken as dollars one for one; the option scale converts them."
                )

    def _convert(self, unit: Unit, stated: bool) -> None:
        written, factor, own = self.values, self._factor(unit), (USES | STOCKS)[unit.use]
        changed = bool(np.any(factor != 1))
        if changed and not stated and self._scale is not None:
            # The scale may be meant as the conversion, which must not then be done twice.
            cause = f"{self._name} seems to be in {unit.name}, and also has a scale"
            raise self._ask_unit(
                cause, {unit.name: "to convert it and then scale it", own: "to scale it only"}
            )
        self.values = written / 100 if unit.name == "percent" else written * factor
        if changed and unit.use in ("m", *STOCKS):
            self.values = np.array([rounded(value) for value in self.values])
        self.unit = f"{own}, from {unit.name}" if changed else unit.name
        if changed:
            self._remark(f"is converted from {unit.name}{' in each row' * unit.per_row} to {own}")
        if unit.name == "percent" and not stated and 0 < np.nanmax(np.abs(written), initial=0) <= 1:
            cause = f"{self._name} is headed as percent, but no value is above 1 (Excel stores 50% as 0.5)"
            answers = {"fraction": "if 0.5 is a half", "percent": "if it is 0.5%"}
            self.refusals["fraction"] = self._ask_unit(cause, answers)
        if self._scale is None:
            self._refuse_other_uses(unit, certain=stated or changed)

    def _refuse_other_uses(self, unit: Unit, certain: bool) -> None:
        for use, needed in self._uses.items():
            cause = f"{self._name} is in {unit.name}, but the system uses it where it needs {needed}"
            if (unit.use, use) == ("mw", "fraction"):
                self.refusals[use] = self._ask_scale(cause, "1/CAPACITY", "with the capacity in MW")
            elif use != unit.use and (certain or (unit.use, use) != ("mw", "usd")):  # markets head prices MW
                self.refusals[use] = self._ask_unit(
                    cause, {needed: "if that is its unit; or use another column"}
                )

    def _doubt(self, around: str) -> None:
        unknown = next(filter(None, map(unknown_unit, self._series.headings)), None)
        for use, own in self._uses.items():
            if unknown:
                cause = f"{self._name} seems to be in {shown(unknown)}, which cannot be converted to {own}"
                self.refusals[use] = self._ask_scale(cause, "FACTOR", f"with the factor that gives {own}")
            elif hint := self._hint(f"{self._heading}\n{around}", use):
                cause = f"{self._name} has no stated unit, and the file speaks of {hint}"
                answers = {hint: "if that is its unit", own: "if it needs no conversion"}
                self.refusals[use] = self._ask_unit(cause, answers)
            elif MULTIPLE.search(self._heading):
                cause = f"{self._name} seems to be in thousands or millions of some unit"
                self.refusals[use] = self._ask_scale(cause, "FACTOR", f"with the factor that gives {own}")

    def _hint(self, text: str, use: Use) -> str | None:
        """A unit that the file speaks of, and that would change the values."""
        units = hinted_units(text, use)
        if self._stock:
            units = [as_stock(unit) for unit in hinted_units(text, "m3s") + hinted_units(text, "mw")]
        return next(
            (unit.name for unit in units if unit.use == use and np.any(self._factor(unit) != 1)), None
        )

    def _factor(self, unit: Unit) -> Values | float:
        line = self._series.timeline
        return unit.factor / (line.end_s - line.start_s) if unit.per_row else unit.factor

    def _multiply(self, scale: float) -> None:
        # Dividing keeps 450 MW at a scale of 1/450 from coming out a hair above 1.
        divisor = round(1 / scale, 6) if 1e-12 < abs(scale) < 1 else 0
        self.values = self.values / divisor if divisor and 1 / divisor == scale else self.values * scale
        self.unit = f"{self.unit or 'as written'} x {scale:.6g}"
        self._remark(f"is multiplied by {scale:.6g}")

    def _remark(self, text: str) -> None:
        self.remarks.append(f"{self._source.options.file}: {self._name} {text}.")

    def _ask_unit(self, cause: str, answers: dict[str, str]) -> InputError:
        name = quoted(self._series.name)
        lines = {f"units: {{{name}: {quoted(unit)}}}": when for unit, when in answers.items()}
        return self._source.question(cause, lines)

    def _ask_scale(self, cause: str, factor: str, when: str) -> InputError:
        return self._source.question(cause, {f"scale: {{{quoted(self._series.name)}: {factor}}}": when})


def _unit_in_headings(headings: tuple[str, ...]) -> Unit | None:
    name, *others = headings
    found = (
        unit_in_header(name)[0],
        *(find_unit(text) or unit_in_header(text)[0] for text in others if text != name),
    )
    return next(filter(None, found), None)


def _option_for(option: Option | dict[str, Option], series: Series) -> Option | None:
    if not isinstance(option, dict):
        return option
    return next((value for name, value in option.items() if series.answers_to(name)), None)
