"""Pieces of model that several components' builders use."""

from collections.abc import Sequence

import numpy as np

from gomcli.components.common.balances import AGC_ROOM, ROOM, SHARES, STORAGE_VALUE
from gomcli.declared import Column
from gomcli.model.node import STEERING, Expression, NodeModel
from gomcli.model.tree import Floats

# What Case 2 spills is worth 0. With no margin on it, a window could empty the store for nothing.
_LEAST_VALUE_SHARE = 0.01


def offer_room(node: NodeModel, up: Expression, down: Expression, regulates: bool) -> None:
    for way, room in (("up", up), ("down", down)):
        node.add(ROOM[way], room)
        if regulates:
            node.add(AGC_ROOM[way], room)


def offer_shares(node: NodeModel, shares: dict[str, Expression]) -> None:
    offer_room(node, shares["regulation_up"], shares["regulation_down"], regulates=True)
    offer_room(node, shares["following_up"], shares["following_down"], regulates=False)
    for product, share in shares.items():
        node.add(SHARES[product], share)


def limit_change(
    node: NodeModel,
    column: Column,
    owner: str,
    keys: tuple[str, str],
    limits: tuple[Floats, Floats],
    against: str,
) -> None:
    """Limit a result's rise and its fall from the hour before, except in a run's first hour."""
    if np.isfinite(limits).any():
        rise = node.total(column, owner) - node.earlier(column, owner, before_run=0.0)
        for key, most, change in zip(keys, limits, (rise, -rise), strict=True):
            where = np.isfinite(most) & (node.tree.hour > 0)
            node.limit(key, change <= node.given(most), owner, where=where, against=against)


def aimed_limits(
    node: NodeModel, level: Column, owner: str, low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """A store's limits in a window. Under `end_storage: fixed` it ends at the Case 2 run's level."""
    assert node.window is not None
    if node.window.steering.target_penalty is not None:
        return low, high
    aim = np.clip(node.window.reference(level, owner)[node.tree.hour], low, high)
    return np.where(node.tree.is_leaf, aim, low), np.where(node.tree.is_leaf, aim, high)


def aim_at_reference(
    node: NodeModel, level: Column, value: Column, owners: Sequence[str], unit: float, least_value: float
) -> None:
    """Price each store's distance from the Case 2 run's at the window's end, counted in steps of `unit`."""
    window, leaf, last = node.window, node.tree.is_leaf, node.tree.hour[-1]
    assert window is not None
    if window.steering.target_penalty is None or not owners:
        return
    dearest = max(np.abs(window.reference(value, owner)).mean() for owner in owners)
    for owner in owners:
        excess, deficit = (
            node.variable(f"{level.name}_{side}", owner, where=leaf) for side in ("over", "under")
        )
        off_aim = (node.total(level, owner) - window.reference(level, owner)[last]) / unit
        node.require(f"{level.name}_aim", off_aim == excess - deficit, owner, where=leaf)
        worth = window.reference(value, owner)[last]
        margin = window.steering.target_penalty * max(abs(worth), _LEAST_VALUE_SHARE * dearest, least_value)
        # Only the run's last day keeps its window's last hour, so only there does this reach the result.
        node.add(STORAGE_VALUE, unit * worth * (excess - deficit))
        node.add(STEERING, -unit * margin * (excess + deficit))


def copy_reference(node: NodeModel, copies: dict[Column, Column], owners: Sequence[str]) -> None:
    """Save the Case 2 run's results beside the window's."""
    assert node.window is not None
    for source, copy in copies.items():
        for owner in owners:
            node.add(copy, node.given(node.window.reference(source, owner)[node.tree.hour]), owner)
