"""What the charts draw, against the runs' own tables, on systems of every shape."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from report.html.helpers import NAMES, blocks, drawn, figures, plant, solve, titled, write_system
from support import CASES

from gomcli import load_run
from gomcli.report.html.charts.river import upstream_first
from gomcli.report.html.drawing.periods import Periods, by_hour_of_day
from gomcli.report.html.page import Chart, River, Text
from gomcli.report.html.render import render
from gomcli.report.html.write import make_page


def test_the_hand_solved_case_is_drawn_as_solved(tmp_path):
    run = solve(CASES / "one-plant" / "case1.yaml", tmp_path / "run")
    page, power_mw = make_page([run]), load_run(run).plants["power_mw"].to_numpy()
    dispatch = drawn(page, "Dispatch hour by hour")
    assert dispatch["solo"][:-1] == pytest.approx(power_mw, abs=0.01)
    assert dispatch["Market price (grid)"].tolist() == [10, 20, 50, 40, 40]
    # 1 MW takes 1 m3/s of the 100 that flow in, and 10 hm3 are 1 m.
    level_m = 105 + np.append(0, np.cumsum(100 - power_mw)) * 0.0036 / 10
    assert drawn(page, "solo: level and water value")["Level"] == pytest.approx(level_m, abs=1e-4)


def test_the_stack_sums_to_the_load(week, study_run):
    for run in (week[2], study_run(4)):
        _, plot = titled(make_page([run]), "Dispatch hour by hour").plots[0]
        stacked_mw = np.sum([trace["y"] for trace in plot.figure["data"] if "stackgroup" in trace], axis=0)
        assert stacked_mw[:-1] == pytest.approx(load_run(run).hourly["load_mw"].to_numpy(), abs=0.1)


def test_the_holders_cover_what_is_required_and_sold(week):
    run, table = load_run(week[2]), figures(make_page([week[2]]), "Reserves required, and who holds them")
    first = {label: values[0] for label, values in table.items()}
    assert first["Reserve"] == "Regulation up"
    assert first["Required (MW)"] == pytest.approx(run.inputs.reserves.regulation_mw.mean())
    held_mw = first["upper (MW)"] + first["Pump (MW)"]
    assert held_mw == pytest.approx(first["Required (MW)"] + run.hourly["regulation_up_sale_mw"].mean())


def test_months_of_trade_sum_to_the_summary(year_runs, study_run):
    by_month = figures(make_page([year_runs[20]]), "Net trade by month")
    assert by_month["Month"][:2] == ["Jan 2027", "Feb 2027"]
    assert sum(by_month["market (MWh)"]) == pytest.approx(load_run(year_runs[20]).summary["net_export_mwh"])
    with_real_time = figures(make_page([study_run(4)]), "Net trade by day")[f"{NAMES['market']} (MWh)"]
    assert sum(with_real_time) == pytest.approx(load_run(study_run(4)).summary["net_export_mwh"])


def test_the_pumps_changes_are_with_it_less_without(year_runs):
    page = make_page([year_runs[20], year_runs[0]])
    pumped, plain = load_run(year_runs[20]), load_run(year_runs[0])
    summer = pumped.hourly[pumped.hourly["time"].dt.month.between(4, 9)]
    mean_mw = summer.groupby(summer["time"].dt.hour)["pump_mw"].mean().tolist()
    assert figures(page, "Pumping by hour and season")["April to September (MW)"] == pytest.approx(mean_mw)
    change_hm3 = (pumped.plants["storage_hm3"] - plain.plants["storage_hm3"])[
        pumped.plants["plant"] == "upper"
    ]
    day_ends_hm3 = drawn(page, "Change in storage")["upper (filled by the pump)"][1:]
    assert day_ends_hm3 == pytest.approx(change_hm3.to_numpy()[23::24], abs=0.01)
    change_mwh = pumped.summary["net_export_mwh"] - plain.summary["net_export_mwh"]
    assert sum(figures(page, "Change in net trade")["Change (MWh)"]) == pytest.approx(change_mwh)


def test_the_change_in_spill_ends_at_the_runs_difference(tmp_path):
    scenario, wet = CASES / "one-plant" / "case1.yaml", {"plants.solo.inflow_m3s": 400}
    runs = [solve(scenario, tmp_path / "plain"), solve(scenario, tmp_path / "wet", **wet)]
    spilled_hm3 = load_run(runs[1]).summary["spill_hm3"]
    assert spilled_hm3 > 1
    assert drawn(make_page(runs), "Cumulative change in spill")["All plants"][-1] == pytest.approx(
        spilled_hm3, abs=1e-3
    )
    assert sum(figures(make_page(runs[1:]), "Spill by hour")["solo (hm³)"]) == pytest.approx(spilled_hm3)


def test_a_fan_is_centred_on_the_wind_that_tomorrow_was_scheduled_for(study_run):
    run, fan = load_run(study_run(4)), drawn(make_page([study_run(4)]), "Wind scenarios")
    assert np.isnan(fan["Expected"][:24]).all()
    assert fan["Expected"][24:48] == pytest.approx(
        run.table("scheduled")["expected_wind_mw"][24:48], abs=0.01
    )
    assert fan["What happened"] == pytest.approx(run.hourly["wind_mw"][:48], abs=0.01)


def test_every_plot_is_valid_and_its_values_have_a_unit(week, study, study_run, year_runs):
    pages = [week, [study], [study_run(4)], [year_runs[0], year_runs[20]]]
    for chart in (chart for folders in pages for chart in blocks(make_page(folders), Chart)):
        figure = chart.plots[0][1].figure
        layout = go.Figure(
            figure["data"], figure["layout"]
        ).layout  # Plotly refuses a key that it does not know
        axis = layout.xaxis if figure["data"][0].get("orientation") == "h" else layout.yaxis
        assert axis.title.text.endswith(")"), chart.title


def test_a_bare_system_says_what_it_lacks(tmp_path):
    scenario = write_system(tmp_path, 1, {"weir": plant(inflow_m3s=80, reservoir=False)})
    page = make_page([solve(scenario, tmp_path / "run")])
    assert page.headline == "Over 1 hour, the plants generate 50 MWh"
    assert "The system has no market to trade with." in [block.text for block in blocks(page, Text)]
    assert not [chart for chart in blocks(page, Chart) if "water value" in chart.title]
    assert b"weir" in render(page)


def test_fifty_plants_are_all_there_in_few_colours(tmp_path):
    plants = {
        f"p{n}": plant(10 + n, 1, **({"downstream": f"p{(n - 1) // 3}"} if n else {})) for n in range(50)
    }
    run = solve(write_system(tmp_path, 24, plants), tmp_path / "run")
    page = make_page([run])
    assert len(blocks(page, River)[0].stations) == 50
    assert len(titled(page, "The 45 smaller reservoirs").plots) == 45
    assert list(drawn(page, "Dispatch hour by hour"))[-3:] == [
        "45 other plants",
        "Load",
        "System's own price",
    ]
    rows = upstream_first(load_run(run).inputs.plants)
    row_of = {one.name: row for row, (one, _) in enumerate(rows)}
    assert all(row_of[one.name] < row_of[one.downstream] for one, _ in rows if one.downstream)
    assert max(lane for _, lane in rows) <= 4


def test_days_follow_the_local_clock_when_it_changes():
    time = pd.date_range("2023-11-04", "2023-11-07", freq="h", tz="America/New_York", inclusive="left")
    days = Periods(time, "day")
    assert days.sum(np.ones(len(time))).tolist() == [24, 25, 24]
    assert days.edges == [f"2023-11-0{day}T00:00" for day in (4, 5, 6, 7)]
    assert by_hour_of_day(time, time.hour.to_numpy(float)).tolist() == list(range(24))


@pytest.mark.parametrize(("years", "lines", "unit"), [(0.1, 8, "hour"), (10, 8, "day"), (10, 400, "month")])
def test_long_runs_are_gathered_to_fit(years, lines, unit):
    time = pd.date_range("2020-01-01", periods=round(8760 * years), freq="h", tz="UTC")
    assert Periods.for_lines(time, lines).unit == unit
