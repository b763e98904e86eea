"""CSV that a spreadsheet opens as it was written."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")  # and their full-width forms
_ROWS_AT_ONCE = 100_000


def _as_text(cell: object) -> object:
    if isinstance(cell, str) and (cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith(("\t", "\r"))):
        return "'" + cell
    return cell


def _time_text(times: pd.Series) -> pd.Series:
    """Each distinct time is formatted once: a tidy table repeats it for every plant."""
    codes, distinct = pd.factorize(times)
    texts = dict(enumerate(moment.isoformat(sep=" ") for moment in distinct))
    return pd.Series(codes, index=times.index).map(texts)


def csv_text(frame: pd.DataFrame, *, header: bool = True) -> str:
    """The columns, without the index. Text that looks like a formula gets a leading apostrophe."""
    safe = frame.copy()
    for position, dtype in enumerate(frame.dtypes):
        column = frame.iloc[:, position]
        if isinstance(dtype, pd.DatetimeTZDtype):
            safe.isetitem(position, _time_text(column))
        elif dtype.kind == "O":
            safe.isetitem(position, column.astype(object).map(_as_text))
    # With this line ending, a carriage return inside a name is quoted and cannot start a row.
    return safe.rename(columns=_as_text).to_csv(index=False, header=header, lineterminator="\r\n")


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    texts = [frame.columns, *(column.unique() for _, column in frame.items() if column.dtype.kind == "O")]
    # Excel reads accents correctly only after a byte-order mark, which plain ASCII is better without.
    encoding = "ascii" if all(str(cell).isascii() for text in texts for cell in text) else "utf-8-sig"
    with (
        _whole_or_not_at_all(path) as partial,
        partial.open("w", encoding=encoding, errors="backslashreplace", newline="") as file,
    ):
        for first in range(0, max(len(frame), 1), _ROWS_AT_ONCE):
            file.write(csv_text(frame.iloc[first : first + _ROWS_AT_ONCE], header=not first))


def write_whole(content: bytes, path: Path) -> None:
    with _whole_or_not_at_all(path) as partial:
        partial.write_bytes(content)


@contextmanager
def _whole_or_not_at_all(path: Path) -> Iterator[Path]:
    partial = path.with_name(path.name + ".unfinished")
    try:
        yield partial
        partial.replace(path)
    except OSError as error:
        error.filename = str(path)  # a full disk names no file by itself
        raise
    finally:
        partial.unlink(missing_ok=True)
