"""An entry under `tables:`: a path, or a path with the options that say how to read it."""

import re
import sys
from contextlib import suppress
from datetime import date, datetime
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

from gomcli.config.base import Record, as_text, refuse_truth_value
from gomcli.config.bundled import relative_path
from gomcli.config.dates import Timezone
from gomcli.config.limits import FIRST_YEAR, LAST_YEAR
from gomcli.config.values import Name, Number, distinct_keys, listed
from gomcli.tables import Options
from gomcli.tables.measures import parse_measure

FIXED_OFFSET = re.compile(r"(?:UTC|GMT)\s*([-+])(0?\d|1[0-4]):?([0-5]\d)", re.IGNORECASE)
RATIO = re.compile(r"\s*(-?\d+\.?\d*)\s*/\s*(\d+\.?\d*)\s*")
SEPARATOR_WORDS = {"tab": "\t", "space": " "}
# What other programs call a table's options, and what to write here.
OTHER_WORDS = {
    word: option
    for option, words in {
        "file: PATH": "path filename",
        "stamps: end": "hour_ending",
        "timezone: AREA/CITY": "tz zone",
        "where: {HEADER: VALUE}": "filter query",
        "header_row: NUMBER": "skiprows skip_rows skip",
        "rows: FIRST-LAST": "nrows skipfooter",
        'separator: ";"': "sep delimiter",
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


def _separator(sign: str) -> str:
    if sign not in SEPARATOR_WORDS and (len(sign) != 1 or sign.isalnum() or sign in '"\r\n'):
        raise ValueError('give one sign in quotes, such as ";", or the word tab or space')
    return sign


def _spans(texts: tuple[str, ...]) -> tuple[tuple[int, int], ...]:
    matches = [re.fullmatch(r"([1-9]\d{0,8}) ?- ?(\d{0,9})", text.strip()) for text in texts]
    spans = tuple((int(match[1]), int(match[2] or sys.maxsize)) for match in matches if match)
    ends = [end for first, last in spans for end in (first, last + 0.5)]
    if not spans or len(spans) < len(texts) or ends != sorted(ends):
        raise ValueError("give the first and last line as 5-40, or several such in order, as [5-20, 22-]")
    return spans


def _check_spans(texts: tuple[str, ...] | None) -> tuple[str, ...] | None:
    if texts is not None:
        _spans(texts)
    return texts


def _calendar_text(value: Any) -> Any:
    return str(value) if isinstance(value, date) else as_text(value)


def _check_start(text: str) -> str:
    with suppress(ValueError):
        if FIRST_YEAR <= datetime.fromisoformat(text).year <= LAST_YEAR:
            return text
    raise ValueError(f"write it as 2027-06-01 00:00, in the years {FIRST_YEAR} to {LAST_YEAR}")


def _check_date(text: str) -> str:
    with suppress(ValueError):
        if re.fullmatch(r"\d{4}(?:-\d\d){0,2}", text) and _check_start(f"{text}-01-01"[:10]):
            return text
    raise ValueError("write a day as 2027-06-01, a month as 2027-06, or a year as 2027")


def _check_format(form: str) -> str:
    # strptime would pass over a week, and put 1900 for a year that is not given.
    if not re.search("%[YyGcx]", form) or (re.search("%[UW]", form) and not re.search("%[aAuw]", form)):
        raise ValueError('give strftime codes with a year, such as "%d%b%Y:%H", and %V for a week')
    return form


def _check_step(text: str) -> str:
    with suppress(ValueError):
        if 1 <= parse_measure(text, "s") <= 366 * 86_400:
            return text
    raise ValueError("give a time from a second to 366 days, such as 15 min, 1 h or 7 days")


def _list_or_none(value: Any) -> Any:
    return None if value is None else listed(value)


LowerCase = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)
AllOrEach = Discriminator(lambda value: "<each>" if isinstance(value, dict) else "<all>")
Names = Annotated[tuple[Name, ...] | None, BeforeValidator(_list_or_none)]
NamesByName = Annotated[dict[Name, Name], distinct_keys(str.casefold)]
TimePart = Literal["date", "year", "quarter", "month", "week", "day", "hour", "minute", "interval", "zone"]
Year = Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR)]
Factor = Annotated[
    Number,
    BeforeValidator(_divide),
    WithJsonSchema({"anyOf": [{"type": "number"}, {"type": "string", "pattern": "/"}]}),
]
ONE_OR_LIST = WithJsonSchema(
    {"anyOf": [{"type": ["string", "number"]}, {"type": "array", "items": {"type": ["string", "number"]}}]}
)


