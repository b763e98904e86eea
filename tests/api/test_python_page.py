"""The Python page's examples: as a session of the library, in a real Jupyter kernel, and as a script."""

import contextlib
import copy
import datetime
import json
import subprocess
import sys
import warnings
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from commands import gom
from study.helpers import without_job_processes
from support import doc_examples

import gomcli

EXAMPLES = doc_examples("python.md", "python")


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    """The names that the examples leave behind, with their folder as the working one."""
    names = {}
    with contextlib.chdir(tmp_path_factory.mktemp("page")):
        with without_job_processes(), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            exec("".join(EXAMPLES), names)
        yield SimpleNamespace(**names, caught=caught)


def test_the_routes_to_a_figure_agree(page):
    benefit_usd = page.pumped.objective_usd - page.plain.objective_usd
    assert benefit_usd > 100 and page.reserve_cost_usd > 100
    assert page.answer.to_dict()["pump_benefit_usd"] == pytest.approx(benefit_usd)
    assert page.sizes.set_index("pump_mw")["pump_benefit_usd"][50] == pytest.approx(benefit_usd)
    assert page.by_term["value_usd"].sum() == pytest.approx(benefit_usd)
    assert page.investment.to_dict()["annual_benefit_usd"] == pytest.approx(benefit_usd * 8760 / 48)
    assert page.tie.to_frame()["benefit_usd"][1] > 0 and page.levels_m.shape == (48, 2)


def test_warnings_point_at_the_callers_line(page):
    assert {warning.filename for warning in page.caught} == {"<string>"}
    assert all("not whole years" in str(warning.message) for warning in page.caught)


@pytest.mark.parametrize("name", ["answer", "pumped", "comparison", "investment", "tie", "study", "checked"])
def test_a_result_is_a_frame_a_dictionary_and_a_table(page, name):
    result = gomcli.check(page.scenario) if name == "checked" else getattr(page, name)
    assert len(result.to_frame()) and json.dumps(result.to_dict(), allow_nan=False)
    assert "<table" in result._repr_html_() and len(repr(result)) < 3000


def test_a_run_folder_needs_none_of_the_callers_objects(page):
    assert gom("audit", "runs/pumped").exit_code == gom("export", "runs/pumped").exit_code == 0
    assert gomcli.load_run("runs/pumped").hourly["load_mw"].tolist() == page.series["load"].tolist()


def test_python_values_are_read_as_their_yaml_would_be(page):
    scenario = copy.deepcopy(page.scenario)
    scenario["system"]["plants"]["upper"]["power_curve"] = np.array([[0, 0], [300, 300]])
    scenario["system"]["wind"]["regulation_mw"] = {"by_wind_penetration": {0: 0, np.int64(50): 4}}
    scenario |= {
        "case": np.int64(2),
        "start": datetime.date(2027, 3, 1),
        "end": np.datetime64("2027-03-03", "ns"),
    }
    run = gomcli.run(scenario, overrides={"pump_mw": np.float32(50)})
    assert run.summary["fingerprint"] == page.pumped.summary["fingerprint"]
    assert run.name == f"scenario_{run.summary['fingerprint'][:8]}" and "case" not in scenario["system"]


def test_a_frame_is_checked_as_a_file_is_and_text_stays_text(page):
    holed = page.series.drop(page.series.index[5]).rename(columns={"wind": "<b>"})
    found = gomcli.check(page.scenario, overrides={"tables": [holed], "wind.capacity_factor": "<b>"})
    assert not found and "2027-03-01 05:00" in found.problems[0]
    assert "<b>" not in found._repr_html_()
    assert gomcli.check(
        page.scenario, overrides={"tables": [holed], "tables.1.fill": "linear", "wind.capacity_factor": "<b>"}
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda page: page.system, "This mapping is a system"),
        (lambda page: page.series, "not as a DataFrame"),
        (lambda page: page.scenario | {"pump_mv": 3}, "the scenario mapping: pump_mv: unknown key"),
        (
            lambda page: page.scenario | {"system": page.system | {"load_mw": page.series["load"]}},
            "under tables",
        ),
        (
            lambda page: page.scenario | {"system": page.system | {"load_mw": "lode"}},
            "system mapping: load_mw",
        ),
    ],
)
def test_a_mistake_in_a_mapping_is_named(page, change, message):
    with pytest.raises(gomcli.InputError, match=message):
        gomcli.run(change(page), "refused")


def test_runs_may_come_in_a_list_or_a_comparison(page):
    assert gomcli.compare([page.plain, "runs/pumped"]).to_dict() == page.comparison.to_dict()
    with pytest.warns(UserWarning, match="not whole years"):
        investment = gomcli.appraise(page.comparison, finance={"discount_rate": "5%"})
    assert investment.to_dict() == page.investment.to_dict()


def test_a_verdict_is_shown_with_its_doubts(page):
    assert all("not whole years" in repr(result) for result in (page.investment, page.tie))
    even_usd = page.investment.to_dict()["break_even_benefit_usd"]
    interval = replace(page.investment.benefit.cash_interval, low_usd=even_usd - 1, high_usd=even_usd + 1)
    doubtful = replace(page.investment, benefit=replace(page.investment.benefit, cash_interval=interval))
    assert "may or may not pay" in repr(doubtful) and "may or may not pay" not in repr(page.investment)


@pytest.mark.parametrize("argument", ["overrides", "vary"])
def test_settings_written_as_for_the_command_line_are_refused(page, argument):
    with pytest.raises(gomcli.InputError, match=f"{argument}: give a mapping"):
        gomcli.run_sweep(page.scenario, "refused", **{argument: ["pump_mw=3,4"]})


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text(EXAMPLES[0].replace('"runs/answer"', '"a", jobs=1') + "print('end')")
    command = [sys.executable, "-W", "ignore", "script.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr) == ("end\n", "") and (tmp_path / "a" / "report.html").is_file()


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_notebook_shows_progress_and_then_the_answer(tmp_path):
    manager = pytest.importorskip("jupyter_client").KernelManager(transport="ipc", ip=str(tmp_path / "k"))
    manager.start_kernel(cwd=tmp_path)
    client, messages = manager.client(), []
    try:
        client.start_channels()
        client.wait_for_ready(timeout=180)
        code = EXAMPLES[0].replace('"runs/answer"', '"a", jobs=1')
        reply = client.execute_interactive(code, timeout=180, output_hook=messages.append)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    assert reply["content"]["status"] == "ok", reply["content"]
    *progress, cleared, answer = (
        m["content"]["data"]["text/html"] for m in messages if "data" in m["content"]
    )
    assert any("Solving long-term runs: 0 of 3" in shown for shown in progress) and cleared == ""
    assert "Holding reserves for the wind" in answer and "<table" in answer
