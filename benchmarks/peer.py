"""The long-term model without a pump, in PyPSA with HiGHS.

It starts from gom's derived inputs, already in memory form, and saves nothing, so its time is only that of
importing, building and solving. It has the same compact reserve rows and curve segments as gom.
"""

import pickle
import sys
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import pypsa
import xarray as xr

from gomcli.components.plants.records import PlantInputs
from gomcli.inputs.records import HM3_PER_M3S_HOUR, Hourly
from gomcli.system.components import Inputs


class Peer:
    """Water is counted in hours of 1 m3/s. Limits are given per unit of a nominal size of 1."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.network = inputs, pypsa.Network()
        self.network.set_snapshots(range(len(inputs.time)))
        self.segments: dict[str, dict[str, Hourly]] = {}  # each plant's links, and their MW per m3/s
        self.network.add("Bus", ["power", "sea", *(f"water {plant.name}" for plant in inputs.plants)])
        self._add(
            "Load", "load", bus="power", p_set=inputs.load_mw - inputs.wind_mw - inputs.fixed_generation_mw
        )
        self._add("Generator", "sea", bus="sea", sign=-1, p_nom=np.inf)
        penalty = inputs.energy_shortfall_usd_per_mwh
        for name, sign in (("unserved", 1), ("surplus", -1)):
            self._add("Generator", name, bus="power", sign=sign, p_nom=np.inf, marginal_cost=penalty)
        for market in inputs.markets:
            for way, sign, limit_mw in (
                ("import", 1, market.import_limit_mw),
                ("export", -1, market.export_limit_mw),
            ):
                cost = sign * market.price_usd_per_mwh + market.wheeling_usd_per_mwh
                limits = {"p_nom": 1, "p_max_pu": limit_mw, "marginal_cost": cost}
                self._add("Generator", f"{way} {market.name}", bus="power", sign=sign, **limits)
        for plant in inputs.plants:
            self._add_reservoir(plant)
            self._add_turbines(plant)

    def solve(self) -> float:
        """The objective, with the constant terms that the solver does not see."""
        self.model = self.network.optimize.create_model(include_objective_constant=False)
        self._limit_outflows()
        self._hold_reserves()
        _, condition = self.network.optimize.solve_model(
            solver_name="highs", io_api="direct", output_flag=False
        )
        assert condition == "optimal", condition
        reserves = self.inputs.reserves
        regulation_price = reserves.regulation_up_price_usd_per_mw + reserves.regulation_down_price_usd_per_mw
        charge_usd = regulation_price @ reserves.regulation_mw + reserves.spinning_price_usd_per_mw @ (
            reserves.following_up_mw + reserves.following_down_mw
        )
        planned_usd = sum(
            plant.water_value_usd_per_hm3 * (plant.planned_storage_hm3[-1] - plant.initial_storage_hm3)
            for plant in self.inputs.plants
        )
        return -self.model.objective.value - charge_usd - planned_usd

    def _add(self, kind: str, name: str, **values: object) -> None:
        hours = self.network.snapshots
        series = {key: pd.Series(each, hours) for key, each in values.items() if isinstance(each, np.ndarray)}
        self.network.add(kind, name, **values | series)

    def _hourly(self, values: Hourly) -> xr.DataArray:
        return xr.DataArray(values, coords=[self.network.snapshots])

    def _flow(self, kind: str, name: str):
        return self.model[f"{kind}-p"].sel(name=name, drop=True)

    def _add_reservoir(self, plant: PlantInputs) -> None:
        bus = f"water {plant.name}"
        low = np.maximum(plant.min_storage_hm3, plant.band_low_hm3)
        high = np.minimum(plant.max_storage_hm3, plant.band_high_hm3)
        low[-1], high[-1] = max(low[-1], plant.final_low_hm3), min(high[-1], plant.final_high_hm3)
        low, high = ((limit - plant.initial_storage_hm3) / HM3_PER_M3S_HOUR for limit in (low, high))
        cost = np.zeros(len(low))
        cost[-1] = -plant.water_value_usd_per_hm3 * HM3_PER_M3S_HOUR
        self._add("Store", bus, bus=bus, e_nom=1, e_min_pu=low, e_max_pu=high, marginal_cost_storage=cost)
        self._add("Load", f"inflow {plant.name}", bus=bus, p_set=-plant.inflow_m3s)
        self._add("Link", f"spill {plant.name}", bus0=bus, bus1=_water_bus(plant.spill_to), p_nom=np.inf)

    def _add_turbines(self, plant: PlantInputs) -> None:
        assert plant.spill_to == plant.downstream, "the peer has no idle turbine flow"
        scale, self.segments[plant.name] = plant.availability * plant.head_factor, {}
        for index, ((from_m3s, from_mw), (to_m3s, to_mw)) in enumerate(pairwise(plant.power_curve)):
            mw_per_m3s = plant.head_factor * (to_mw - from_mw) / (to_m3s - from_m3s)
            high_mw = np.clip(plant.capacity_mw - scale * from_mw, 0, scale * (to_mw - from_mw))
            low_mw = np.clip(plant.floor_mw - scale * from_mw, 0, high_mw)
            name = f"turbine {plant.name} {index}"
            buses = {"bus0": f"water {plant.name}", "bus1": "power", "bus2": _water_bus(plant.downstream)}
            limits = {"p_nom": 1, "p_min_pu": low_mw / mw_per_m3s, "p_max_pu": high_mw / mw_per_m3s}
            self._add("Link", name, efficiency=mw_per_m3s, efficiency2=1, **buses, **limits)
            self.segments[plant.name][name] = mw_per_m3s

    def _limit_outflows(self) -> None:
        for plant in self.inputs.plants:
            outflow = sum(
                self._flow("Link", name) for name in (f"spill {plant.name}", *self.segments[plant.name])
            )
            if plant.min_outflow_m3s.any():
                self.model.add_constraints(outflow >= self._hourly(plant.min_outflow_m3s))
            if np.isfinite(plant.max_outflow_m3s).any():
                self.model.add_constraints(outflow <= self._hourly(plant.max_outflow_m3s))

    def _hold_reserves(self) -> None:
        inputs, reserves, model, hourly = self.inputs, self.inputs.reserves, self.model, self._hourly
        sales = []
        for product in ("regulation_up", "regulation_down", "spinning"):
            sales.append(
                model.add_variables(0, hourly(getattr(reserves, f"{product}_max_sale_mw")), name=product)
            )
            model.objective -= (sales[-1] * hourly(getattr(reserves, f"{product}_price_usd_per_mw"))).sum()
        up, down, spinning = sales
        short_up, short_down = (model.add_variables(0, coords=[self.network.snapshots]) for _ in range(2))
        model.objective += inputs.reserve_shortfall_usd_per_mw * (short_up + short_down).sum()

        def totals(plants: list[PlantInputs]) -> tuple:
            links = [link for plant in plants for link in self.segments[plant.name].items()]
            power = sum(self._flow("Link", name) * hourly(mw_per_m3s) for name, mw_per_m3s in links)
            return power, sum(plant.capacity_mw for plant in plants), sum(plant.floor_mw for plant in plants)

        power, capacity_mw, floor_mw = totals([plant for plant in inputs.plants if plant.agc])
        model.add_constraints(power + up - short_up <= hourly(capacity_mw - reserves.regulation_mw))
        model.add_constraints(power - down + short_down >= hourly(floor_mw + reserves.regulation_mw))
        power, capacity_mw, floor_mw = totals(list(inputs.plants))
        share = reserves.contingency_share
        up_mw = (
            reserves.regulation_mw
            + reserves.following_up_mw
            + share * (inputs.wind_mw + inputs.fixed_generation_mw)
        )
        down_mw = reserves.regulation_mw + reserves.following_down_mw
        model.add_constraints((1 + share) * power + up + spinning - short_up <= hourly(capacity_mw - up_mw))
        model.add_constraints(power - down + short_down >= hourly(floor_mw + down_mw))
        for market in inputs.markets:
            if market.name == reserves.sold_over:
                net = self._flow("Generator", f"export {market.name}") - self._flow(
                    "Generator", f"import {market.name}"
                )
                model.add_constraints(net + up + spinning <= hourly(market.export_limit_mw))
                model.add_constraints(down - net <= hourly(market.import_limit_mw))


def _water_bus(plant: str | None) -> str:
    return "sea" if plant is None else f"water {plant}"


if __name__ == "__main__":
    print(Peer(pickle.loads(Path(sys.argv[1]).read_bytes())).solve())
