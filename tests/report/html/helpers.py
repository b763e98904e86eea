"""Small systems to report on, and ways to read a page."""

import csv
import io

import numpy as np
import pandas as pd
import yaml
from commands import gom

from gomcli.report.html.page import Cards, Chart, Table, Text

# Each would run, vanish, or turn into something else if any layer took it for more than text.
NAMES = {
    "upper": "</script><img src=x onerror=alert(1)>",
    "lower": "=SUM(A1) <b>%{y}</b> &amp; {{ 7*7 }}",
    "market": '@x <a href="//a.invalid">$x$</a>',
    "system": "<i>Rivière</i> </title> " + "long " * 30 + "end",
    "year": "+<br>%{x}",
}


def solve(scenario, out, **settings):
    sets = [f"--set={key}={value}" for key, value in {"solver.cores": 1, **settings}.items()]
    result = gom("run", scenario, "--out", out, *sets)
    assert result.exit_code == 0, result.output
    return out


def plant(mw=200, inflow_m3s=20, reservoir=True, **more):
    storage = {"reservoir": {"storage_curve": [[100, 0], [110, 40]], "targets_m": 105}} if reservoir else {}
    curve = [[0, 0], [mw, mw]]
    return {"agc": True, "units_mw": [mw], "power_curve": curve, "inflow_m3s": inflow_m3s, **storage, **more}


def write_system(folder, hours, plants, *, start="2027-01-04", scenario=None, **keys):
    """A scenario file, beside a system whose `price`, `load`, `forecast` and `wind` columns swing daily."""
    folder.mkdir(exist_ok=True)
    hour, noise = np.arange(hours), np.random.default_rng(0)
    day = -np.cos(2 * np.pi * hour / 24)
    series = {
        "time": pd.date_range(start, periods=hours, freq="h", tz="UTC"),
        "price": 40 + 30 * day + noise.normal(0, 3, hours),
        "load": 60 + 10 * day,
        "forecast": 60 + 10 * day + noise.normal(0, 2, hours),
        "wind": np.clip(0.4 + 0.3 * np.sin(hour / 9) + noise.normal(0, 0.05, hours), 0, 1),
    }
    pd.DataFrame(series).round({"price": 2, "forecast": 2}).to_csv(folder / "series.csv", index=False)
    system = {"timezone": "UTC", "tables": ["series.csv"], "load_mw": "load", "plants": plants, **keys}
    for name, document in {
        "system": system,
        "scenario": {"system": "system.yaml", "case": 2, **(scenario or {})},
    }.items():
        (folder / f"{name}.yaml").write_text(yaml.safe_dump(document, sort_keys=False))
    return folder / "scenario.yaml"


def pumped_system(folder, hours, names=None, **keys):
    """Two reservoirs, a pump between them, wind and a market."""
    upper, lower, market, year = ((names or {}).get(key, key) for key in ("upper", "lower", "market", "year"))
    return write_system(
        folder,
        hours,
        {upper: plant(downstream=lower), lower: plant(100)},
        scenario={"wind_penetration": 20, "water_year": year},
        wind={"reference_peak_mw": 100, "capacity_factor": "wind", "regulation_mw": 2},
        fixed_generation_mw={"by_water_year": {year: 5, "dry": 1, "wet": 9}},
        markets={market: {"price_usd_per_mwh": "price", "export_limit_mw": 300, "import_limit_mw": 300}},
        reserves={"price_usd_per_mw": {"regulation_up": 6, "regulation_down": 5, "spinning": 2}},
        pump={"from": lower, "to": upper, "round_trip_efficiency": 0.8},
        **keys,
    )


def blocks(page, kind):
    every = [*page.answer, *(block for section in page.sections for block in section.blocks)]
    return [block for block in every if isinstance(block, kind)]


def titled(page, title):
    (found,) = (block for block in blocks(page, Chart | Table) if block.title == title)
    return found


def cards(page):
    return {card.label: card for block in blocks(page, Cards) for card in block.cards}


def opening(page):
    return " ".join([page.headline, *(block.text for block in page.answer if isinstance(block, Text))])


def drawn(page, title, view=0):
    """The y values of a chart's traces, by name."""
    _, plot = titled(page, title).plots[view]
    return {trace["name"]: np.array(trace["y"], dtype=float) for trace in plot.figure["data"]}


def figures(page, title, view=0):
    """The table under a chart."""
    _, plot = titled(page, title).plots[view]
    return {column.label: list(column.values) for column in plot.columns}


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))
