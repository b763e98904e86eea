"""The design, as far as folders and names show it. `lint-imports` holds the rest."""

import re

from support import ROOT

from gomcli.system.components import COMPONENTS, TABLES

SOURCE, TESTS = ROOT / "gomcli", ROOT / "tests"


def mentioning(pattern, folder, but=None):
    paths = (path for path in folder.rglob("*.py") if but not in path.parents)
    return [path for path in paths if re.search(pattern, path.read_text(encoding="utf-8"))]


def test_no_folder_but_cli_has_more_than_twelve_modules():
    for folder in {path.parent for path in SOURCE.rglob("*.py")} - {SOURCE / "cli"}:
        assert len(list(folder.glob("[!_]*.py"))) <= 12, folder


def test_each_folder_of_tests_is_named_for_one_of_the_project():
    for folder in {path.parent.relative_to(TESTS) for path in TESTS.rglob("test_*.py")}:
        assert (SOURCE / folder).is_dir() or (ROOT / folder).is_dir(), folder


def test_the_solvers_name_no_component_and_none_of_their_variables():
    names = {column.name for table in TABLES for column in table.columns} - {"power_mw", "price_usd_per_mwh"}
    for path in (SOURCE / "components").rglob("*.py"):
        names |= set(re.findall(r'node\.(?:variable|require)\(\s*"(\w+)"', path.read_text(encoding="utf-8")))
    assert {"pump_on", "storage_hm3", "storage_gain", "water_balance"} <= names
    owned = "|".join(component.name for component in COMPONENTS)
    assert not mentioning(rf"\b({'|'.join(names)})\b|inputs\.({owned}|pump)\b", SOURCE / "solve")


def test_a_component_stays_in_its_folder():
    components = SOURCE / "components"
    assert len(mentioning("(?i)batter(y|ies)", SOURCE, but=components / "batteries")) <= 3
    assert len(mentioning("real_time", SOURCE, but=components)) <= 10
