"""A pandas DataFrame in place of a file. Its layout is known, and all later checks are a file's."""

import hashlib

import numpy as np
import pandas as pd

from gomcli.tables.cells import Cell, as_cell, text_of
from gomcli.tables.layout.body import Body, check_size
from gomcli.tables.layout.header_rows import distinct
from gomcli.tables.source import Options, Source

FILE_OPTIONS = ("sheet", "encoding", "separator", "header_row", "rows", "uneven_rows", "time_format")


def frame_sha256(frame: pd.DataFrame) -> str:
    try:
        rows = pd.util.hash_pandas_object(frame)
    except (TypeError, ValueError):  # cells such as lists
        rows = pd.util.hash_pandas_object(frame.astype(str))
    kinds = [str(kind) for kind in (frame.index.dtype, *frame.dtypes)]
    labels = repr((list(frame.columns), frame.index.names, kinds))
    return hashlib.sha256(labels.encode() + rows.to_numpy().tobytes()).hexdigest()


def read_frame(frame: pd.DataFrame, source: Source) -> Body:
    plain = Options(source.options.file, source.options.path)
    for option in FILE_OPTIONS:
        if getattr(source.options, option) != getattr(plain, option):
            raise source.error(f"the option {option} is for files; remove it")
    if frame.empty:
        raise source.error("is empty; give it a time index and a column of numbers")
    check_size(len(frame), len(frame.columns), source)
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    levels = [level for level in levels if level.name is not None or level.dtype.kind not in "iu"]
    timed = [at for at, level in enumerate(levels) if isinstance(level, pd.DatetimeIndex | pd.PeriodIndex)]
    names = [*(level.name or "index" for level in levels), *frame.columns]
    headers = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in names]
    columns = [*levels, *(frame.iloc[:, at] for at in range(frame.shape[1]))]
    cells = np.empty((len(frame), len(columns)), dtype=object)
    for at, column in enumerate(columns):
        cells[:, at] = _cells(pd.Index(column, tupleize_cols=False))
    return Body(
        headers=distinct([text_of(header) for header in headers]),
        subheaders=[""] * len(headers),
        cells=cells,
        lines=np.arange(len(frame)),
        sheets=np.full(len(frame), "", dtype=object),
        remarks="",
        separator="",
        known_time={"date": timed[0]} if len(timed) == 1 and not source.options.time else {},
    )


def _cells(values: pd.Index) -> list[Cell]:
    if isinstance(values, pd.PeriodIndex):
        values = values.to_timestamp()
    if isinstance(values, pd.DatetimeIndex):
        return _stamps(values)
    if values.dtype.kind in "fiu":
        cells = values.to_numpy(dtype=float, na_value=np.nan).tolist()
    else:
        cells = [as_cell(value.item() if isinstance(value, np.generic) else value) for value in values]
    return ["" if absent else cell for cell, absent in zip(cells, values.isna(), strict=True)]


def _stamps(times: pd.DatetimeIndex) -> list[Cell]:
    walls = times.tz_localize(None).round("s").to_numpy().astype("datetime64[s]")
    texts = np.datetime_as_string(walls).tolist()
    if times.tz is None:
        return texts
    offsets = (times.tz_localize(None) - times.tz_convert(None)).total_seconds()
    minutes = (offsets.fillna(0) // 60).astype(int).tolist()
    suffixes = {at: f"{'-' if at < 0 else '+'}{abs(at) // 60:02}:{abs(at) % 60:02}" for at in set(minutes)}
    return [text + suffixes[at] for text, at in zip(texts, minutes, strict=True)]
