"""A DataFrame in place of a file."""

import copy
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from tables.reading import counting

import gomcli
from gomcli.config.tables import TableSpec
from gomcli.errors import InputError
from gomcli.tables import read_table

ZONE = "America/Chicago"
HOURS = pd.date_range("2027-11-07", periods=25, freq="h", tz=ZONE)  # the clocks go back
FRAME = pd.DataFrame({"load": counting(25), "flag": "A", "hour": 3.0, 1968: 1.234}, index=HOURS)


def read(entry, name="load", use=None):
    table = read_table(TableSpec.model_validate(entry).options(Path()), ZONE)
    return table.hours[0], table.column(name).take(table.hours, use).tolist()


@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME["load"],
        FRAME.tz_convert("Asia/Kolkata"),
        FRAME.tz_localize(None),
        FRAME.tz_localize(None).to_period("h"),
        FRAME.iloc[::-1].astype({"load": "Int64"}),
        FRAME.astype({"load": str}),
        FRAME.reset_index(names="when"),
        FRAME.set_axis(HOURS.astype(str)),
        FRAME[["load", 1968]].stack(),
    ],
)
def test_a_frame_reads_as_a_file_does(frame):
    assert read(frame) == (HOURS[0], counting(25))


def test_options_units_and_long_steps():
    days = pd.DataFrame({"Q (cfs)": [100, np.nan, 300]}, index=pd.date_range("2027-11-06", periods=3))
    values = read({"file": days, "fill": "previous", "columns": {"flow": "Q"}}, "flow", "m3s")[1]
    assert values == pytest.approx([100 * 0.3048**3] * 49 + [300 * 0.3048**3] * 24)
    assert read(FRAME, "1968")[1] == [1.234] * 25


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        (FRAME.assign(load=FRAME["load"].where(FRAME["load"] != 5)), "row 4: 'load' has no value from"),
        (FRAME.replace({"load": {5: np.inf}}), "row 4: 'inf' under 'load' is not a number"),
        (FRAME.replace({"load": {5: -9999}}), 'beside the frame, as in {"file": frame, "missing": ...}'),
        (pd.concat([FRAME, FRAME[:1] * 2]), "is also on row 0, with other values"),
        (FRAME.set_axis(HOURS.where(HOURS[3] != HOURS)), "row 3: 'NaT"),
        (FRAME[["load"]].reset_index(drop=True), "give it a DatetimeIndex"),
        (FRAME[:0], "is empty"),
        ({"file": FRAME, "header_row": 1}, "the option header_row is for files"),
    ],
)
def test_a_frame_meets_a_files_checks(entry, message):
    with pytest.raises(InputError) as refused:
        read(entry)
    assert str(refused.value).startswith("DataFrame ")
    assert message in str(refused.value)


def test_a_frame_is_kept_as_it_was_given_and_saved_as_a_label():
    frame = FRAME.copy()
    spec = TableSpec.model_validate(frame)
    frame.iloc[0, 0] = 99
    assert spec == TableSpec.model_validate(FRAME) != TableSpec.model_validate(frame)
    for kept in (copy.deepcopy(spec), pickle.loads(pickle.dumps(spec))):
        assert read(kept)[1] == counting(25)
    assert TableSpec.model_validate_json(spec.model_dump_json()).file == spec.file
    assert spec.file.endswith("(load, flag, hour, ...)")


def test_frames_give_the_run_that_their_file_gives(tmp_path):
    hours = pd.date_range("2027-06-01", periods=24, freq="h", name="time")
    frame = pd.DataFrame({"load": np.linspace(40, 90, 24), "flow (cfs)": 5000.0}, index=hours)
    frame.to_csv(tmp_path / "series.csv")
    plant = {"agc": True, "units_mw": [200], "power_curve": [[0, 0], [200, 200]], "inflow_m3s": "flow"}
    system = {"timezone": ZONE, "load_mw": "load", "plants": {"dam": plant}}
    hourly = []
    for number, tables in enumerate(
        [[tmp_path / "series.csv"], [frame[["load"]], {"file": frame["flow (cfs)"]}]]
    ):
        gomcli.run({"case": 1, "system": system | {"tables": tables}}, tmp_path / str(number))
        hourly.append(pd.read_parquet(tmp_path / str(number) / "plants.parquet"))
    pd.testing.assert_frame_equal(*hourly)
