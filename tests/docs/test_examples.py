"""Each page's examples, followed from top to bottom in a folder that looks like a clone."""

import os
import re
import shlex
import shutil
from pathlib import Path

import pytest
from docs.manual import PAGES, blocks, name_of
from study.helpers import without_job_processes
from support import ROOT
from typer.main import get_command
from typer.testing import CliRunner

from gomcli.cli.app import app

FEW_DAYS = "start: 2027-06-10\nend: 2027-06-12\n"
ONLY_PARSED = re.compile(r"configs/thesis|--scheduler")  # hours of work, or a cluster
# tests/api follows the Python page, and checks its figures.
FOLLOWED = [page for page in PAGES if blocks(page) and page.name != "python.md"]


def commands(block):
    """The words of each command. Those of other programs than `gom` and `cd` are left to `.ci/run`."""
    for line in block.text.replace("\\\n", " ").replace("&&", "\n").splitlines():
        words = shlex.split(line, comments=True)
        if words and words[0] in ("gom", "cd"):
            yield words


def parse(words):
    group = get_command(app)
    if words[0] == "gom" and not words[1].startswith("-"):
        group.commands[words[1]].make_context(words[1], words[2:])


def run(block):
    output, exit_code = "", int(block.directive.removeprefix("exit ") or 0)
    for program, *arguments in commands(block):
        if program == "cd":
            os.chdir(*arguments)
            continue
        result = CliRunner().invoke(app, arguments, env={"COLUMNS": "110"})
        assert result.exit_code == exit_code, f"gom {shlex.join(arguments)}\n{result.output}"
        output += result.output
    return output


def replace_keys(path, fragment):
    text = path.read_text(encoding="utf-8")
    for key in re.findall(r"^(\w+):", fragment, re.MULTILINE):
        text = re.sub(rf"^{key}:.*\n( .*\n)*", "", text, flags=re.MULTILINE)
    path.write_text(text + fragment, encoding="utf-8")


def assert_shown(block, output, figures):
    """Each line is in the output, however it is wrapped. `...` stands for what is left out."""

    def plain(text):
        text = " ".join(text.split())
        if figures:
            return text
        text = re.sub(r"If the whole year .*? pay:|It does not pay:|It pays:", "VERDICT", text)
        return re.sub(r"-?\$?-?\d([\d,.]*\d)?", "N", text)

    parts = [part for line in block.text.splitlines() for part in line.split("...")]
    assert [part for part in parts if plain(part) not in plain(output)] == [], output


@pytest.fixture
def in_a_clone(tmp_path, monkeypatch):
    """Scenarios of a whole year are cut to two days."""
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    shutil.copytree(ROOT / "docs", tmp_path / "docs", ignore=shutil.ignore_patterns("*.md", "images"))
    for scenario in tmp_path.glob("configs/*.yaml"):
        text = scenario.read_text(encoding="utf-8")
        if re.search("^case:", text, re.MULTILINE) and not re.search("^end:", text, re.MULTILINE):
            scenario.write_text(text + FEW_DAYS, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    with without_job_processes():
        yield


@pytest.mark.parametrize("page", FOLLOWED, ids=name_of)
def test_the_examples_work(page, in_a_clone):
    if page.parent.parent == ROOT / "data":
        shutil.copytree(page.parent, ".", dirs_exist_ok=True)
    names, output = {}, None
    for block in blocks(page):
        if block.directive == "skip":
            output = None
        elif file := re.match(r"# (\S+\.(?:yaml|csv))\n", block.text):
            Path(file[1]).write_text(block.text, encoding="utf-8")
        elif file := re.match(r"# in (\S+\.yaml)\n", block.text):
            replace_keys(Path(file[1]), block.text)
        elif block.language == "python":
            code = compile(block.text, page, "exec")
            if not ONLY_PARSED.search(block.text):
                exec(code, names)
        elif block.language == "sh" and not ONLY_PARSED.search(block.text):
            output = run(block) or None
        elif block.language in ("sh", "console"):
            output = None
            for words in commands(block):
                parse(words)
        elif block.language == "text" and output is not None:
            assert_shown(block, output, figures=block.directive != "any figures")
