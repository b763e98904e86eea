"""Changing keys of a file from outside it: `--set key=value`, and a scenario's `system_overrides`."""

import copy
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from gomcli.config.base import Record
from gomcli.config.limits import MAX_YAML_DEPTH
from gomcli.config.problems import Keys, Place, choose_from, did_you_mean, dotted
from gomcli.config.quantity import is_composite
from gomcli.config.reading.record_keys import known_keys
from gomcli.config.reading.yaml_text import parse_yaml
from gomcli.errors import InputError

# Like records by name, their keys are the user's, so validation cannot tell a misspelt one from a new one.
NAMED_QUANTITIES = ("fixed_generation_mw", "by_water_year")
MISPLACED_COMMA = re.compile(r"(^|,)\s*(,|$)|,0\d+(?![\d-])")  # an empty item, or 1,000 meant as one number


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


def parse_varied(settings: Iterable[str] | None) -> dict[str, list[Any]]:
    """`["pump_mw=0,100", ...]` as a mapping. The values are read as the items of a YAML list."""
    varied: dict[str, list[Any]] = {}
    for setting in settings or ():
        key, equals, text = (part.strip() for part in setting.partition("="))
        if not (key and equals and text):
            raise InputError(f"--vary {setting}: expected a key and its values, such as --vary pump_mw=0,300")
        if MISPLACED_COMMA.search(text):
            raise InputError(
                f"--vary {setting}: separate the values by commas, and write none within a number."
            )
        if key in varied:
            raise InputError(f"--vary {key}: this key is given twice. Give all its values in one list.")
        parsed = parse_yaml(f"[{text}]", f"--vary {key}")
        if parsed.problems:
            raise InputError(*parsed.problems)
        varied[key] = parsed.data
    return varied


def _parse_value(key: str, text: str) -> Any:
    structured = text[0] in "[{'\""
    if not structured and (" " in text or text[0] in "#&*!|>%@`,]}?" or text[-1] in ":-"):
        return text  # the shell has already taken off the quotes that YAML would need
    parsed = parse_yaml(text, f"--set {key}")
    if parsed.problems:
        raise InputError(*parsed.problems)
    return parsed.data


def is_block(key: str | int, value: Any) -> bool:
    """Whether a value merges key by key. Quantities and dated targets are single values, though mappings."""
    if not isinstance(value, dict) or not value or key in ("targets_m", "targets_hm3", "every_year"):
        return False
    return not is_composite({key: None} | value)


@dataclass(frozen=True)
class Override:
    """A change to the data of the `record_type` file at `place`. Messages name it by its `origin`."""

    record_type: type[Record]
    place: Place
    origin: str

    def apply(self, data: dict[str, Any], dotted_key: str, value: Any) -> None:
        """In place: a block merges key by key, null removes a key, and anything else replaces."""
        self._set(data, (), dotted_key.split("."), value)

    def _set(self, container: Any, above: Keys, parts: list[str], value: Any) -> None:
        key, rest = self._next_key(container, above, parts)
        keys = (*above, key)
        if len(keys) + len(rest) > MAX_YAML_DEPTH:
            raise InputError(f"{self.origin[:80]}: over the limit of {MAX_YAML_DEPTH} levels of nesting")
        if isinstance(container, dict) and key not in container:
            self._check_new_key(container, keys, rest, value)
        current = container[key] if isinstance(key, int) else container.get(key)
        if rest:
            if not isinstance(current, dict | list):
                current = {"file": current} if above == ("tables",) else {}  # a table given by its path alone
                if value is not None:
                    self._replace(container, keys, current)
            self._set(current, keys, rest, value)
        elif isinstance(current, dict) and is_block(key, value):
            for inner_key, inner_value in value.items():
                self._set(current, keys, str(inner_key).split("."), inner_value)
        elif value is not None:
            self._replace(container, keys, copy.deepcopy(value))
        elif isinstance(key, int) or key in container:
            del container[key]

    def _next_key(self, container: Any, above: Keys, parts: list[str]) -> tuple[str | int, list[str]]:
        if isinstance(container, list):
            if parts[0] not in map(str, range(1, len(container) + 1)):
                raise InputError(
                    f"{self.origin}: '{dotted(above)}' is a list of {len(container)}; name an item by its "
                    "number from 1, or set the whole list"
                )
            return int(parts[0]) - 1, parts[1:]
        if above[-1:] == ("by_wind_penetration",) and parts[1:2] and parts[1].isdigit():
            return ".".join(parts[:2]), parts[2:]
        for length in range(len(parts), 1, -1):  # a name may itself hold dots
            if ".".join(parts[:length]) in container:
                return ".".join(parts[:length]), parts[length:]
        return parts[0], parts[1:]

    def _check_new_key(self, container: dict[str, Any], keys: Keys, rest: list[str], value: Any) -> None:
        """Catch the misspellings that validation would never see, or would take for a new plant."""
        above, key = keys[:-1], str(keys[-1])
        known = known_keys(self.record_type, above)
        entry_keys = known_keys(self.record_type, keys)
        holds_records = bool(entry_keys) and "by_water_year" not in entry_keys
        named = bool(above and container and not known) and (holds_records or above[-1] in NAMED_QUANTITIES)
        if (named and rest) or (value is None and key not in known):
            under = f" under {dotted(above)}" if above else ""
            raise InputError(
                f"{self.origin}: there is no '{key}'{under}.{choose_from(key, known or container)}"
            )
        if named and (hint := did_you_mean(key, container)):
            self.place.findings.warnings.append(f"{self.origin}: adds '{key}' to {dotted(above)}.{hint}")
        elif named:
            self.place.findings.note(f"An override adds '{key}' to {dotted(above)}.")

    def _replace(self, container: Any, keys: Keys, value: Any) -> None:
        container[keys[-1]] = value
        origins = self.place.origins
        for stale in [known for known in origins if known[: len(keys)] == keys]:
            del origins[stale]
        origins[keys] = self.origin
