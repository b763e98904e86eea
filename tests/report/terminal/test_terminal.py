import errno
import io
import itertools
import re

import pytest
from commands import gom
from results.helpers import copy_of, edit_document
from rich.console import Console
from typer.testing import CliRunner

from gomcli.cli.app import app
from gomcli.cli.endings import Terminated, clean_endings
from gomcli.economics.compare import compare
from gomcli.errors import InputError, SolveError
from gomcli.report.terminal.progress import TerminalProgress
from gomcli.report.terminal.words import usd


@pytest.mark.parametrize("columns", [80, 120])
def test_eight_runs_of_a_large_system_fit_with_no_figure_cut(solved, tmp_path, columns):
    folders = []
    for case, pump_mw in itertools.product((1, 2, 3, 4), (0, 100)):
        folders.append(
            copy_of(solved(case, pump_mw), tmp_path / f"a_long_scenario_name_case{case}_{pump_mw}")
        )
        edit_document(folders[-1], "summary", "terms_usd.energy_trade", 1e8 * case + 1e5 * pump_mw)
    shown = gom("compare", *folders, columns=columns).stdout
    assert max(map(len, shown.splitlines())) <= columns
    comparison = compare(*folders)
    for figure in comparison.figures:
        for amount in (*figure.terms_usd.values(), figure.interval.low_usd, figure.interval.high_usd):
            assert usd(amount) in shown.split()
    assert all(usd(pair.total_usd) in shown.split() for pair in comparison.differences)
    assert "synthetic" in shown


def test_the_price_effect_the_shortfall_and_the_kind_of_interval_are_in_plain_view(solved, tmp_path):
    folder = copy_of(solved(4), tmp_path / "case4")
    worse = {"energy_trade": 100, "shortfall": 300}
    terms = {term: value - worse.get(term, 0) for term, value in solved(3).terms_usd.items()}
    edit_document(folder, "summary", "terms_usd", terms)
    shown = re.sub(" +", " ", gom("compare", solved(3).path, folder).stdout)
    effect_usd = -solved(4).summary["term_parts_usd"]["energy_trade"]["real_time_price_effect"]
    for words in (
        f"real-time price effect {usd(effect_usd)}",
        "Total $400",
        "shortfall's share 75%",
        "SHORTFALL penalties are $300, the rest $100",
        "interval sampled",
    ):
        assert words in shown


def test_a_name_that_the_terminal_cannot_show_is_spelled_out(solved, tmp_path):
    folder = copy_of(solved(1), tmp_path / "été\x1b[2J")
    result = CliRunner(charset="ascii").invoke(app, ["compare", str(folder), str(solved(2).path)])
    assert result.exit_code == 0 and r"\xe9t\xe9\x1b[2J" in result.stdout


@pytest.mark.parametrize(("amount", "text"), [(-1234.5678, "-$1,235"), (-0.2, "$0"), (None, "n/a")])
def test_dollars(amount, text):
    assert usd(amount) == text


def test_a_log_gets_occasional_lines_paced_from_where_the_work_resumed():
    log, times = io.StringIO(), [0.0]
    progress = TerminalProgress(Console(file=log, force_terminal=False), lambda: times[0])
    for day in range(100, 104):
        progress.step("Days", day, 110)
        progress.warn("once")
        times[0] += 10
    assert log.getvalue().splitlines() == ["Warning: once", "Days: 102 of 110, about 0:01:20 left"]


@pytest.mark.parametrize(
    ("error", "exit_code", "message"),
    [
        (InputError("one", "two"), 2, "Error: one\nError: two\n"),
        (SolveError("no solution"), 3, "Error: no solution\n"),
        (
            PermissionError(errno.EACCES, "Denied", "out"),
            2,
            "Error: out: Denied. Check the path and its permissions.\n",
        ),
        (KeyboardInterrupt(), 130, "Interrupted.\n"),
        (Terminated(), 143, "Terminated.\n"),
        (BrokenPipeError(), 141, ""),
    ],
)
def test_each_ending_has_its_message_and_exit_code(capsys, error, exit_code, message):
    with pytest.raises(SystemExit) as ending, clean_endings():
        raise error
    assert (ending.value.code, capsys.readouterr().err) == (exit_code, message)
