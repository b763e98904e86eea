"""The public Python names, and how quickly the command starts."""

import subprocess
import sys

import pytest
from support import CASES

import gomcli


def test_errors_are_the_public_ones(tmp_path):
    scenario = CASES / "one-plant" / "case1.yaml"
    with pytest.raises(gomcli.InputError, match="pump_mw"):
        gomcli.run(scenario, tmp_path / "run", overrides={"pump_mv": 3})
    with pytest.raises(gomcli.SolveError, match="too little water"):
        gomcli.run(scenario, tmp_path / "run", overrides={"plants.solo.min_outflow_m3s": 150})


def test_every_public_name_exists():
    assert all(getattr(gomcli, name) for name in gomcli.__all__)


def test_the_command_line_starts_without_the_heavy_libraries():
    code = "import sys, gomcli.cli.app; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"numpy", "pandas", "pydantic", "pulp", "plotly"} & set(loaded.split())
