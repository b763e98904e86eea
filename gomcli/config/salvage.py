"""What is left of a file once its refused values are taken out.

It never reaches a solver. It lets the physical checks run, so that one pass lists all of a file's problems.
"""

from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from gomcli.config.limits import MAX_YAML_DEPTH
from gomcli.config.problems import Keys, Place
from gomcli.config.quantity import CHOICE_KEYS

Model = TypeVar("Model", bound=BaseModel)

# Values for required keys that no later check objects to.
STAND_INS = {
    "case": 2,
    "timezone": "UTC",
    "reference_peak_mw": 0,
    "capacity_factor": 0,
    "price_usd_per_mwh": 0,
    "export_limit_mw": 0,
    "import_limit_mw": 0,
    **dict.fromkeys(("capacity_mw", "limit_mw", "power_mw", "energy_mwh", "size_mw"), 0),
    "round_trip_efficiency": 1e-6,
}


def keys_in(data: Any, location: Keys) -> Keys:
    """A pydantic location without the labels of union members."""
    keys = []
    for key in location:
        in_list = isinstance(data, list | tuple) and isinstance(key, int) and key < len(data)
        if in_list or (isinstance(data, dict) and key in data):
            keys.append(key)
            data = data[key]
    return tuple(keys)


def value_at(data: Any, keys: Keys) -> Any:
    """None where the keys lead nowhere."""
    for key in keys:
        try:
            data = data[key]
        except (LookupError, TypeError):
            return None
    return data


def salvage(record_type: type[Model], data: dict[str, Any], place: Place) -> Model | None:
    """Changes `data`, and marks at `place` each key that it takes out."""
    for _ in range(MAX_YAML_DEPTH):
        try:
            return record_type.model_validate(data)
        except ValidationError as failure:
            errors = failure.errors()
        refused: set[Keys] = set()
        for error in errors:
            keys = keys_in(data, error["loc"])
            holder = value_at(data, keys)
            if error["type"] == "missing" and error["loc"][-1] in STAND_INS and isinstance(holder, dict):
                holder[error["loc"][-1]] = STAND_INS[str(error["loc"][-1])]
                place.refused.add((*keys, error["loc"][-1]))
            else:
                refused.add(_whole_value(keys))
        if () in refused:
            return None
        # From the back, so that taking out one table does not renumber another.
        for keys in sorted(
            refused, key=lambda keys: keys[-1] if isinstance(keys[-1], int) else 0, reverse=True
        ):
            place.refused.add(keys)
            if isinstance(holder := value_at(data, keys[:-1]), dict):
                holder.pop(keys[-1], None)
            elif isinstance(holder, list):
                del holder[int(keys[-1])]
    return None


def _whole_value(keys: Keys) -> Keys:
    """Part of a curve, a quantity, the targets or a table's options would only mislead."""
    if keys[:1] == ("tables",):
        return keys[:2] if keys[1:] and isinstance(keys[1], int) else keys[:1]
    for depth, key in enumerate(keys):
        if isinstance(key, int) or key in CHOICE_KEYS:
            return keys[:depth]
        if key.startswith("targets_"):
            return keys[: depth + 1]
    return keys
