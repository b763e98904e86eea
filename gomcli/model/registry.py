"""The registry of constraint builders."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple, TypeAlias

from gomcli.model.node import NodeModel

Build: TypeAlias = Callable[[NodeModel], None]


class Phase(IntEnum):
    """Builders run phase by phase, and may read only the totals that earlier phases have finished."""

    DECIDE = 1  # declare decisions and add them to the shared balances
    LIMIT = 2  # bound or price what was declared
    CLOSE = 3  # close the balances


class Condition(NamedTuple):
    text: str
    holds: Callable[[NodeModel], bool]


ALWAYS = Condition("always", lambda node: True)
LONG_TERM = Condition("in Cases 1 and 2", lambda node: node.window is None)
SHORT_TERM = Condition("in the windows of Cases 3 and 4", lambda node: node.window is not None)


@dataclass(frozen=True)
class Builder:
    name: str
    description: str
    equations: tuple[str, ...]
    unit: str
    phase: Phase
    when: Condition
    build: Build


_BUILDERS: list[Builder] = []


def builder(phase: Phase, *equations: str, unit: str, when: Condition = ALWAYS) -> Callable[[Build], Build]:
    """Register a builder. Its docstring and equations make the maths page."""

    def register(build: Build) -> Build:
        description = " ".join((build.__doc__ or "").split())
        _BUILDERS.append(Builder(build.__name__, description, equations, unit, phase, when, build))
        return build

    return register


def registered() -> list[Builder]:
    return sorted(_BUILDERS, key=lambda entry: (entry.phase, entry.build.__module__))
