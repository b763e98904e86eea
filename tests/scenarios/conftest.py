import pandas as pd
import pytest
import yaml
from scenarios.helpers import CAPACITY_MW
from support import CASES

from gomcli.system.prepare import prepare


@pytest.fixture
def prepared(tmp_path):
    """The two-plant system with its load and wind replaced, and its other series held constant."""

    def make(table, case=4, load_forecast="demand_forecast", scenario=(), **short_term):
        system = yaml.safe_load((CASES / "two-plants" / "system.yaml").read_text())
        others = pd.read_csv(CASES / "two-plants" / "series.csv", index_col="time").iloc[0]
        table.assign(**others).tz_convert("UTC").to_csv(tmp_path / "series.csv")
        for plant in system["plants"].values():
            plant.pop("outages", None)
            if "reservoir" in plant:
                curve = plant["reservoir"]["storage_curve"]
                plant["reservoir"] = {"storage_curve": curve, "targets_m": (curve[0][0] + curve[-1][0]) / 2}
        system |= {"timezone": str(table.index.tz), "load_mw": "demand"}
        system |= {"load_forecast_mw": load_forecast} if load_forecast else {}
        system["wind"] |= {
            "reference_peak_mw": 10 * CAPACITY_MW,
            "capacity_factor": "cf",
            "forecast_capacity_factor": "cf_forecast",
        }
        settings = {"system": "system.yaml", "case": case, "wind_penetration": 10, "water_year": "dry"}
        (tmp_path / "system.yaml").write_text(yaml.safe_dump(system))
        (tmp_path / "run.yaml").write_text(
            yaml.safe_dump({**settings, **dict(scenario), "short_term": short_term})
        )
        return prepare(tmp_path / "run.yaml")

    return make
