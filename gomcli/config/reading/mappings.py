"""A Python mapping in place of a YAML file."""

import datetime
import hashlib
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from gomcli.config.base import as_text
from gomcli.config.limits import MAX_YAML_DEPTH
from gomcli.config.problems import Findings, Keys, Place, dotted
from gomcli.config.reading.yaml_file import Document, read_document
from gomcli.config.tables import is_frame
from gomcli.errors import InputError

Source: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]


def read_source(source: Source, kind: str, findings: Findings) -> Document:
    """The `kind` of document, such as "scenario", from its file or from a mapping, which is not changed."""
    if not isinstance(source, Mapping):
        return read_document(source_path(source, kind), findings)
    label = f"the {kind} mapping"
    data = as_yaml_data(source, label)
    text = json.dumps(data, default=lambda table: type(table).__name__)  # a table has a hash of its own
    return Document(data, Place({(): label}, findings), hashlib.sha256(text.encode()).hexdigest(), ())


def source_path(source: Source, kind: str) -> Path:
    """A mapping counts as a file named for its `kind` in the working folder, where its paths start."""
    if isinstance(source, Mapping):
        return Path(kind)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"Give the {kind} as a file's path or a mapping, not as a {type(source).__name__}.")
    return Path(source)


def as_yaml_data(value: Any, origin: str, keys: Keys = ()) -> Any:
    """A copy as YAML would have given it: text keys, lists, plain numbers and dates as text. Tables stay."""
    if len(keys) > MAX_YAML_DEPTH:
        raise InputError(f"{origin}: over the limit of {MAX_YAML_DEPTH} levels of nesting")

    def inner(item: Any, key: str | int = 0) -> Any:
        return as_yaml_data(item, origin, (*keys, key))

    if is_frame(value) and "tables" not in dotted(keys).split("."):
        raise InputError(
            f"{origin}: {dotted(keys)}: a {type(value).__name__} goes under tables; name its column here"
        )
    if isinstance(value, Mapping):
        data = {str(as_text(inner(key))): inner(item, str(key)) for key, item in value.items()}
        if len(data) < len(value):
            raise InputError(f"{origin}: two of the keys {list(value)} read the same; keep one")
        return data
    if isinstance(value, list | tuple | range):
        return [inner(item, position) for position, item in enumerate(value)]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
        return inner((value.astype(str) if value.dtype.kind == "M" else value).tolist())
    return value
