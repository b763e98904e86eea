"""docs/files.md and docs/limits.md say what the code does."""

import re
import shlex

import pytest
from support import CASES, ROOT
from typer.testing import CliRunner

from gomcli.cli.app import app
from gomcli.components.batteries.keys import Battery
from gomcli.components.generators.keys import Generator
from gomcli.components.grid.keys import Zone
from gomcli.components.lines.keys import Line
from gomcli.components.markets.keys import Market
from gomcli.components.plants.keys import Outage, Plant, Reservoir
from gomcli.components.pumps.keys import ExistingPump, Pump
from gomcli.components.real_time.keys import RealTime
from gomcli.components.reserves.keys import ReservePrices, ReserveRules, Reserves, ReserveSaleLimits
from gomcli.components.shortfall.keys import Shortfall
from gomcli.components.wind.keys import Farm, Wind
from gomcli.config import limits
from gomcli.config.base import Record
from gomcli.config.scenario import Scenario
from gomcli.config.settings import ShortTermSettings, SolverSettings
from gomcli.system.components import System
from gomcli.system.prepare import examine

FILES = (ROOT / "docs" / "files.md").read_text(encoding="utf-8")
LIMITS = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
SECTIONS = {
    "The scenario file": Scenario,
    "`solver`": SolverSettings,
    "`short_term`": ShortTermSettings,
    "The system file": System,
    "`plants.NAME`": Plant,
    "`plants.NAME.outages`": Outage,
    "`plants.NAME.reservoir`": Reservoir,
    "`wind`": Wind,
    "`markets.NAME`": Market,
    "`reserves`": Reserves,
    "`reserves.price_usd_per_mw`": ReservePrices,
    "`reserves.max_sale_mw`": ReserveSaleLimits,
    "`reserves.rules`": ReserveRules,
    "`shortfall`": Shortfall,
    "`pump`": Pump,
    "`real_time`": RealTime,
    "`pumps.NAME`": ExistingPump,
    "`wind.farms.NAME`": Farm,
    "`zones.NAME`": Zone,
    "`lines.NAME`": Line,
    "`generators.NAME`": Generator,
    "`batteries.NAME`": Battery,
}


def shown_default(field):
    default = field.default
    if field.is_required():
        return "required"
    if isinstance(default, Record) or default in (None, (), {}, ""):
        return "none"
    return f"`{str(default).lower()}`" if isinstance(default, str | bool) else f"{default:g}"


@pytest.mark.parametrize(("heading", "record_type"), SECTIONS.items())
def test_every_key_is_listed_with_its_default(heading, record_type):
    section = FILES.split(f"# {heading}\n")[1].split("\n#")[0]
    listed = dict(re.findall(r"^\| `(\w+)` \| (.+?) \|", section, re.MULTILINE))
    fields = record_type.model_fields
    assert listed == {field.alias or name: shown_default(field) for name, field in fields.items()}


def test_the_example_passes_the_commands_shown(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in re.findall(r"```yaml\n# (\S+)\n(.*?)```", FILES, re.DOTALL):
        (tmp_path / name).write_text(text)
    for command in ["check scenario.yaml", *re.findall(r"^gom (.*)", FILES, re.MULTILINE)]:
        result = CliRunner().invoke(app, shlex.split(command))
        assert (result.exit_code, result.stderr) == (0, "")
        assert "Load: 50,400 MWh. Wind: 5,880 MWh." in result.stdout


def test_every_limit_is_stated():
    for name, value in vars(limits).items():
        if name.startswith("MAX_"):
            assert f"| {value:,} |" in LIMITS, name
    assert f"| {limits.LARGEST_NUMBER:g} |" in LIMITS
    assert f"{limits.FIRST_YEAR} to {limits.LAST_YEAR}" in LIMITS


def test_the_stated_ranges_are_those_enforced():
    ranges = re.findall(r"^\| `(\S+)` \| (\d+) \| (\d+) \|", LIMITS.replace(",", ""), re.MULTILINE)
    assert ranges
    for key, low, high in ranges:
        values = int(low) - 1, int(low), int(high), int(high) + 1
        accepted = [bool(examine(CASES / "one-plant" / "case1.yaml", {key: n}).prepared) for n in values]
        assert accepted == [False, True, True, False], key
