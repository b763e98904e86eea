"""The base of every configuration record."""

from functools import cache
from typing import Any, ClassVar, Literal, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationInfo, field_validator

from gomcli.config.units import converted, unit_of


class WrittenNumber(float):
    """A number that remembers its spelling (`007`, `1.10`), in case it turns out to be a name."""

    text: str

    @classmethod
    def parse(cls, text: str) -> "WrittenNumber":
        number = cls(text.replace("_", ""))
        number.text = text
        return number


def as_text(value: Any) -> Any:
    """What the user typed, for a name that reads as a number or a truth value."""
    if isinstance(value, WrittenNumber):
        return value.text
    if isinstance(value, bool):
        return str(value).lower()
    return str(value) if isinstance(value, int | float) else value


def refuse_truth_value(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"expected a number, not {as_text(value)}")
    return value


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    IS_QUANTITY: ClassVar[bool] = False
    OVER_ALL_DATA: ClassVar[tuple[str, ...]] = ()  # the keys whose series count outside the run too

    def keys_apart(self) -> tuple[str, ...]:
        """The keys whose series do not set the run's period, because some runs do not read them."""
        return ()

    def is_given(self, key: str) -> bool:
        """Whether a key has another value than its default."""
        return getattr(self, key) != type(self).model_fields[key].default

    @field_validator("*", mode="before")
    @classmethod
    def _read_as_meant(cls, value: Any, info: ValidationInfo) -> Any:
        field = cls.model_fields[str(info.field_name)]
        annotation = field.annotation
        if value is None and (isinstance(field.default, Record) or field.default in ((), {}, "")):
            return field.default  # a block whose lines are all commented out
        if get_origin(annotation) is Literal and isinstance(value, str):
            choices = {str(choice).casefold(): choice for choice in get_args(annotation)}
            return choices.get(value.strip().casefold(), value)
        if annotation in (str, str | None):
            return as_text(value)
        if (unit := unit_of(str(info.field_name))) and not takes_quantities(cls, str(info.field_name)):
            value = converted(value, unit)  # a quantity's text may name a column, so it waits for the tables
        if annotation in (int, float, int | None, float | None):
            return refuse_truth_value(value)
        return value


@cache
def takes_quantities(record_type: type[Record], key: str) -> bool:
    def mentions_one(annotation: Any) -> bool:
        return getattr(annotation, "IS_QUANTITY", False) or any(map(mentions_one, get_args(annotation)))

    return record_type.IS_QUANTITY or mentions_one(record_type.model_fields[key].annotation)
