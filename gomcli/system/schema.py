"""JSON Schemas of the YAML files, for editors."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from gomcli.config.base import Record
from gomcli.config.scenario import Scenario
from gomcli.config.studies.design import Study
from gomcli.config.studies.finance import Finance
from gomcli.config.units import unit_of
from gomcli.system.components import System

RECORDS: dict[str, type[Record]] = {
    "scenario": Scenario,
    "system": System,
    "finance": Finance,
    "study": Study,
}


class _EditorSchema(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def tagged_union_schema(self, schema: Any) -> dict[str, Any]:
        """A name may look like a number, so "exactly one of" would refuse good files."""
        union = super().tagged_union_schema(schema)
        return {"anyOf" if key == "oneOf" else key: value for key, value in union.items()}


def _allow_units(schema: Any, has_unit: bool = False) -> None:
    """Under a key that states a unit, a number may be written with another."""
    if has_unit and isinstance(schema, dict) and schema.get("type") == "number":
        schema |= {"type": ["number", "string"], "pattern": r"\d *[A-Za-z$]"}
    for key, inner in schema.items() if isinstance(schema, dict) else enumerate(schema):
        if isinstance(inner, dict | list):
            _allow_units(inner, has_unit or key == "every_year" or bool(unit_of(str(key))))


def json_schema(kind: str) -> dict[str, Any]:
    schema = RECORDS[kind].model_json_schema(schema_generator=_EditorSchema)
    _allow_units(schema)
    return {"$schema": _EditorSchema.schema_dialect, **schema}
