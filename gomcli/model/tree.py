"""The tree of hours: a chain for the long-term model, a fan for a short-term window."""

from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]


@dataclass(frozen=True)
class Tree:
    """Nodes in order: the trunk, then each branch. Every array has one value for each node."""

    hour: Indices  # position in the run
    parent: Indices  # -1 at the root
    branch: Indices  # -1 on the trunk
    probability: Floats

    @property
    def size(self) -> int:
        return len(self.hour)

    @property
    def is_trunk(self) -> Mask:
        return self.branch < 0

    @property
    def is_leaf(self) -> Mask:
        return self.hour == self.hour[-1]

    def ancestor(self, lag: int) -> Indices:
        """Each node's own, `lag` hours earlier; -1 before the root."""
        nodes, trunk = np.arange(self.size), int(self.is_trunk.sum())
        depth = self.hour - self.hour[0] - lag
        return np.where(depth >= trunk, nodes - lag, np.maximum(depth, -1))


def chain(hours: int) -> Tree:
    return fan(range(hours), range(0), np.empty(0))


def fan(today: range, later: range, probability: Floats) -> Tree:
    """Today's hours once, then the later hours once for each scenario."""
    known, ahead, branches = len(today), len(later), len(probability)
    hour = np.concatenate([np.array(today), np.tile(np.array(later, dtype=np.int64), branches)])
    parent = np.arange(len(hour)) - 1
    if ahead:
        parent[known::ahead] = known - 1
    return Tree(
        hour=hour,
        parent=parent,
        branch=np.concatenate([np.full(known, -1), np.repeat(np.arange(branches), ahead)]),
        probability=np.concatenate([np.ones(known), np.repeat(probability, ahead)]),
    )


def sampled(value: Any, hour: Indices) -> Any:
    """Hourly inputs, however nested, with one value for each node."""
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{f.name: sampled(getattr(value, f.name), hour) for f in fields(value)})
    if isinstance(value, tuple):
        return tuple(sampled(item, hour) for item in value)
    return value[hour] if np.ndim(value) else value
