"""The plants' constraints."""

from gomcli.components.plants.builders import generation, storage, water  # noqa: F401
