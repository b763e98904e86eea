"""An entry under `tables:`: a path, or a path with the options that say how to read it."""

import re
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    WithJsonSchema,
    WrapValidator,
    model_validator,
)

from gomcli.config.base import Record, refuse_truth_value
from gomcli.config.bundled import relative_path
from gomcli.config.dates import Timezone
from gomcli.config.limits import FIRST_YEAR, LAST_YEAR
from gomcli.config.values import Name, Number, distinct_keys, listed
from gomcli.tables import Options

FIXED_OFFSET = re.compile(r"(?:UTC|GMT)\s*([-+])(0?\d|1[0-4]):?([0-5]\d)", re.IGNORECASE)
RATIO = re.compile(r"\s*(-?\d+\.?\d*)\s*/\s*(\d+\.?\d*)\s*")
# What other programs call a table's options, and what to write here.
OTHER_WORDS = {
    word: option
    for option, words in {
        "file: PATH": "path filename",
        "stamps: end": "hour_ending",
        "timezone: AREA/CITY": "tz zone",
        "where: {HEADER: VALUE}": "filter query",
        "header_row: NUMBER": "skiprows skip_rows skip",
        "date_order: dmy": "dayfirst day_first",
        "missing: [VALUE]": "na_values",
        "columns: {NEW_NAME: HEADER}": "rename",
    }.items()
    for word in words.split()
}


def _offset_or_zone(value: Any, as_zone: Any) -> str:
    """The time zone database has no name for a fixed offset such as UTC-3:30."""
    offset = FIXED_OFFSET.fullmatch(value) if isinstance(value, str) else None
    return f"UTC{offset[1]}{int(offset[2])}:{offset[3]}" if offset and int(offset[3]) else as_zone(value)


def _divide(value: Any) -> Any:
    ratio = RATIO.fullmatch(value) if isinstance(value, str) else None
    return float(ratio[1]) / float(ratio[2]) if ratio and float(ratio[2]) else value


def _check_encoding(name: str) -> str:
    try:
        b"1".decode(name, "ignore")
    except (LookupError, ValueError):
        raise ValueError(
            f"unknown encoding {name!r}; use a name such as utf-8, cp1250 or shift_jis"
        ) from None
    return name


def _list_or_none(value: Any) -> Any:
    return None if value is None else listed(value)


LowerCase = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)
AllOrEach = Discriminator(lambda value: "<each>" if isinstance(value, dict) else "<all>")
Names = Annotated[tuple[Name, ...] | None, BeforeValidator(_list_or_none)]
NamesByName = Annotated[dict[Name, Name], distinct_keys(str.casefold)]
Year = Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR)]
Factor = Annotated[
    Number,
    BeforeValidator(_divide),
    WithJsonSchema({"anyOf": [{"type": "number"}, {"type": "string", "pattern": "/"}]}),
]
ONE_OR_LIST = WithJsonSchema(
    {"anyOf": [{"type": ["string", "number"]}, {"type": "array", "items": {"type": ["string", "number"]}}]}
)


class MoveYears(Record):
    model_config = ConfigDict(validate_by_name=True, serialize_by_alias=True)

    from_year: Year = Field(alias="from", description="A year of the file.")
    to_year: Year = Field(alias="to", description="The year of the study that it stands for.")


