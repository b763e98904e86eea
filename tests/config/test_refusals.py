"""One mistake gives one message, with its file, line, cause and remedy."""

import pytest
from inputs.studies import only_problem, two_plants

from gomcli.config import limits
from gomcli.system.prepare import examine


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("load_mw:", "load:", 4, "unknown key. Did you mean 'load_mw'?"),
        ("tailwater_m", "tailwatr_m", 30, "Did you mean 'tailwater_m'?"),
        ("    max_outflow_m3s", "    min_forebay_m", 46, "It belongs under 'reservoir'"),
        ("    max_outflow_m3s", "    min_generation_mw", 46, "is repeated from line 43"),
        ("    max_outflow", "\tmax_outflow", 46, "Indent with spaces"),
        ("load_mw: load", "load_mw: lod", 4, "no column 'lod' in series.csv. Did you mean 'load'?"),
        ("load_mw: load", "load_mw:", 4, "has no value"),
        ("load_mw: load", "load_mw: !include load.yaml", 4, "the tag !include is not supported"),
        ("timezone: UTC", "timezone: Vancouver", 2, "Did you mean 'America/Vancouver'?"),
        ("timezone: UTC", "timezone: UTC-13", 2, "from UTC-12 to UTC+14"),
        ("timezone: UTC", "timezone: UTC+5:30", 2, "an offset in whole hours"),
        ("[series.csv]", "[{file: series.csv, hour_ending: true}]", 3, "Use `stamps: end`"),
        ("[series.csv]", "[{file: series.csv, filter: {a: b}}]", 3, "Use `where: {HEADER: VALUE}`"),
        ("timezone: UTC", "timezone: localtime", 2, "unknown time zone"),
        ("peak_mw: 1000", "peak_mw: 1,000", 8, "no unit or thousands separator"),
        ("peak_mw: 1000", "peak_mw: true", 8, "expected a number, not true"),
        ("peak_mw: 1000", "peak_mw: 1e999", 8, "a finite number"),
        ("import_limit_mw: 300", "import_limit_mw: 1,300", 14, "write the number without commas"),
        ("import_limit_mw: 300", "import_limit_mw: -300", 14, "cannot be negative"),
        ("m3s: 900", "m3s: 900 MW", 46, "measures power, but flow is needed"),
        ("m3s: 900", "m3s: 900 buckets", 46, "is not a known unit"),
        ("m3s: 900", "m3s: .inf", 46, "for no limit, leave the key out"),
        ("m3s: 900", "m3s: 70", 45, "90 is above max_outflow_m3s, 70, at 2027-06-01 00:00"),
        ("[200, 200, 250]", "200, 200, 250", 28, "a list goes in brackets"),
        ("{10: 3, 20: 5", "{10: 3, 10%: 5", 10, "'10' and '10%' are the same key"),
        ("2027-06-01: 570.2", "2027-05-28 00:00: 570.2", 37, "are the same key"),
        (", dec: 40", "", 45, "has no value for dec"),
        ("by_month", "by_months", 45, "Did you mean 'by_month'?"),
        ("2027-06-01 12:00", "01/06/2027", 33, "write the year first"),
        ("2027-06-01 12:00", "2027-02-30", 33, "is not a date"),
        ("2027-06-01 12:00", "2027-05-30", 33, "is not after the start"),
        ("unit: 3", "unit: 0", 33, "units count from 1"),
        ("downstream: lower", "downstream: Lower", 26, "no plant 'Lower'. Did you mean 'lower'?"),
        ("min_generation_mw: 30", "spill_to: upper", 26, "a loop: upper -> lower -> upper"),
        ("sold_over: south", "sold_over: north", 19, "there is no market 'north'"),
        ("[350, 550]", "[350, 450]", 29, "power_curve.3: the curve is not concave"),
        ("[430, 650]", "[430, 500]", 29, "end the curve at its peak"),
        ("[[0, 0], [250, 400]", "[[250, 400]", 29, "must start at [0, 0]"),
        ("[560, 900]", "[560, 9000]", 36, "level and storage must both rise"),
        ("    reference_head_m: 180\n", "", 30, "needs reference_head_m too"),
        ("tailwater_m: 400", "tailwater_m: 600", 30, "not below the planned level"),
        ("570.2", "590", 37, "outside the storage curve's 540 to 585 m"),
        ("2027-06-04: 570.3", "2027-06-03: 570.3", 37, "add targets that reach that far"),
        ("targets_m: 399", "targets_m: 397", 51, "outside the forebay limits, 398 to 399.5 m"),
        ("max_forebay_m: 399.5", "max_forebay_m: 401", 50, "outside the storage curve"),
        ("      targets_m: 399\n", "", 47, "the key 'targets_m' is missing"),
        ("0.81", "1.2", 53, "the round trip makes energy"),
        ("0.81", "81", 53, "write 81%"),
        ("from: lower, to: upper", "from: upper, to: lower", 53, "Swap from and to"),
    ],
)
def test_a_mistake_in_the_system(tmp_path, old, new, line, words):
    problem = only_problem(two_plants(tmp_path, system=[(old, new)]))
    assert problem.startswith(f"{tmp_path / 'system.yaml'}, line {line}: ")
    assert words in problem


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("normal", "average", 4, "Choose from: dry, normal, wet."),
        ("case: 2", "case: 5", 2, "less than or equal to 4"),
        ("pump_mw", "pump", 5, "Did you mean 'pump_mw'?"),
        ("pump_mw: 100", "reserves: {charge: plants}", 5, "under system_overrides"),
        ("pump_mw: 100", "solver: highs", 5, "its keys are name, "),
        ("pump_mw: 100", "---\npump_mw: 100", 6, "a second document"),
        ("system: ", "```yaml\nsystem: ", 1, "cannot start with '`'"),
        ("pump_mw: 100", "pump_mw: 100\x00", 5, "control character"),
        ("system.yaml", "bc-hydro", 1, "Did you mean 'bc_hydro'?"),
        ("system.yaml", "case1.yaml", 1, "is a scenario"),
    ],
)
def test_a_mistake_in_the_scenario(tmp_path, old, new, line, words):
    path = two_plants(tmp_path, scenario=[(old, new)])
    assert only_problem(path).startswith(f"{path}, line {line}: ")
    assert words in only_problem(path)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("system.yaml", "this is a system file"),
        ("series.csv", "is this the right file?"),
        ("case2_pmp.yaml", "Did you mean 'case2_pump.yaml'?"),
        (".", "this is a folder"),
    ],
)
def test_the_wrong_file(tmp_path, name, words):
    two_plants(tmp_path)
    assert words in only_problem(tmp_path / name)


