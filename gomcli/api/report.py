"""`gomcli.write_report`."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

from gomcli.config.reading.mappings import Source
from gomcli.config.studies.finance import Finance, read_finance
from gomcli.economics.compare import unpacked
from gomcli.economics.comparison import Comparison
from gomcli.economics.studies.folder import SavedStudy
from gomcli.errors import InputError
from gomcli.report.html import write
from gomcli.results.run import Run

Saved: TypeAlias = Run | SavedStudy | str | os.PathLike[str]


def write_report(
    results: Saved | Comparison | Iterable[Saved],
    out: str | os.PathLike[str],
    *,
    finance: Source | Finance | None = None,
    overwrite: bool = False,
) -> Path:
    """Write one offline HTML page about runs, a comparison, an assessment, a sweep or a study."""
    several = unpacked([results])
    if not several or not all(isinstance(one, Run | SavedStudy | str | os.PathLike) for one in several):
        raise InputError(
            "A report needs runs, a comparison, an assessment, a sweep or a study, or their folders."
        )
    folders = [one.path if isinstance(one, Run | SavedStudy) else Path(one) for one in several]
    assumptions = None if finance is None else read_finance(finance)
    write.write_report(folders, Path(out), overwrite=overwrite, finance=assumptions)
    return Path(out)