class TableSpec(Record):
    """A file of series, with the options that its layout leaves open."""

    file: str = Field(min_length=1, description="A CSV, TSV, Excel or Parquet file, relative to this file.")
    sheet: Name | None = Field(
        default=None, description="The sheet to read; by default sheets with the same headers are joined."
    )
    encoding: Annotated[str, AfterValidator(_check_encoding)] | None = Field(
        default=None, description="The code page of a text file that is not Unicode, such as cp1250."
    )
    header_row: Annotated[int, Field(ge=1), BeforeValidator(refuse_truth_value)] | None = Field(
        default=None, description="The line or row that holds the headers, counted from 1."
    )
    where: NamesByName = Field(
        default={}, description="Keep only the rows that have these values, as {header: value}."
    )
    columns: NamesByName = Field(default={}, description="New names for columns, as {new_name: header}.")
    time: Annotated[Names, ONE_OR_LIST] = Field(
        default=None, description="The column of time stamps, or several, such as [Date, Hour]."
    )
    timezone: Annotated[Timezone, WrapValidator(_offset_or_zone)] | None = Field(
        default=None, description="The clock of stamps that carry no offset; by default the system's."
    )
    stamps: Annotated[Literal["start", "middle", "end"] | None, LowerCase] = Field(
        default=None, description="The point of its interval that a stamp marks; hour-ending is `end`."
    )
    date_order: Annotated[Literal["dmy", "mdy", "ymd"] | None, LowerCase] = Field(
        default=None, description="The order of day, month and year in dates such as 01/02/03."
    )
    hour_25: Annotated[Literal["repeated", "last"] | None, LowerCase] = Field(
        default=None, description="Whether hour 25 is the hour that the clocks repeat, or the day's last."
    )
    skipped_hour: Annotated[Literal["drop"] | None, LowerCase] = Field(
        default=None, description="`drop` leaves out values given for the hour that the clocks skip."
    )
    decimal: Annotated[Literal["point", "comma"] | None, LowerCase] = Field(
        default=None, description="The decimal mark, which decides what 1,234 means."
    )
    missing: Annotated[Names, ONE_OR_LIST] = Field(
        default=None, description="Numbers or words that stand for no value, such as [-999]; [] for none."
    )
    units: Annotated[Annotated[Name, Tag("<all>")] | Annotated[NamesByName, Tag("<each>")], AllOrEach] = (
        Field(default={}, description="The unit of all columns, or of each, as {column: cfs}.")
    )
    scale: Annotated[
        Annotated[Factor, Tag("<all>")]
        | Annotated[dict[Name, Factor], distinct_keys(str.casefold), Tag("<each>")],
        AllOrEach,
    ] = Field(default={}, description="A factor for all columns, or for each, as {price: 0.75, wind: 1/450}.")
    fill: Annotated[Literal["linear", "previous", "zero"] | None, LowerCase] = Field(
        default=None, description="How to fill gaps. Without it, a run that meets a gap is refused."
    )
    move_years: MoveYears | None = Field(
        default=None, description="Lay a history on the study's calendar, as {from: 1968, to: 2026}."
    )

    @model_validator(mode="before")
    @classmethod
    def _path_alone(cls, entry: object) -> object:
        return {"file": entry} if isinstance(entry, str) else entry

    def options(self, folder: Path) -> Options:
        """What the reader takes. `folder` holds the system file."""
        move = self.move_years and (self.move_years.from_year, self.move_years.to_year)
        own: dict[str, Any] = {"path": relative_path(self.file, folder), "move_years": move}
        return Options(**dict(self) | own)


class CurveFile(Record):
    """A file that holds a curve, with a row for each point."""

    file: str = Field(min_length=1, description="A CSV, TSV, Excel or Parquet file, relative to this file.")
    units: Annotated[
        Annotated[tuple[Name, ...], BeforeValidator(listed), Tag("<all>")]
        | Annotated[NamesByName, Tag("<each>")],
        AllOrEach,
    ] = Field(default=(), description="The file's units, if its headers lack them, as [ft, acre-ft].")
    columns: tuple[Name, Name] | None = Field(
        default=None, description="The two headers, if the file leaves them in doubt: level or flow first."
    )
    sheet: Name | None = Field(default=None, description="The sheet to read.")
    decimal: Annotated[Literal["point", "comma"] | None, LowerCase] = Field(
        default=None, description="The decimal mark, which decides what 1,234 means."
    )

    @model_validator(mode="before")
    @classmethod
    def _path_alone(cls, entry: object) -> object:
        return {"file": entry} if isinstance(entry, str) else entry

    def read(self, folder: Path, units: tuple[str, str]) -> tuple[list[tuple[float, float]], list[str]]:
        """The points in `units`, sorted, and notes on what was done to them."""
        from gomcli.tables import read_curve

        path = relative_path(self.file, folder)
        return read_curve(
            path, units, self.units, columns=self.columns, sheet=self.sheet, decimal=self.decimal
        )
