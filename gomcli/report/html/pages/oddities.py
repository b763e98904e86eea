"""What the model may do for a small gain, or for none, and an operator would query."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gomcli.components.common.hours import hours_with
from gomcli.components.pumps.results import LOAD, ON
from gomcli.report.html import words
from gomcli.report.html.page import Column, Table
from gomcli.results.arrays import RunArrays
from gomcli.results.tables.tidy import Array

_SWING_SHARE = 0.5  # of a plant's greatest output
_IDLE_SHARE = 0.1


class _Oddity(NamedTuple):
    what: str
    where: str
    size_mw: Array
    remedy: str


def oddities(saved: RunArrays) -> Iterator[Table]:
    found = [
        one for one in (*_of_plants(saved), *_of_pumps(saved), *_of_markets(saved)) if hours_with(one.size_mw)
    ]
    found.sort(key=lambda one: one.what)
    columns = [
        Column("What happens", [one.what for one in found]),
        Column("Where", [one.where for one in found]),
        Column("Hours", [hours_with(one.size_mw) for one in found], words.number),
        Column("Most (MW)", [float(one.size_mw.max()) for one in found], words.number),
        Column("What would limit it", [one.remedy for one in found]),
    ]
    if found:
        note = "The system's file allows all of these. If your operators would not, state the limit."
        yield Table("What an operator might query", columns, note)


def _of_plants(saved: RunArrays) -> Iterator[_Oddity]:
    for index, plant in enumerate(saved.inputs.plants):
        power_mw, rating_mw = saved.plants["power_mw"][index], plant.capacity_mw.max()
        swing_mw = np.abs(np.diff(power_mw, prepend=power_mw[0]))
        swing_mw *= (swing_mw > _SWING_SHARE * rating_mw) & np.isinf(plant.ramp_mw_per_h)
        yield _Oddity(
            "Output moves by over half the rating in an hour", plant.name, swing_mw, "ramp_mw_per_h"
        )
        idle_mw = plant.capacity_mw - power_mw
        spilled_mw = (saved.plants["spill_m3s"][index] - plant.min_spill_m3s) * plant.best_mw_per_m3s
        lost_mw = np.minimum(idle_mw, spilled_mw) * (idle_mw > _IDLE_SHARE * rating_mw)
        remedy = "max_spill_m3s"
        yield _Oddity("Water is spilled past idle turbines", plant.name, lost_mw, remedy)


def _of_markets(saved: RunArrays) -> Iterator[_Oddity]:
    net_mw = saved.markets["export_mw"] - saved.markets["import_mw"]
    through_mw = np.minimum(net_mw.clip(0).sum(axis=0), (-net_mw).clip(0).sum(axis=0))
    what = "Power is bought in one market and sold in another"
    yield _Oddity(what, "The ties", through_mw, "wheeling_usd_per_mwh or depth")


def _of_pumps(saved: RunArrays) -> Iterator[_Oddity]:
    for pump in saved.inputs.stations:
        power_mw = saved.plants["power_mw"][saved.plant_names.index(pump.to_plant)]
        load_mw, name = saved.of(LOAD, pump.name), pump.name or "The pump"
        both_mw = np.minimum(load_mw, power_mw)
        if not pump.start_cost_usd:
            off = np.pad(saved.of(ON, pump.name) < 0.5, 1)
            yield _Oddity("Pumping for a single hour", name, load_mw * off[:-2] * off[2:], "start_cost_usd")
        yield _Oddity("Pumping while the plant above generates", name, both_mw, "reversible")
