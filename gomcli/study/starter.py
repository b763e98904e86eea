"""Copying a starter study to a folder of the user's."""

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from gomcli.config.bundled import STARTER, data_folder
from gomcli.errors import InputError


class Starter(NamedTuple):
    folder: str  # among the bundled data
    scenario: str
    finance: str | None = None


STARTERS = {
    "river": Starter(STARTER, "case2_pump.yaml"),
    "closed-loop": Starter(f"{STARTER}_closed_loop", "scheme.yaml", "finance.yaml"),
}


def copy_starter(folder: Path, name: str) -> list[Path]:
    """Write all of the study's files or none, and never replace one."""
    starter = data_folder() / STARTERS[name].folder
    sources = {
        folder / source.relative_to(starter): source
        for source in sorted(starter.rglob("*"))
        if source.is_file() and "__pycache__" not in source.parts
    }
    if not sources:
        raise InputError(
            f"{starter}: the starter study is missing from this installation; install gomcli again"
        )
    if taken := [str(target.relative_to(folder)) for target in sources if os.path.lexists(target)]:
        raise InputError(
            f"{folder}: already holds {', '.join(taken)}, so nothing was written; name a new folder"
        )
    written: list[Path] = []
    try:
        for target, source in sources.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            with target.open("xb") as file:
                written.append(target)
                file.write(source.read_bytes())
    except OSError as error:
        for target in written:
            with suppress(OSError):
                target.unlink()
        raise InputError(f"{folder}: cannot be written ({error.strerror}); name another folder") from None
    return written
