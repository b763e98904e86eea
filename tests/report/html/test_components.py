"""Each kind of component on the page, on the terminal and in `gom check`, against the run's own tables."""

import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import plotly.graph_objects as go
import pytest
from commands import gom
from report.html.helpers import blocks, cards, drawn, figures, opening, plant, solve, titled, write_system
from support import CASES

import gomcli
from gomcli import load_run
from gomcli.report.html import words
from gomcli.report.html.page import Chart, River, Table
from gomcli.report.html.pages.basis import cautions
from gomcli.report.html.render import render
from gomcli.report.html.write import make_page
from gomcli.report.terminal.run import print_run

VALLEY = CASES / "valley"


def rows(page, title):
    table = titled(page, title)
    return [dict(zip((column.label for column in table.columns), row, strict=True)) for row in table.rows()]


def releases(page, dam):
    title = "Releases hour by hour"
    return drawn(page, title, [name for name, _ in titled(page, title).plots].index(dam))


def queried_hours(run):
    found = rows(make_page([run]), "What an operator might query")
    return {row["What would limit it"]: int(row["Hours"]) for row in found}


def titles(page):
    return [block.title for block in blocks(page, Chart | Table)]


@pytest.mark.parametrize("view", [0, 1, 2])
def test_the_stack_of_each_zone_sums_to_its_load(grid, view):
    name, plot = titled(make_page([grid]), "Dispatch hour by hour").plots[view]
    assert name == ["All zones", "Zone “town”", "Zone “valley”"][view]
    zones = load_run(grid).table("zones")
    load_mw = zones[zones["zone"].map(lambda zone: not view or zone in name)].groupby("time")["load_mw"].sum()
    stacked_mw = np.sum([trace["y"] for trace in plot.figure["data"] if "stackgroup" in trace], axis=0)
    assert stacked_mw[:-1] == pytest.approx(load_mw.to_numpy(), abs=0.3)


def test_every_source_is_drawn_and_keeps_its_colour(grid):
    page = make_page([grid])
    stack, holders = (
        {key.name: key.colour for key in titled(page, title).plots[0][1].legend}
        for title in ("Dispatch hour by hour", "Reserves required, and who holds them")
    )
    sources = {"gas", "solar", "head", "gorge", "Wind", "Battery charge", "Battery discharge", "Line losses"}
    assert sources <= set(stack)
    assert (stack["gas"], stack["head"]) == (holders["gas"], holders["head"])
    for chart in blocks(page, Chart):
        for _, plot in chart.plots:
            go.Figure(plot.figure["data"], plot.figure["layout"])  # refuses a key that it does not know


def test_prices_congestion_curtailment_and_storage_are_the_runs(grid):
    page, run = make_page([grid]), load_run(grid)
    zones, line = run.table("zones"), run.summary["lines"][0]
    price = zones[zones["zone"] == "valley"]["energy_price_usd_per_mwh"].to_numpy()
    assert drawn(page, "Prices by zone")["valley"][:-1] == pytest.approx(price, abs=0.01)
    sent_mw = drawn(page, "Flow on the lines")["Sent to town"][:-1]
    assert (sent_mw > 329.99).sum() == line["hours_at_limit"] > 0
    assert (
        rows(page, "Lines over the period")[0]["Congestion rent ($)"]
        == f"${line['congestion_rent_usd']:,.0f}"
    )
    curtailed_mwh = sum(figures(page, "Wind curtailed by day")["ridge (MWh)"])
    assert curtailed_mwh == pytest.approx(run.summary["curtailed_mwh"])
    stored_mwh = run.table("batteries")["energy_mwh"].to_numpy()
    assert drawn(page, "Stored energy")["Stored"][:-1] == pytest.approx(stored_mwh, abs=0.01)


def test_the_inputs_are_in_words(grid):
    page = make_page([grid])
    assert rows(page, "Markets")[0]["Depth"] == "$4.00 worse beyond 100 MW; $15.00 worse beyond 250 MW"
    assert rows(page, "Lines")[0]["Loss share"] == "3%"
    assert rows(page, "Existing pumps")[0]["Min load"] == "100%"
    assert [row["Ramp (MW per hour)"] for row in rows(page, "Generators")] == ["60", "\N{EN DASH}"]
    assert len(blocks(page, River)[0].routes["pump"]) == 2


def test_pumping_into_a_spilling_reservoir_is_flagged(grid):
    run = load_run(grid)
    head = run.plants[run.plants["plant"] == "head"]
    pumping = run.hourly["pump_mw"].to_numpy() > 0.01
    spilling, generating = ((head[key].to_numpy() > 0.01)[pumping].sum() for key in ("spill_m3s", "power_mw"))
    assert spilling > 0
    flag = f"In {spilling} of 168 hours, the pump lifts water into head while that plant spills."
    assert any(warning.startswith(flag) for warning in run.summary["warnings"])
    hours = queried_hours(grid)
    assert hours["reversible"] == generating
    stints = re.findall("0(1+)(?=0)", "".join(str(int(on)) for on in pumping))
    assert hours["start_cost_usd"] == stints.count("1") > 0


def test_trade_between_markets_is_queried(tmp_path):
    tie = {"export_limit_mw": 10, "import_limit_mw": 10}
    markets = {"cheap": {"price_usd_per_mwh": 10, **tie}, "dear": {"price_usd_per_mwh": 50, **tie}}
    scenario = write_system(tmp_path, 3, {"dam": plant(inflow_m3s=60)}, load_mw=60, markets=markets)
    assert queried_hours(solve(scenario, tmp_path / "run")) == {"wheeling_usd_per_mwh or depth": 3}