def test_all_problems_are_listed_in_one_pass(tmp_path):
    system = [
        ("wheeling_usd_per_mwh: 4", "weeling_usd_per_mwh: 4"),
        ("agc: true", "agc: perhaps"),
        ("min_generation_mw: 30", "downstream: upper"),
        ("[350, 550]", "[350, 450]"),
        ("capacity_factor: wind_cf", "capacity_factor: price"),
        ("inflow_m3s: inflow_lower", "inflow_m3s: lower"),
        ("targets_m: 399", "targets_m: 397"),
        ("0.81", "1.2"),
    ]
    problems = examine(two_plants(tmp_path, system, [("normal", "average")])).findings.problems
    causes = ["unknown key", "true or false", "loop", "concave", "above 1", "no column", "forebay limits"]
    causes += ["makes energy", "no water year"]
    assert sorted(next(cause for cause in causes if cause in problem) for problem in problems) == sorted(
        causes
    )


def test_a_missing_time_zone_does_not_hide_the_physical_checks(tmp_path):
    path = two_plants(tmp_path, system=[("timezone: UTC\n", ""), ("[350, 550]", "[350, 450]")])
    missing, concave = examine(path).findings.problems
    assert "'timezone' is missing" in missing
    assert "not concave" in concave


def test_a_flood_of_problems_is_cut_short(tmp_path):
    columns = ", ".join(f"source{number}: column{number}" for number in range(2000))
    problems = examine(two_plants(tmp_path, system=[("biomass: 40", columns)])).findings.problems
    assert len(problems) == 501
    assert problems[-1].startswith("There are more problems")


ALIAS_BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{level + 1}: &a{level + 1} [{', '.join([f'*a{level}'] * 9)}]\n" for level in range(12)
)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("#" * (limits.MAX_YAML_BYTES + 1), "1,000,000 bytes"),
        ("a: " + "[" * 100_000, "30 levels of nesting"),
        ("a: &a [*a]", "30 levels of nesting"),
        ("a: &a {<<: *a}", "30 levels of nesting"),
        ("a: &a 1\nb: [" + "*a, " * 1001 + "]", "1,000 aliases"),
        (ALIAS_BOMB, "200,000 values"),
    ],
    ids=["size", "depth", "cycle", "merge-cycle", "aliases", "expansion"],
)
def test_a_file_beyond_a_limit(tmp_path, text, words):
    (tmp_path / "big.yaml").write_text(text)
    assert f"over the limit of {words}" in only_problem(tmp_path / "big.yaml")


@pytest.mark.parametrize(("plants", "words"), [(501, "at most 500 entries"), (499, "limit of 10,000,000")])
def test_a_system_beyond_a_limit(tmp_path, plants, words):
    names = ", ".join(f"p{number}: {{}}" for number in range(plants))
    (tmp_path / "system.yaml").write_text(f"timezone: UTC\nload_mw: 1\nplants: {{{names}}}")
    (tmp_path / "s.yaml").write_text("system: system.yaml\ncase: 1\nstart: 2000-01-01\nend: 2010-01-01")
    assert words in only_problem(tmp_path / "s.yaml")


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("Series.CSV", "Did you mean 'series.csv'?"),
        ("'https://example.invalid/series.csv'", "download the file"),
        ("{file: series.csv, columns: {load: demand}}", "as in columns: {demand: load}"),
    ],
)
def test_a_mistaken_table_entry_is_put_right(tmp_path, entry, words):
    path = two_plants(tmp_path, system=[("[series.csv]", f"[{entry}]")])
    if entry == "Series.CSV" and (tmp_path / entry).exists():
        pytest.skip("this file system ignores letter case")
    assert words in only_problem(path)


def test_a_storage_curve_with_its_columns_swapped_draws_a_warning(tmp_path):
    swap = ("[[540, 0], [560, 900], [585, 2600]]", "[[0, 540], [900, 560], [2600, 585]]")
    (warning,) = examine(two_plants(tmp_path, system=[swap])).findings.warnings
    assert "storage_curve: its levels span 2600 m" in warning
