"""Changing keys of a file from outside it: `--set key=value`, and a scenario's `system_overrides`."""

import copy
from collections.abc import Iterable
from typing import Any

from gomcli.config.problems import Keys, Place
from gomcli.config.yaml_text import parse_yaml
from gomcli.errors import InputError


def parse_overrides(settings: Iterable[str] | None) -> dict[str, Any]:
    """`["solver.name=highs", ...]` as a mapping. Values are read as in a YAML file, and the last one wins."""
    overrides: dict[str, Any] = {}
    for setting in settings or ():
        key, equals, text = (part.strip() for part in setting.partition("="))
        if not (key and equals):
            raise InputError(f"--set {setting}: expected key=value, such as --set pump_mw=300")
        if not text:
            raise InputError(f"--set {setting}: the value is missing; {key}=null restores the default")
        overrides.pop(key, None)
        overrides[key] = _parse_value(key, text)
    return overrides


def _parse_value(key: str, text: str) -> Any:
    structured = text[0] in "[{'\""
    if not structured and (" " in text or text[0] in "#&*!|>%@`,]}?" or text[-1] in ":-"):
        return text  # the shell has already taken off the quotes that YAML would need
    parsed = parse_yaml(text, f"--set {key}")
    if parsed.problems:
        raise InputError(*parsed.problems)
    return parsed.data


def apply_override(data: dict[str, Any], place: Place, dotted_key: str, value: Any, origin: str) -> None:
    """Set one key in place. A block merges key by key, null removes a key, and anything else replaces."""
    _set(data, (), dotted_key.split("."), value, place, origin)


def _set(container: Any, keys: Keys, parts: list[str], value: Any, place: Place, origin: str) -> None:
    key, rest = _next_key(container, keys, parts, origin)
    keys = (*keys, key)
    current = container[key] if isinstance(container, list) else container.get(key)
    if rest:
        if not isinstance(current, dict | list):
            if value is None:
                return
            current = container[key] = {}
            _move_origin(place, keys, origin)
        _set(current, keys, rest, value, place, origin)
    elif isinstance(current, dict) and _is_block(key, value):
        for inner_key, inner_value in value.items():
            _set(current, keys, str(inner_key).split("."), inner_value, place, origin)
    elif value is None:
        if isinstance(container, list) or key in container:
            del container[key]
    else:
        container[key] = copy.deepcopy(value)
        _move_origin(place, keys, origin)


def _is_block(key: str | int, value: Any) -> bool:
    """Quantities and dated targets are single values, though written as mappings."""
    if not isinstance(value, dict) or not value or key == "targets_m":
        return False
    return not any(str(name).startswith("by_") and "." not in str(name) for name in (key, *value))


def _next_key(container: Any, keys: Keys, parts: list[str], origin: str) -> tuple[str | int, list[str]]:
    if isinstance(container, list):
        if parts[0] not in map(str, range(1, len(container) + 1)):
            raise InputError(
                f"{origin}: '{keys[-1]}' is a list of {len(container)}; name an item by its number from 1, "
                "or set the whole list"
            )
        return int(parts[0]) - 1, parts[1:]
    if keys[-1:] == ("by_wind_penetration",) and parts[1:2] and parts[1].isdigit():
        return ".".join(parts[:2]), parts[2:]
    for length in range(len(parts), 1, -1):  # a name may itself hold dots
        if ".".join(parts[:length]) in container:
            return ".".join(parts[:length]), parts[length:]
    return parts[0], parts[1:]


def _move_origin(place: Place, keys: Keys, origin: str) -> None:
    for stale in [known for known in place.origins if known[: len(keys)] == keys]:
        del place.origins[stale]
    place.origins[keys] = origin
