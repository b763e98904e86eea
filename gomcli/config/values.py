"""Names and numbers, read as people write them."""

import re
import unicodedata
from collections.abc import Callable
from typing import Annotated, Any, TypeAlias, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema, WrapValidator

from gomcli.config.base import as_text, refuse_truth_value
from gomcli.config.limits import LARGEST_NUMBER, MAX_MEMBERS, MAX_NAME_LENGTH

PERCENT = re.compile(r"\s*([-+]?(?:\d+(?:\.\d*)?|\.\d+))\s*%\s*")


def _check_name(name: str) -> str:
    if not name.strip():
        raise ValueError("a name cannot be empty")
    if len(name) > MAX_NAME_LENGTH:
        raise ValueError(f"a name may have at most {MAX_NAME_LENGTH} characters")
    if re.search(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", name):
        raise ValueError("a name cannot hold line breaks or control characters")
    return unicodedata.normalize("NFC", name.strip())  # é can be typed as one character or as two


def _check_size(number: float) -> float:
    if abs(number) > LARGEST_NUMBER:
        raise ValueError(f"{number:g} is beyond the limit of {LARGEST_NUMBER:g}; check its unit")
    return number


def without_percent_sign(value: Any) -> Any:
    match = PERCENT.fullmatch(value) if isinstance(value, str) else None
    return float(match[1]) if match else refuse_truth_value(value)


def percent_as_share(value: Any) -> Any:
    match = PERCENT.fullmatch(value) if isinstance(value, str) else None
    return float(match[1]) / 100 if match else refuse_truth_value(value)


def _check_share(share: float) -> float:
    if not 0 <= share <= 1:
        remedy = f"; for {share:g} percent write {share:g}%" if 1 < share <= 100 else ""
        raise ValueError(f"must be a share from 0 to 1, not {share:g}{remedy}")
    return share


def _check_efficiency(share: float) -> float:
    if share > 1:
        remedy = f"for {share:g} percent write {share:g}%" if 10 <= share <= 100 else "give at most 1"
        raise ValueError(f"at {share:g} the round trip makes energy; {remedy}")
    if share <= 0:
        raise ValueError(f"must be above 0, not {share:g}")
    return share


def distinct_keys(same: Callable[[Any], Any] = lambda key: key) -> WrapValidator:
    """Refuse a mapping in which two spellings, such as 10 and 10%, are one key."""

    def validate(written: Any, handler: Callable[[Any], dict]) -> dict:
        mapping = handler(written)
        if len({same(key) for key in mapping}) < len(written):
            seen: dict[Any, Any] = {}
            for spelling, value in written.items():
                (key,) = handler({spelling: value})
                if seen.setdefault(same(key), spelling) != spelling:
                    raise ValueError(f"'{seen[same(key)]}' and '{spelling}' are the same key; keep one")
        return mapping

    return WrapValidator(validate)


def each_named(members: Any) -> Any:
    """A member with nothing after its name has no keys."""
    listed_keys = isinstance(members, dict) and any(
        re.search(r"^(from|to)$|_mwh?$", str(key)) and not isinstance(value, dict | None)
        for key, value in members.items()
    )
    if listed_keys or isinstance(members, list):
        raise ValueError("each needs a name, with its keys indented below it, as in NAME: {key: value}")
    if isinstance(members, dict):
        return {name: {} if keys is None else keys for name, keys in members.items()}
    return members


def listed(value: Any) -> Any:
    """A list of one, where the brackets were left out."""
    return value if isinstance(value, list | tuple) else [value]


def one_or_list(item_type: Any) -> BeforeValidator:
    """`listed`, with both forms in the JSON Schema."""
    return BeforeValidator(listed, json_schema_input_type=item_type | list[item_type])


def _number_or_percent(**bounds: float) -> WithJsonSchema:
    return WithJsonSchema({"anyOf": [{"type": "number", **bounds}, {"type": "string", "pattern": "%$"}]})


Name = Annotated[
    str, BeforeValidator(as_text), AfterValidator(_check_name), WithJsonSchema({"type": ["string", "number"]})
]
Member = TypeVar("Member")
ByName: TypeAlias = Annotated[
    dict[Name, Member], Field(max_length=MAX_MEMBERS), distinct_keys(), BeforeValidator(each_named)
]
Number = Annotated[
    float, Field(allow_inf_nan=False), BeforeValidator(refuse_truth_value), AfterValidator(_check_size)
]
Size = Annotated[
    float, Field(ge=0, allow_inf_nan=False), BeforeValidator(refuse_truth_value), AfterValidator(_check_size)
]
PositiveSize = Annotated[
    float, Field(gt=0, allow_inf_nan=False), BeforeValidator(refuse_truth_value), AfterValidator(_check_size)
]
Percent = Annotated[
    float,
    Field(ge=0, le=1000, allow_inf_nan=False),
    BeforeValidator(without_percent_sign),
    _number_or_percent(minimum=0, maximum=1000),
]
Share = Annotated[
    float,
    BeforeValidator(percent_as_share),
    AfterValidator(_check_share),
    _number_or_percent(minimum=0, maximum=1),
]
Ratio = Annotated[PositiveSize, BeforeValidator(percent_as_share), _number_or_percent(exclusiveMinimum=0)]
Efficiency = Annotated[
    float,
    BeforeValidator(percent_as_share),
    AfterValidator(_check_efficiency),
    _number_or_percent(exclusiveMinimum=0, maximum=1),
]
