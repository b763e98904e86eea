"""docs/tables.md says what the reader does, and docs/own-river.md works as written."""

import re
import shlex
import shutil

import yaml
from support import ROOT
from typer.testing import CliRunner

from gomcli.cli.app import app
from gomcli.config.tables import TableSpec
from gomcli.tables import limits
from gomcli.tables.values.units import SPELLINGS

TABLES = (ROOT / "docs" / "tables.md").read_text(encoding="utf-8")
OWN_RIVER = (ROOT / "docs" / "own-river.md").read_text(encoding="utf-8")


def section(heading):
    return TABLES.split(f"## {heading}\n")[1].split("\n#")[0]


def test_every_option_is_listed_with_an_example_that_is_accepted():
    examples = dict(re.findall(r"^\| `(\w+)` \| `(.+?)` \|", section("Options"), re.MULTILINE))
    assert list(examples) == list(TableSpec.model_fields)
    for option, text in examples.items():
        TableSpec.model_validate({"file": "a.csv", "step": "1 h", option: yaml.safe_load(text)})
    for text in re.findall(r"\| `(.+)` \|", section("Describing a layout")):
        TableSpec.model_validate({"file": "a.csv", **yaml.safe_load(text)})


def test_every_unit_and_limit_is_stated():
    rows = "".join(line for line in section("Units").splitlines() if line.startswith("|"))
    assert set(re.findall("`(.+?)`", rows)) == {unit.name for unit in SPELLINGS}
    stated = re.findall(r"\| ([\d,]+) \|", section("Limits"))
    assert sorted(stated) == sorted(f"{n:,}" for name, n in vars(limits).items() if name.startswith("MAX_"))


def test_three_downloads_become_a_comparison_of_runs(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs" / "own-river", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    system, results = tmp_path / "system.yaml", []
    for language, text in re.findall(r"```(\w+)\n(.*?)```", OWN_RIVER, re.DOTALL):
        if language == "sh":
            results += [CliRunner().invoke(app, shlex.split(line)[1:]) for line in text.splitlines()]
        elif language == "text":
            assert [line for line in text.splitlines() if line not in results[-1].output] == []
        elif text.startswith("tables:"):
            system.write_text(re.sub("tables:.*\n", text, system.read_text()))
        else:
            (tmp_path / text.split()[1]).write_text(text)
    assert [result.exit_code for result in results] == [2, 0, 0, 0, 0, 0]
    assert "assumed to be on the system's clock" in " ".join(results[1].stdout.split())
    assert "Reserve cost" in results[-1].stdout
    assert "Pump benefit" in results[-1].stdout
