"""The committed series are what their scripts write."""

import subprocess
import sys

import pandas as pd
import pytest
from support import ROOT

DATA = ROOT / "data"


@pytest.mark.parametrize(
    ("script", "tables"), [("bc_hydro/make_series.py", "*.csv"), ("make_starter_series.py", "starter*/*.csv")]
)
def test_the_script_reproduces_the_committed_tables(script, tables, tmp_path):
    subprocess.run([sys.executable, "-B", "-W", "error", DATA / script, tmp_path], check=True)

    home = (DATA / script).parent
    committed = {path.relative_to(home) for path in home.glob(tables)}
    assert committed == {path.relative_to(tmp_path) for path in tmp_path.rglob("*.*")}
    for path in committed:
        expected, written = (pd.read_csv(folder / path, index_col="time") for folder in (home, tmp_path))
        assert written.index.equals(expected.index)
        assert written.columns.equals(expected.columns)
        for name in expected:
            # Another platform's arithmetic may round a value the other way.
            last_digit = next(10.0**-n for n in range(4) if expected[name].round(n).equals(expected[name]))
            assert (written[name] - expected[name]).abs().max() < 1.5 * last_digit, name
            assert (written[name] != expected[name]).mean() < 0.001, name
