"""An entry under `tables:`: a path, or a path with the options that say how to read it."""

from pydantic import model_validator

from gomcli.config.base import Record


class TableSpec(Record):
    file: str
    timezone: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _path_alone(cls, entry: object) -> object:
        return {"file": entry} if isinstance(entry, str) else entry
