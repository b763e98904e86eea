"""Who holds the reserves. The model fixes only the totals, so they are shared out after the solve.

Providers whose shares the model fixed keep them, as far as they are needed. The other needs are met in turn,
each by the eligible plants and generators in proportion to the room that they have left: regulation,
contingency, spinning sales, then following. What is left of the fixed shares comes next, and what no one can
hold is listed under the provider `shortfall`.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from gomcli.components.common.hours import Columns, Provider
from gomcli.inputs.records import Hourly


def share(providers: Sequence[Provider], way: str, needs_mw: Mapping[str, Hourly]) -> Columns:
    """For each product, in the order given: (providers and then the shortfall, hours)."""
    left_mw = np.array([provider.room_mw[way] for provider in providers]).clip(0)
    fixed = np.array([[provider.shares_mw is not None] for provider in providers])
    regulates = np.array([[provider.regulates] for provider in providers])
    held_mw = {product: np.zeros((len(providers) + 1, left_mw.shape[1])) for product in needs_mw}

    def give(product: str, eligible_mw: Hourly) -> None:
        available_mw, missing_mw = eligible_mw.sum(axis=0), held_mw[product][-1]
        given_mw = np.minimum(missing_mw, available_mw)
        each_mw = eligible_mw * np.divide(
            given_mw, available_mw, out=np.zeros_like(given_mw), where=given_mw > 0
        )
        held_mw[product][:-1] += each_mw
        missing_mw -= given_mw
        left_mw[:] = (left_mw - each_mw).clip(0)

    for product, need_mw in needs_mw.items():
        held_mw[product][-1] = need_mw.clip(0)
        give(
            product, np.array([(one.shares_mw or {}).get(product, 0 * need_mw) for one in providers]).clip(0)
        )
    for product in needs_mw:
        for eligible in (regulates,) if product.startswith("regulation") else (~fixed, fixed):
            give(product, left_mw * eligible)
    return held_mw
