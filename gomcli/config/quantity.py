"""Quantities: a number, a table's column, or a choice among quantities."""

from collections.abc import Iterator
from typing import Annotated, Any, TypeAlias, get_args

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, WithJsonSchema

from gomcli.config.base import Record
from gomcli.config.dates import MONTH_SPELLINGS, MONTHS, Month
from gomcli.config.problems import Place
from gomcli.config.values import Name, Number, Percent, distinct_keys, percent_as_share

CHOICE_KEYS = ("by_month", "by_water_year", "by_wind_penetration")

_MONTH_FORMS = dict.fromkeys(form for name in MONTH_SPELLINGS for form in (name, name.title()))


def _month(key: Any) -> Any:
    return MONTH_SPELLINGS.get(str(key).strip().casefold(), key)


WrittenMonth = Annotated[
    Month,
    BeforeValidator(_month),
    WithJsonSchema({"type": "string", "enum": list(_MONTH_FORMS)}),
]


def _all_months(by_month: dict) -> dict:
    missing = [month for month in MONTHS if month not in by_month]
    if missing:
        raise ValueError(f"has no value for {', '.join(missing)}; give all twelve months")
    return by_month


class ByMonth(Record):
    by_month: Annotated[
        dict[WrittenMonth, "Quantity"],
        distinct_keys(),
        AfterValidator(_all_months),
    ] = Field(description="A quantity for each month, by local time.")


class ByWaterYear(Record):
    by_water_year: Annotated[dict[Name, "Quantity"], Field(min_length=1), distinct_keys(str.casefold)] = (
        Field(description="A quantity for each water year that a scenario may name.")
    )


class ByWindPenetration(Record):
    by_wind_penetration: Annotated[dict[Percent, "Quantity"], Field(min_length=1), distinct_keys()] = Field(
        description="Quantities at penetrations in percent, joined linearly."
    )


def _kind(value: Any) -> str | None:
    if isinstance(value, Record):
        value = type(value).model_fields
    if isinstance(value, dict):
        return next((f"<{key}>" for key in CHOICE_KEYS if key in value), None)
    if isinstance(value, str):
        return "<column>"
    return "<number>" if isinstance(value, int | float) else None


Quantity: TypeAlias = Annotated[
    Annotated[Number, Tag("<number>")]
    | Annotated[Name, Tag("<column>")]
    | Annotated[ByMonth, Tag("<by_month>")]
    | Annotated[ByWaterYear, Tag("<by_water_year>")]
    | Annotated[ByWindPenetration, Tag("<by_wind_penetration>")],
    Discriminator(
        _kind,
        custom_error_type="quantity",
        custom_error_message="expected a number, a column's name, or a mapping with one of the keys "
        + ", ".join(CHOICE_KEYS),
    ),
]
for _record in (ByMonth, ByWaterYear, ByWindPenetration):
    _record.model_rebuild()


def _percents_as_shares(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _percents_as_shares(item) for key, item in value.items()}
    return percent_as_share(value) if isinstance(value, str) else value


ShareQuantity: TypeAlias = Annotated[Quantity, BeforeValidator(_percents_as_shares)]


def columns_named(value: Any, place: Place, is_quantity: bool = False) -> Iterator[tuple[str, Place]]:
    """Every column named anywhere in a record, whether or not a given scenario reads it."""
    if isinstance(value, str) and is_quantity:
        yield value, place
    elif isinstance(value, Record):
        for key, field in type(value).model_fields.items():
            holds_quantities = isinstance(value, ByMonth | ByWaterYear | ByWindPenetration)
            holds_quantities = holds_quantities or _mentions(field.annotation, ByMonth)
            yield from columns_named(getattr(value, key), place / key, holds_quantities)
    elif isinstance(value, dict | tuple):
        for label, item in value.items() if isinstance(value, dict) else enumerate(value):
            item_place = place / (f"{label:g}" if isinstance(label, float) else label)
            yield from columns_named(item, item_place, is_quantity)


def _mentions(annotation: Any, record_type: type) -> bool:
    return annotation is record_type or any(_mentions(part, record_type) for part in get_args(annotation))
