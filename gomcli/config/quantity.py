"""Quantities: a number, a table's column, a choice among quantities, or their sum or product."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, NamedTuple, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, WithJsonSchema

from gomcli.config.base import Record, takes_quantities
from gomcli.config.dates import MONTH_SPELLINGS, MONTHS, Month
from gomcli.config.problems import Place
from gomcli.config.units import unit_of
from gomcli.config.values import Name, Number, Percent, distinct_keys, percent_as_share

CHOICE_KEYS = ("by_month", "by_water_year", "by_wind_penetration")
ARITHMETIC_KEYS = ("sum", "product")
QUANTITY_KEYS = CHOICE_KEYS + ARITHMETIC_KEYS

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


class _Composite(Record):
    IS_QUANTITY: ClassVar[bool] = True


class ByMonth(_Composite):
    by_month: Annotated[
        dict[WrittenMonth, "Quantity"],
        distinct_keys(),
        AfterValidator(_all_months),
    ] = Field(description="A quantity for each month, by local time.")


class ByWaterYear(_Composite):
    by_water_year: Annotated[dict[Name, "Quantity"], Field(min_length=1), distinct_keys(str.casefold)] = (
        Field(description="A quantity for each water year that a scenario may name.")
    )


class ByWindPenetration(_Composite):
    by_wind_penetration: Annotated[dict[Percent, "Quantity"], Field(min_length=1), distinct_keys()] = Field(
        description="Quantities at penetrations in percent, joined linearly."
    )


class Sum(_Composite):
    sum: tuple["Quantity", ...] = Field(min_length=1, description="Quantities to add, hour by hour.")


class Product(_Composite):
    product: tuple["Quantity", ...] = Field(min_length=1, description="Quantities to multiply, hour by hour.")


def is_composite(value: Any) -> bool:
    """Whether a mapping is one quantity. Something that the user has named `sum` holds no list."""
    return isinstance(value, dict) and any(
        key in CHOICE_KEYS or (key in ARITHMETIC_KEYS and isinstance(item, list | tuple))
        for key, item in value.items()
    )


def _kind(value: Any) -> str | None:
    if isinstance(value, Record):
        value = type(value).model_fields
    if isinstance(value, dict):
        return next((f"<{key}>" for key in QUANTITY_KEYS if key in value), None)
    if isinstance(value, str):
        return "<column>"
    return "<number>" if isinstance(value, int | float) else None


Quantity: TypeAlias = Annotated[
    Annotated[Number, Tag("<number>")]
    | Annotated[Name, Tag("<column>")]
    | Annotated[ByMonth, Tag("<by_month>")]
    | Annotated[ByWaterYear, Tag("<by_water_year>")]
    | Annotated[ByWindPenetration, Tag("<by_wind_penetration>")]
    | Annotated[Sum, Tag("<sum>")]
    | Annotated[Product, Tag("<product>")],
    Discriminator(
        _kind,
        custom_error_type="quantity",
        custom_error_message="expected a number, a column's name, or a mapping with one of the keys "
        + ", ".join(QUANTITY_KEYS),
    ),
]
for _record in (ByMonth, ByWaterYear, ByWindPenetration, Sum, Product):
    _record.model_rebuild()


def _percents_as_shares(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _percents_as_shares(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_percents_as_shares(item) for item in value]
    return percent_as_share(value) if isinstance(value, str) else value


ShareQuantity: TypeAlias = Annotated[Quantity, BeforeValidator(_percents_as_shares)]


def _named(value: Any) -> Any:
    return {"fixed": value} if isinstance(value, str | int | float) or is_composite(value) else value


NamedQuantities: TypeAlias = Annotated[
    dict[Name, Quantity],
    distinct_keys(),
    BeforeValidator(_named, json_schema_input_type=dict[Name, Quantity] | Quantity),
]
OneOrMoreQuantities: TypeAlias = Annotated[
    Annotated[Quantity, Tag("<one>")] | Annotated[tuple[Quantity, ...], Field(min_length=1), Tag("<list>")],
    Discriminator(lambda value: "<list>" if isinstance(value, list | tuple) else "<one>"),
]


class Stated(NamedTuple):
    """A quantity in a file."""

    quantity: Quantity
    place: Place
    unit: str | None
    over_all_data: bool
    sets_period: bool


def quantities_in(record: Record, place: Place) -> Iterator[Stated]:
    def below(value: Any, at: Stated, is_quantity: bool) -> Iterator[Stated]:
        if isinstance(value, dict | tuple):
            for label, item in value.items() if isinstance(value, dict) else enumerate(value):
                yield from below(item, at._replace(place=at.place / label), is_quantity)
        elif is_quantity and value is not None:
            yield at._replace(quantity=value)
        elif isinstance(value, Record):
            for key in type(value).model_fields:
                inner = at._replace(
                    place=at.place / key,
                    unit=unit_of(key) or at.unit,
                    over_all_data=at.over_all_data or key in value.OVER_ALL_DATA,
                    sets_period=at.sets_period and key not in value.keys_apart(),
                )
                yield from below(getattr(value, key), inner, takes_quantities(type(value), key))

    return below(record, Stated(0.0, place, None, False, True), False)


def parts_of(quantity: _Composite, place: Place) -> Iterator[tuple[Quantity, Place]]:
    ((key, parts),) = quantity
    for label, part in parts.items() if isinstance(parts, dict) else enumerate(parts):
        yield part, place / key / (f"{label:g}" if isinstance(label, float) else label)


def texts_in(quantity: Quantity, place: Place) -> Iterator[tuple[str, Place]]:
    """Every column that it may name, whether or not a given scenario reads it."""
    if isinstance(quantity, str):
        yield quantity, place
    elif isinstance(quantity, _Composite):
        for part, part_place in parts_of(quantity, place):
            yield from texts_in(part, part_place)
