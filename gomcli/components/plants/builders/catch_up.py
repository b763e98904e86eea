"""How far a reservoir may stray from the Case 2 run's storage, and still meet a band beyond the window."""

import numpy as np

from gomcli.components.plants.records import PlantInputs
from gomcli.components.plants.results import GATE, SPILL, STORAGE, TURBINE
from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.model.node import NodeModel
from gomcli.model.tree import Floats

_NOISE_HM3 = 1e-6


def window_bands_hm3(node: NodeModel, plant: PlantInputs) -> tuple[Floats, Floats]:
    """The dated bands, and at the window's end the least or most storage from which later ones can be met.

    That limit counts on no help from upstream or from pumps, so it is set only for a reservoir that needs
    today's water to keep up. The others' plans should not hedge against it.
    """
    window, leaf, last = node.window, node.tree.is_leaf, node.tree.hour[-1]
    assert window is not None
    whole = next(one for one in window.run_inputs.plants if one.name == plant.name)
    reference_hm3 = np.append(whole.initial_storage_hm3, window.reference(STORAGE, plant.name))
    start_hm3 = node.past(STORAGE, plant.name, plant.initial_storage_hm3).item()
    above_hm3 = start_hm3 - reference_hm3[window.today.start]
    released_m3s = sum(window.reference(flow, plant.name) for flow in (TURBINE, GATE, SPILL))

    def end(sign: int, band_hm3: Floats, extreme_m3s: Floats) -> Floats:
        """A sign of 1 gives the band's top, and -1 its bottom."""
        slack_hm3 = sign * (band_hm3 - reference_hm3[1:])
        spare_hm3 = HM3_PER_M3S_HOUR * np.maximum(sign * (extreme_m3s - released_m3s), 0)
        later_hm3 = slack_hm3[last + 1 :] + spare_hm3[last + 1 :].cumsum()
        leeway_hm3 = later_hm3.min(initial=np.inf)
        limit_hm3 = sign * band_hm3[node.tree.hour]
        if sign * above_hm3 > leeway_hm3 + spare_hm3[window.today.stop : last + 1].sum() + _NOISE_HM3:
            limit_hm3[leaf] = np.minimum(limit_hm3[leaf], sign * reference_hm3[last + 1] + leeway_hm3)
        return sign * limit_hm3

    least_m3s = np.maximum(whole.min_outflow_m3s, whole.min_spill_m3s)
    most_m3s = np.minimum(whole.max_outflow_m3s, whole.max_passed_m3s + whole.max_spill_m3s)
    return end(-1, whole.band_low_hm3, least_m3s), end(1, whole.band_high_hm3, most_m3s)