class FrameLabel(str):
    """What stands for a DataFrame in messages and in saved files."""

    frame: Any


def is_frame(value: object) -> bool:
    pandas = sys.modules.get("pandas")  # whoever has a frame has imported it
    return pandas is not None and isinstance(value, pandas.DataFrame | pandas.Series)


def _file_or_frame(value: Any, as_path: Any) -> str:
    if isinstance(value, FrameLabel):
        return value
    if not is_frame(value):
        return as_path(str(value) if isinstance(value, Path) else value)
    from gomcli.tables.formats.frames import frame_sha256

    if value.ndim == 1:
        value = value.to_frame("value" if value.name is None else value.name)
    names = re.sub(r"[^\w, ]+", "_", ", ".join(map(str, value.columns[:3])))[:60]
    label = FrameLabel(f"DataFrame {frame_sha256(value)[:8]} ({names}{', ...' * (value.shape[1] > 3)})")
    label.frame = value.copy()  # so that later edits of the caller's cannot reach a run
    return label


class MoveYears(Record):
    model_config = ConfigDict(validate_by_name=True, serialize_by_alias=True)

    from_year: Year = Field(alias="from", description="A year of the file.")
    to_year: Year = Field(alias="to", description="The year of the study that it stands for.")


class TableSpec(Record):
    """A file of series, with the options that its layout leaves open."""

    file: Annotated[str, Field(min_length=1), WrapValidator(_file_or_frame)] = Field(
        description="A text, Excel, HTML or Parquet file, relative to this file. In Python, also a DataFrame."
    )
    sheet: Name | None = Field(
        default=None,
        description="The sheet to read; by default, visible sheets with the same headers are joined.",
    )
    encoding: Annotated[str, AfterValidator(_check_encoding)] | None = Field(
        default=None,
        description="The code page of text that is not Unicode, such as cp1250. By default it is guessed, "
        "which can garble a name but no number.",
    )
    separator: Annotated[str, AfterValidator(_separator)] | None = Field(
        default=None, description="The sign between a text file's cells, or `tab` or `space`."
    )
    header_row: Annotated[int, Field(ge=0), BeforeValidator(refuse_truth_value)] | None = Field(
        default=None, description="The line or row that holds the headers, counted from 1; 0 for none."
    )
    rows: Annotated[Names, AfterValidator(_check_spans), ONE_OR_LIST] = Field(
        default=None,
        description="The lines or rows that hold the data, as 5-40, or [5-20, 22-] to run to the end.",
    )
    uneven_rows: Annotated[Literal["keep"] | None, LowerCase] = Field(
        default=None, description="`keep` reads rows with too few or too many cells from the left."
    )
    across: tuple[Name, Name] | None = Field(
        default=None, description="The first and last of the headers that are times, such as [H1, H24]."
    )
    where: NamesByName = Field(
        default={}, description="Keep only the rows that have these values, as {header: value}."
    )
    columns: NamesByName = Field(default={}, description="New names for columns, as {new_name: header}.")
    time: Annotated[
        Annotated[Names, ONE_OR_LIST, Tag("<all>")] | Annotated[dict[TimePart, Name], Tag("<each>")],
        AllOrEach,
    ] = Field(
        default=None,
        description="The column of stamps; or those of the date, hour and minute; or of the year, month, "
        "day, hour and minute; or parts by name, as {year: Year, week: Week}.",
    )
    time_format: Annotated[str, AfterValidator(_check_format)] | None = Field(
        default=None, description='The stamps\' form in strftime codes, such as "%d%b%Y:%H"; %V is the week.'
    )
    date: Annotated[str, BeforeValidator(_calendar_text), AfterValidator(_check_date)] | None = Field(
        default=None,
        description="The day, month or year of rows that do not tell it: 2027-06-01, 2027-06 or 2027.",
    )
    start: Annotated[str, BeforeValidator(_calendar_text), AfterValidator(_check_start)] | None = Field(
        default=None, description="With `step`, the time of the first row, where rows have none."
    )
    step: Annotated[str, BeforeValidator(as_text), AfterValidator(_check_step)] | None = Field(
        default=None,
        description="The time that a row stands for, such as 15 min, 1 h or 7 days. Without `start`, it "
        "admits stamps off the step.",
    )
    water_year: Annotated[Literal["start", "end"] | None, LowerCase] = Field(
        default=None,
        description="Whether months that run over New Year are named for the year of their `start` or `end`.",
    )
    timezone: Annotated[Timezone, WrapValidator(_offset_or_zone)] | None = Field(
        default=None,
        description="The clock of stamps that carry no offset, such as America/Edmonton, or UTC-7 for one "
        "that never changes. By default it is the system's.",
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
        default=None,
        description="Numbers or words that stand for no value, as [-999, Ice]. [] makes -999 a true value.",
    )
    units: Annotated[Annotated[Name, Tag("<all>")] | Annotated[NamesByName, Tag("<each>")], AllOrEach] = (
        Field(default={}, description="The unit of all columns, or of each, as {column: cfs}.")
    )
    scale: Annotated[
        Annotated[Factor, Tag("<all>")]
        | Annotated[dict[Name, Factor], distinct_keys(str.casefold), Tag("<each>")],
        AllOrEach,
    ] = Field(
        default={},
        description="A factor, applied after the unit, for all columns or for each, as {wind: 1/450}.",
    )
    fill: Annotated[Literal["linear", "previous", "zero"] | None, LowerCase] = Field(
        default=None, description="How to fill gaps. Without it, a run that meets a gap is refused."
    )
    move_years: MoveYears | None = Field(
        default=None, description="Lay a history on the study's calendar, as {from: 1968, to: 2026}."
    )

    @model_validator(mode="before")
    @classmethod
    def _path_alone(cls, entry: object) -> object:
        return {"file": entry} if isinstance(entry, str | Path) or is_frame(entry) else entry

    @model_validator(mode="after")
    def _check_together(self) -> "TableSpec":
        if self.start and not self.step:
            raise ValueError("start needs the time from row to row; add it, as in step: 1 h")
        if self.start and (self.time or self.date or self.time_format):
            raise ValueError("start and step give every row its time; remove time, date and time_format")
        if self.rows and (self.header_row or 0) >= _spans(self.rows)[0][0]:
            raise ValueError("rows must start below header_row; leave the header's line out of them")
        return self

    def options(self, folder: Path) -> Options:
        """What the reader takes. `folder` holds the system file."""
        own: dict[str, Any] = dict(self) | {
            "path": relative_path(self.file, folder),
            "file": str(self.file),
            "frame": getattr(self.file, "frame", None),
            "separator": SEPARATOR_WORDS.get(self.separator or "", self.separator),
            "rows": self.rows and _spans(self.rows),
            "start": self.start and datetime.fromisoformat(self.start),
            "step_s": self.step and round(parse_measure(self.step, "s")),
            "move_years": self.move_years and (self.move_years.from_year, self.move_years.to_year),
        }
        del own["step"]
        return Options(**own)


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
