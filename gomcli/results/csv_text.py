"""CSV that a spreadsheet opens as it was written."""

from pathlib import Path

import pandas as pd

_FORMULA_STARTS = ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")  # and their full-width forms


def _as_text(cell: object) -> object:
    if isinstance(cell, str) and (cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith(("\t", "\r"))):
        return "'" + cell
    return cell


def _time_text(times: pd.Series) -> pd.Series:
    """Each distinct time is formatted once: a tidy table repeats it for every plant."""
    codes, distinct = pd.factorize(times)
    texts = dict(enumerate(moment.isoformat(sep=" ") for moment in distinct))
    return pd.Series(codes, index=times.index).map(texts)


def csv_text(frame: pd.DataFrame) -> str:
    """The columns, without the index. Text that looks like a formula gets a leading apostrophe."""
    safe = frame.copy()
    for position, dtype in enumerate(frame.dtypes):
        column = frame.iloc[:, position]
        if isinstance(dtype, pd.DatetimeTZDtype):
            safe.isetitem(position, _time_text(column))
        elif dtype.kind == "O":
            safe.isetitem(position, column.astype(object).map(_as_text))
    # With this line ending, a carriage return inside a name is quoted and cannot start a row.
    return safe.rename(columns=_as_text).to_csv(index=False, lineterminator="\r\n")


def csv_bytes(frame: pd.DataFrame) -> bytes:
    text = csv_text(frame)
    # Excel reads accents correctly only after a byte-order mark, which plain ASCII is better without.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    write_whole(csv_bytes(frame), path)


def write_whole(content: bytes, path: Path) -> None:
    """Write a file whole or not at all."""
    partial = path.with_name(path.name + ".unfinished")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
