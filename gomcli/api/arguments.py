"""Arguments that a caller may give in another form than the one meant."""

from collections.abc import Iterable, Mapping
from typing import Any

from gomcli.errors import InputError


def by_key(name: str, given: Mapping[str, Any] | None) -> Mapping[str, Any]:
    if given and not (isinstance(given, Mapping) and all(isinstance(key, str) for key in given)):
        example = "[0, 50]" if name == "vary" else "50"
        raise InputError(f'{name}: give a mapping of dotted keys, as in {{"pump_mw": {example}}}.')
    return given or {}


def listed(values: Any) -> list[Any]:
    several = isinstance(values, Iterable) and not isinstance(values, str | Mapping)
    return list(values) if several else [values]
