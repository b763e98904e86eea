"""Small studies on disk, for the tests of configuration and inputs."""

import shutil

import pandas as pd
import yaml
from support import CASES

from gomcli.config.dates import MONTHS
from gomcli.system.prepare import examine

PLANT = {"agc": True, "units_mw": [100], "power_curve": [[0, 0], [100, 100]]}


def hours_from(start, count, timezone="UTC"):
    return pd.date_range(pd.Timestamp(start, tz=timezone), periods=count, freq="h")


def write_table(path, hours, **columns):
    frame = pd.DataFrame(columns, index=hours.tz_convert("UTC").strftime("%Y-%m-%dT%H:%MZ"))
    frame.to_csv(path, index_label="time")


def write_study(folder, system=None, scenario=None, hours=None, **columns):
    """One plant and a load of 1,000 MW for four hours, but for what is given. Returns the scenario's path."""
    hours = hours_from("2027-01-04", 4) if hours is None else hours
    write_table(folder / "series.csv", hours, **({"load": 1000} | columns))
    base = {"timezone": str(hours.tz), "tables": ["series.csv"], "load_mw": "load", "plants": {"solo": PLANT}}
    for name, data in (
        ("system.yaml", base | (system or {})),
        ("scenario.yaml", {"system": "system.yaml", "case": 2} | (scenario or {})),
    ):
        (folder / name).write_text(yaml.safe_dump(data, sort_keys=False))
    return folder / "scenario.yaml"


def with_plant(**keys):
    return {"plants": {"solo": PLANT | keys}}


def with_market(price, **keys):
    return {
        "markets": {"grid": {"price_usd_per_mwh": price, "export_limit_mw": 5, "import_limit_mw": 7} | keys}
    }


def monthly(usual, **months):
    return {"by_month": dict.fromkeys(MONTHS, usual) | months}


def two_plants(folder, system=(), scenario=()):
    """A copy of the two-plant case with a pump, after the (old, new) edits to each file."""
    shutil.copytree(CASES / "two-plants", folder, dirs_exist_ok=True)
    for name, edits in (("system.yaml", system), ("case2_pump.yaml", scenario)):
        text = (folder / name).read_text()
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        (folder / name).write_text(text, encoding="utf-8")
    return folder / "case2_pump.yaml"


def only_problem(path, overrides=None):
    examination = examine(path, overrides)
    assert examination.prepared is None
    (problem,) = examination.findings.problems
    return problem
