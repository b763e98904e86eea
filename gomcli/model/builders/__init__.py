"""The constraint builders. A new one needs only a module here and its name below."""

from gomcli.model.builders import (  # noqa: F401
    energy,
    generation,
    markets,
    pump,
    real_time,
    reserves,
    storage,
    water,
)
