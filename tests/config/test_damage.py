"""Damaged files and stray settings give sound inputs or a message, and never a traceback."""

import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from inputs.studies import two_plants
from support import CASES

from gomcli.config.reading.overrides import parse_overrides
from gomcli.config.reading.yaml_text import parse_yaml
from gomcli.errors import InputError
from gomcli.system.overview import overview
from gomcli.system.prepare import examine

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=60)
SYSTEM = (CASES / "two-plants" / "system.yaml").read_text() + (
    "load_forecast_mw: [load, 600]\nreal_time: {market: south, price_factor_over: 0.5, extreme_over_mw: 50}\n"
)
SCENARIO = (
    "system: system.yaml\ncase: 4\nwind_penetration: 20\nwater_year: normal\npump_mw: 100\n"
    "start: 2027-05-29\n"
    "short_term: {horizon_days: 2}\nsystem_overrides: {reserves.charge: plants, pump: {min_load: 0.2}}\n"
)
FILES = {"system.yaml": SYSTEM, "case2_pump.yaml": SCENARIO}
WORDS = sorted(set(re.findall(r"[\w.-]+", SYSTEM + SCENARIO)))
ODD = ["", "-1", "0", "1e308", "1e-320", ".nan", "null", "true", "50%", "9999-12-31", "~/x", "é", "\ud800"]
MARKS = [*"[]{}:,-?#&*!|>'\"%\\\t\n\0 ", ": ", "\n  ", "&a ", "*a", "<<: ", "---\n", "!!binary ", "\\u0000"]


def key_paths(value, above=()):
    items = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, item in items:
        yield (*above, key)
        yield from key_paths(item, (*above, key))


PATHS = [(name, keys) for name, text in FILES.items() for keys in key_paths(parse_yaml(text, name).data)]
words = st.sampled_from(WORDS) | st.sampled_from(ODD)
values = st.recursive(
    words
    | st.none()
    | st.booleans()
    | st.integers(-2, 700)
    | st.floats(allow_nan=False, allow_infinity=False),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(words, inner, max_size=2),
    max_leaves=4,
)


@pytest.fixture(scope="module")
def scenario(tmp_path_factory):
    return two_plants(tmp_path_factory.mktemp("damaged"))


def assert_sound_or_explained(scenario, changed, overrides=None):
    for name, content in (FILES | changed).items():
        content = content if isinstance(content, bytes) else content.encode(errors="surrogatepass")
        (scenario.parent / name).write_bytes(content)
    examination = examine(scenario, overrides)
    json.dumps(overview(examination), allow_nan=False)
    assert (examination.prepared is None) == bool(examination.findings.problems)
    if examination.prepared:
        inputs = examination.prepared.inputs
        for record in (
            inputs,
            inputs.reserves,
            inputs.pump,
            inputs.real_time,
            *inputs.plants,
            *inputs.markets,
        ):
            for value in vars(record).values() if record else ():
                if isinstance(value, np.ndarray):
                    assert len(value) == len(inputs.time)
                    assert not np.isnan(value).any()
    return examination


def test_the_files_are_sound_before_the_damage(scenario):
    assert assert_sound_or_explained(scenario, {}).prepared


@SEEDED
@given(st.sampled_from(list(FILES)), st.randoms(use_true_random=True))
def test_slips_of_the_keyboard(scenario, name, random):
    tokens = re.findall(r"[\w.-]+|[^\w.-]", FILES[name])
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(tokens))
        tokens[at : at + random.randint(0, 2)] = [random.choice(random.choice([WORDS, ODD, MARKS]))]
    assert_sound_or_explained(scenario, {name: "".join(tokens)})


@SEEDED
@given(st.sampled_from(list(FILES)), st.integers(0, len(SYSTEM)), st.binary(max_size=6), st.booleans())
def test_stray_bytes_and_cut_files(scenario, name, at, stray, cut):
    content = FILES[name].encode()
    at %= len(content)
    assert_sound_or_explained(scenario, {name: content[:at] + stray + (b"" if cut else content[at:])})


@SEEDED
@given(st.sampled_from(PATHS), values)
def test_any_value_at_any_key(scenario, path, value):
    name, keys = path
    holder = data = parse_yaml(FILES[name], name).data
    for key in keys[:-1]:
        holder = holder[key]
    holder[keys[-1]] = value
    assert_sound_or_explained(scenario, {name: json.dumps(data)})


@SEEDED
@given(
    st.sampled_from(PATHS),
    st.lists(words, max_size=1),
    words | st.sampled_from(MARKS) | values.map(json.dumps),
)
def test_any_setting(scenario, path, more_keys, text):
    key = ".".join([str(key + 1) if isinstance(key, int) else key for key in path[1]] + more_keys)
    try:
        overrides = parse_overrides([f"{key}={text}"])
    except InputError as error:
        assert str(error).startswith("--set ")
    else:
        assert_sound_or_explained(scenario, {}, overrides)
