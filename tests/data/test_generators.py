"""The committed series are what their scripts write."""

import subprocess
import sys

import pandas as pd
import pytest
from support import ROOT

DATA = ROOT / "data"


@pytest.mark.parametrize(
    ("script", "folder"), [("bc_hydro/make_series.py", "bc_hydro"), ("make_starter_series.py", "starter")]
)
def test_the_script_reproduces_the_committed_tables(script, folder, tmp_path):
    subprocess.run([sys.executable, "-B", "-W", "error", DATA / script, tmp_path], check=True)

    committed = sorted((DATA / folder).glob("*.csv"))
    assert [path.name for path in committed] == sorted(path.name for path in tmp_path.iterdir())
    for path in committed:
        expected, written = (pd.read_csv(file, index_col="time") for file in (path, tmp_path / path.name))
        assert written.index.equals(expected.index)
        assert written.columns.equals(expected.columns)
        for name in expected:
            # Another platform's arithmetic may round a value the other way.
            last_digit = next(10.0**-n for n in range(4) if expected[name].round(n).equals(expected[name]))
            assert (written[name] - expected[name]).abs().max() < 1.5 * last_digit, name
            assert (written[name] != expected[name]).mean() < 0.001, name
