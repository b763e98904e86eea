"""From a file to sheets of cells. The format is told by the content, since extensions often lie."""

import io
import pickle
import re
import subprocess
import sys
from difflib import get_close_matches
from pathlib import Path

from gomcli.tables.cells import Sheet, as_cell, fold, listing
from gomcli.tables.formats.text import read_text
from gomcli.tables.limits import MAX_CELLS, MAX_FILE_BYTES, MAX_WORKBOOK_MEMORY_BYTES, TOO_MANY_CELLS
from gomcli.tables.source import Source

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
OTHER_FORMATS = {
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf"): "is compressed; unpack it, and name the file inside",
    (b"%PDF",): "is a PDF document; get the table as CSV or Excel",
    (b"\x89HDF", b"CDF\x01", b"CDF\x02"): "is an HDF or NetCDF file; export the series as CSV or Parquet",
}


def read_bytes(source: Source) -> bytes:
    path = source.options.path
    try:
        if not path.exists():
            raise source.error(_absence(path, source.options.file))
        if not path.is_file():
            raise source.error("is not a file; name a CSV, Excel or Parquet file")
        if (size := path.stat().st_size) > MAX_FILE_BYTES:
            raise source.error(
                f"{size / 1e6:,.0f} MB is over the limit of {MAX_FILE_BYTES / 1e6:,.0f} MB; "
                "keep only the columns and years that the study needs"
            )
        return path.read_bytes()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise source.error(f"cannot be read ({reason}); check its name and permissions") from None


def _absence(path: Path, written: str) -> str:
    if "://" in written:
        return "is a web address; download the file, and give its path"
    siblings = {sibling.name.casefold(): sibling.name for sibling in path.parent.glob("*")}
    close = get_close_matches(path.name.casefold()[:100], siblings, 1, 0.7)
    hint = f" Did you mean '{siblings[close[0]]}'?" if close else ""
    return f"there is no such file at {path}; paths are relative to the system file.{hint}"


def read_sheets(content: bytes, source: Source) -> list[Sheet]:
    if content.startswith(WORKBOOK_MARKS):
        return _read_workbook(content, source)
    if source.options.sheet is not None:
        raise source.error("is not a workbook, so it has no sheets; remove the option sheet")
    if content.startswith(b"PAR1"):
        return [_read_parquet(content, source)]
    for marks, cause in OTHER_FORMATS.items():
        if content.startswith(marks):
            raise source.error(cause)
    return [read_text(content, source)]


def _read_workbook(content: bytes, source: Source) -> list[Sheet]:
    # A damaged workbook, or one stray cell far down and right, can abort the process that parses it.
    parser = Path(__file__).with_name("workbook_process.py")
    command = [sys.executable, "-P", str(parser), str(MAX_CELLS), str(MAX_WORKBOOK_MEMORY_BYTES)]
    child = subprocess.run(command, input=content, capture_output=True, check=False)
    if re.search(rb"memory allocation|MemoryError|Cell limit", child.stderr):
        raise source.error(
            f"is damaged, or spans more than the limit of {MAX_CELLS:,} cells; look for a stray cell far "
            "below or beside the table, or save the sheet as CSV"
        )
    if child.returncode:
        raise source.error(
            "cannot be opened as a workbook: it is damaged, cut off, protected by a password, or an archive "
            "of other files. Download or unpack it again, or save it anew as xlsx or CSV"
        )
    found, wanted = pickle.loads(child.stdout), source.options.sheet
    chosen = [
        Sheet([[as_cell(value) for value in row] for row in rows], range(1, len(rows) + 1), name)
        for name, visible, rows in found
        if (visible if wanted is None else fold(name) == fold(wanted))
    ]
    if not chosen:
        lack = "no visible sheet" if wanted is None else f"no sheet {wanted!r}"
        raise source.error(f"has {lack}; set the option sheet to one of {listing([row[0] for row in found])}")
    return chosen


def _read_parquet(content: bytes, source: Source) -> Sheet:
    import pyarrow
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(io.BytesIO(content))
        if file.metadata.num_rows * file.metadata.num_columns > MAX_CELLS:
            raise source.error(TOO_MANY_CELLS)
        table = file.read(use_threads=False)
        columns = [[as_cell(value) for value in column.to_pylist()] for column in table.columns]
        rows = [list(table.column_names), *map(list, zip(*columns, strict=True))]
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError, KeyError):
        raise source.error("is a damaged or cut-off Parquet file; download or write it again") from None
    return Sheet(rows, range(len(rows)))
