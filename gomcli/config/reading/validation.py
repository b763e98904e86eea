"""Validating plain data as a record, and putting pydantic's complaints in the user's terms."""

import copy
import re
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, ValidationError

from gomcli.config.base import as_text
from gomcli.config.problems import MAX_REPORTED, Keys, Place, choose_from, closest, did_you_mean
from gomcli.config.quantity import QUANTITY_KEYS
from gomcli.config.reading.record_keys import known_keys
from gomcli.config.salvage import Model, keys_in, salvage, value_at
from gomcli.config.tables import OTHER_WORDS

COMMA_ADVICE = " If it is the end of a number, write the number without commas."
EXPECTED = {
    "float": "a number",
    "finite": "a finite number",
    "int": "a whole number",
    "bool": "true or false",
    "string": "text",
    "tuple": "a list, such as [a, b]",
    "list": "a list, such as [a, b]",
    "dict": "indented 'key: value' lines",
    "model": "indented 'key: value' lines",
}


def validate(record_type: type[Model], data: dict[str, Any], place: Place) -> Model | None:
    """The record; or, with its problems reported at `place`, what can be salvaged for further checks."""
    try:
        return record_type.model_validate(data)
    except ValidationError as failure:
        errors = failure.errors()
    repaired = copy.deepcopy(data)
    meant: set[Keys] = set()
    for error in errors[:MAX_REPORTED]:
        if error["type"] == "extra_forbidden":
            meant.add(_report_unknown_key(record_type, repaired, keys_in(data, error["loc"]), place))
    reported: list[Keys] = []
    for error in errors[:MAX_REPORTED]:
        keys = keys_in(data, error["loc"])
        if error["type"] == "missing" and isinstance(error["loc"][-1], str):
            if (*keys, error["loc"][-1]) not in meant:
                place.below(keys).refuse(f"the key '{error['loc'][-1]}' is missing; add it")
        elif error["type"] != "extra_forbidden":
            # A list whose items were refused also counts as too short, and a union complains for each member.
            if not any(earlier[: len(keys)] == keys for earlier in reported):
                place.below(keys).refuse(_cause(error, known_keys(record_type, keys)))
            reported.append(keys)
    if len(errors) > MAX_REPORTED:
        place.refuse(f"{len(errors) - MAX_REPORTED} more problems follow from here")
    return salvage(record_type, repaired, place)


def _report_unknown_key(record_type: type[BaseModel], data: Any, keys: Keys, place: Place) -> Keys:
    """Report the key, mend it in `data`, and return the key that was probably meant."""
    known = known_keys(record_type, keys[:-1])
    data, unknown = value_at(data, keys[:-1]), str(keys[-1])
    if not isinstance(data, dict):
        return keys
    value = data.pop(keys[-1], None)
    meant = closest(unknown, [key for key in known if key not in data])
    if value is None and re.match(r"\d", unknown):
        advice = COMMA_ADVICE
    elif ":" in unknown:
        advice = " Put a space after the colon."
    elif "header_row" in known and (option := OTHER_WORDS.get(unknown.casefold())):
        advice, meant = f" Use `{option}`.", None
    elif keys == ("pump", "size_mw"):
        advice, meant = " The scenario's pump_mw sizes this pump; existing ones go under pumps.NAME.", None
    elif meant:
        advice = f" Did you mean '{meant}'?"
        data[meant] = value
    elif homes := _homes(record_type, keys):
        advice = f" It belongs {homes}; check the indentation."
    else:
        advice = choose_from(unknown, known) if known else " Remove it."
    place.below(keys).refuse(f"unknown key.{advice}")
    return (*keys[:-1], meant or unknown)


def _homes(record_type: type[BaseModel], keys: Keys) -> str:
    """Where a key that is one level too deep or too shallow belongs."""
    for sibling in known_keys(record_type, keys[:-1]):
        if keys[-1] not in QUANTITY_KEYS and keys[-1] in known_keys(record_type, (*keys[:-1], sibling)):
            return f"under '{sibling}'"
    if len(keys) > 1 and keys[-1] in known_keys(record_type, keys[:-2]):
        return f"beside '{keys[-2]}'"
    return ""


def _cause(error: Mapping[str, Any], inner_keys: list[str]) -> str:
    kind, value, context = error["type"], error["input"], error.get("ctx", {})
    message = error["msg"].removeprefix("Value error, ").replace("Input should be", "must be")
    if kind == "value_error":
        return message
    if value is None:
        after_comma = "<by_wind_penetration>" in error["loc"]
        return "has no value; give one, or remove the key." + COMMA_ADVICE * after_comma
    if kind == "quantity" and isinstance(value, dict) and value:
        return f"{message}.{did_you_mean(str(next(iter(value))), QUANTITY_KEYS)}"
    if kind == "missing":
        return "is too short; a point is a pair such as [100, 25.5]"
    if kind in ("too_short", "too_long"):
        bound = f"least {context['min_length']}" if kind == "too_short" else f"most {context['max_length']}"
        commas = (
            "; write numbers with a decimal point and no commas" if context.get("max_length") == 2 else ""
        )
        return f"must have at {bound} entries, not {len(value)}{commas}"
    if expected := EXPECTED.get(kind.split("_")[0]):
        message = f"expected {expected}"
    cause = f"{message}, not {_shown(value)}"
    if kind == "model_type":
        cause += f"; its keys are {', '.join(inner_keys)}"
    elif kind == "quantity" and isinstance(value, list):
        cause += "; to add several, write {sum: [a, b]}"
    elif kind == "float_parsing" and re.search(r"\d, ", str(value)):
        cause += "; a list goes in brackets, such as [200, 250]"
    elif kind in ("float_parsing", "int_parsing") and re.search(r"\d", str(value)):
        cause += "; write it with a decimal point, and no unit or thousands separator"
    return cause


def _shown(value: Any) -> str:
    if isinstance(value, dict | list | tuple):
        return "a mapping" if isinstance(value, dict) else "a list"
    return repr(value[:60]) if isinstance(value, str) else str(as_text(value))[:60]
