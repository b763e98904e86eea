"""The keys that a record accepts at any depth, for suggestions."""

from typing import Any, get_args

from pydantic import BaseModel

from gomcli.config.problems import Keys


def known_keys(record_type: type[BaseModel], keys: Keys) -> list[str]:
    """The keys that the record found at `keys` accepts."""
    annotations: list[Any] = [record_type]
    for key in keys:
        annotations = [child for annotation in annotations for child in _children(annotation, key)]
    records = [record for annotation in annotations for record in _records(annotation)]
    return list({field.alias or name: 0 for record in records for name, field in record.model_fields.items()})


def _members(annotation: Any) -> list[Any]:
    """The records and containers that an annotation allows, through unions and `Annotated`."""
    if getattr(annotation, "__origin__", None) in (dict, list, tuple) or isinstance(annotation, type):
        return [annotation]
    return [member for argument in get_args(annotation) for member in _members(argument)]


def _records(annotation: Any) -> list[type[BaseModel]]:
    return [member for member in _members(annotation) if hasattr(member, "model_fields")]


def _children(annotation: Any, key: str | int) -> list[Any]:
    children = []
    for member in _members(annotation):
        if hasattr(member, "model_fields"):
            fields = member.model_fields.items()
            children += [field.annotation for name, field in fields if (field.alias or name) == key]
        elif arguments := get_args(member):
            children.append(arguments[-1] if member.__origin__ is dict else arguments[0])
    return children
