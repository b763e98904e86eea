"""The generated reference is current and whole, and the limits in the manual are the code's."""

import re
from collections import Counter

import pytest
import yaml
from docs.manual import section
from support import CASES, ROOT

import gomcli
from gomcli.config import limits
from gomcli.config.tables import TableSpec
from gomcli.results.files import DAILY_TABLES
from gomcli.results.summary import SUMMARY
from gomcli.system.components import COMPONENTS
from gomcli.system.prepare import examine
from gomcli.tables import limits as table_limits
from gomcli.tables.values.units import SPELLINGS
from tools.reference import generated


def test_the_reference_and_the_schemas_are_current():
    stale = [path.name for path, text in generated().items() if path.read_text(encoding="utf-8") != text]
    assert stale == [], "run `python -m tools.reference`"


def test_every_key_has_a_description():
    rows = re.findall(r"^\| (.+?) \| .*? \| (?:Q\. )?(.*?) \|$", generated()[ROOT / "docs/keys.md"], re.M)
    assert len(rows) > 200
    assert [key for key, meaning in rows if not meaning] == []


@pytest.fixture(scope="module")
def run_of_everything(tmp_path_factory):
    changes = {
        "case": 3,
        "end": "2027-09-08",
        "solver.cores": 1,
        "real_time": {"market": "abroad", "settlement": "two_price"},
    }
    return gomcli.run(
        CASES / "valley/grid_pump.yaml", tmp_path_factory.mktemp("runs") / "run", overrides=changes
    )


def test_every_summary_key_has_a_description(run_of_everything):
    summary = run_of_everything.summary
    of_components = {key: text for part in COMPONENTS for key, text in part.summary_keys.items()}
    assert summary.keys() - (SUMMARY | of_components).keys() == set()
    for key, text in of_components.items():
        value = summary[key]
        rows = value if isinstance(value, list) else [value] if isinstance(value, dict) else []
        assert [inner for row in rows for inner in row if f"`{inner}`" not in text] == [], key


def test_every_saved_column_is_in_the_reference(run_of_everything):
    for name in run_of_everything.table_names:
        if name in DAILY_TABLES:
            assert f"| `{name}` |" in (ROOT / "docs/run-folder.md").read_text(encoding="utf-8")
        else:
            text, frame = section("results.md", f"`{name}`"), run_of_everything.table(name)
            assert [column for column in frame.select_dtypes("number") if f"`{column}`" not in text] == []


@pytest.mark.parametrize(
    ("module", "page", "heading"), [(limits, "limits.md", "Size"), (table_limits, "tables.md", "Limits")]
)
def test_every_limit_is_stated(module, page, heading):
    stated = re.findall(r"^\| [^`|]+ \| ([\d,]+) \|$", section(page, heading), re.MULTILINE)
    enforced = Counter(f"{n:,}" for name, n in vars(module).items() if name.startswith("MAX_"))
    assert enforced <= Counter(stated)


def test_the_stated_ranges_are_those_enforced():
    text = section("limits.md", "Size")
    assert f"| {limits.LARGEST_NUMBER:g} |" in text
    assert f"{limits.FIRST_YEAR} to {limits.LAST_YEAR}" in text
    ranges = re.findall(r"^\| `(\S+)` \| (\d+) \| (\d+) \|", text.replace(",", ""), re.MULTILINE)
    assert ranges
    for key, low, high in ranges:
        values = int(low) - 1, int(low), int(high), int(high) + 1
        accepted = [bool(examine(CASES / "one-plant" / "case1.yaml", {key: n}).prepared) for n in values]
        assert accepted == [False, True, True, False], key


def test_the_options_that_describe_a_layout_are_accepted():
    examples = re.findall(r"\| `(.+)` \|", section("tables.md", "Describing a layout"))
    assert examples
    for text in examples:
        TableSpec.model_validate({"file": "a.csv", **yaml.safe_load(text)})


def test_every_unit_is_stated():
    rows = "".join(line for line in section("tables.md", "Units").splitlines() if line.startswith("|"))
    assert set(re.findall("`(.+?)`", rows)) == {unit.name for unit in SPELLINGS}
