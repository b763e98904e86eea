"""The public Python names, and the commands and links in the docs."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest
from study.helpers import gom
from support import CASES, ROOT, doc_examples

import gomcli


@pytest.fixture
def in_a_clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    monkeypatch.chdir(tmp_path)


def test_the_short_term_example(in_a_clone):
    results = [gom(*shlex.split(line)[1:]) for line in doc_examples("short-term.md", "sh")[0].splitlines()]
    assert [result.exit_code for result in results] == [0, 0, 0]
    assert "Scheduling cost" in results[-1].stdout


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


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings}