def test_a_swing_is_queried_until_a_ramp_limit_is_stated(tmp_path):
    scenario = CASES / "one-plant" / "case1.yaml"
    free = solve(scenario, tmp_path / "free")
    swing_mw = load_run(free).plants["power_mw"].diff().abs().max()
    (found,) = rows(make_page([free]), "What an operator might query")
    assert (found["Most (MW)"], found["What would limit it"]) == (words.number(swing_mw), "ramp_mw_per_h")
    limited = solve(scenario, tmp_path / "limited", **{"plants.solo.ramp_mw_per_h": 20})
    assert "What an operator might query" not in titles(make_page([limited]))


def test_a_river_shows_its_delays_limits_and_releases(tmp_path):
    folder = solve(VALLEY / "river_flood.yaml", tmp_path / "run")
    page, run = make_page([folder]), load_run(folder)
    assert [text for _, _, text in blocks(page, River)[0].labels] == ["2.5 h", "7 h"]
    assert [row["Max spill (m³/s)"] for row in rows(page, "Limits on the plants")][:2] == ["175", "205"]
    assert [row["Peak (m³/s)"] for row in rows(page, "Spills over the period")][:2] == ["175", "205"]
    gorge = run.plants[run.plants["plant"] == "gorge"]
    volume = drawn(page, "gorge: storage and water value")
    assert volume["Storage"][1:] == pytest.approx(gorge["storage_hm3"].to_numpy(), abs=0.01)
    assert volume["Target"].tolist() == [8]
    mouth = releases(page, "mouth")
    assert mouth["Net inflow"][:7] == pytest.approx(160, abs=0.1)  # what the gorge released before the run
    assert mouth["Net inflow"][7:-1] == pytest.approx(gorge["outflow_m3s"].to_numpy()[:-7], abs=0.1)
    assert "mouth" in [row["Where"] for row in rows(page, "What an operator might query")]


def test_a_gate_and_a_spill_route_are_on_the_map(tmp_path):
    page = make_page([solve(CASES / "traps" / "two_outlets.yaml", tmp_path / "run")])
    (river,) = blocks(page, River)
    assert river.stations[0].routes == "gate to “canal_station” · spills to “river_station”"
    assert releases(page, "lake")["Gate"][:-1].mean() == pytest.approx(100, abs=0.1)
    assert "In 120 hours, as much as 7.5 MW of upward reserve" in opening(page)


def test_a_closed_loop_shows_its_built_turbine_and_only_the_reserve_that_is_sold(tmp_path):
    runs = [
        solve(VALLEY / f"{name}.yaml", tmp_path / name) for name in ("closed_loop_unbuilt", "closed_loop")
    ]
    page = make_page(runs)
    (river,) = blocks(page, River)
    assert (river.stations[0].detail, len(river.routes["reversible"])) == ("165 MW · 1.5 hm³ · AGC", 1)
    assert rows(page, "Limits on the plants")[0]["Max spill (m³/s)"] == "0"
    assert max(figures(page, "Reserves that the pump holds")["Regulation up (MW)"]) == pytest.approx(30)


def test_a_system_without_plants_says_nothing_of_water(tmp_path):
    page = make_page([solve(VALLEY / "battery.yaml", tmp_path / "run")])
    assert not {"Water", "Trade and spill"} & {section.title for section in page.sections}
    assert list(cards(page))[:2] == ["Objective", "Audit"]
    assert "Required" not in drawn(page, "Reserves by hour of the day")
    assert b"Battery wear" in render(page)


def test_a_small_system_keeps_its_digits(tmp_path):
    market = {"grid": {"price_usd_per_mwh": 30.3, "export_limit_mw": 1, "import_limit_mw": 0}}
    plants = {"mill": plant(0.02, 0.0123, reservoir=False)}
    folder = solve(write_system(tmp_path, 48, plants, load_mw=0, markets=market), tmp_path / "run")
    page = make_page([folder])
    assert cards(page)["Objective"].value == "$17.89"  # 48 x 0.0123 x 30.3
    assert cards(page)["Hydro generation"].value == "0.59 MWh"
    assert drawn(page, "Dispatch hour by hour")["mill"] == pytest.approx(0.0123)


def test_a_time_limit_is_in_the_opening(week):
    run = load_run(week[2])
    stopped = SimpleNamespace(summary=run.summary | {"status": "time_limit", "gap_usd": 1234.0})
    (text,) = (one.text for one in cautions({"a": run, "b": stopped}) if "time limit" in one.text)
    assert text.startswith("1 of the 2 runs stopped at the time limit")
    assert "$1,234 below the best" in text


def test_the_terminal_and_check_name_every_part(grid, capsys):
    print_run(load_run(grid))
    shown = capsys.readouterr().out
    for name in ("town", "pass", "gas", "depot", "old", "curtailed", "Congestion rent", "Peak (m3/s)"):
        assert name in shown
    checked = gom("check", VALLEY / "grid_pump.yaml").stdout
    for line in ("Zones: valley, town.", "Wind farms: ridge, coast.", "Batteries: depot.", "Lines: pass."):
        assert line in checked


@pytest.mark.parametrize(
    ("word", "home", "most"), [("batter", "batteries", 3), ("real_time", "components", 10)]
)
def test_few_files_outside_a_component_know_of_it(word, home, most):
    package = Path(gomcli.__file__).parent
    sources = [path for path in package.rglob("*.py") if home not in path.relative_to(package).parts]
    found = [path.name for path in sources if re.search(word, path.read_text("utf-8"), re.IGNORECASE)]
    assert 0 < len(found) <= most, found
