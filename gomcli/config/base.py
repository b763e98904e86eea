"""The base of every configuration record."""

from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationInfo, field_validator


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
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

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
        if annotation in (int, float, int | None, float | None):
            return refuse_truth_value(value)
        return value
