"""`gom-unfinished/`, inside a run folder: the lock, the checkpoints, and a result on its way into place.

A result is written here, and its files then move up, summary.json last. Only files with gom's own names
are ever deleted.
"""

import itertools
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from gomcli.errors import InputError
from gomcli.results import files


class Unfinished:
    def __init__(self, out: Path) -> None:
        self._shown, self._out = out, out.absolute()
        self._path = self._out / files.UNFINISHED
        self.checkpoints, self._label = self._path / "checkpoints", self._path / "fingerprint"
        # A result takes these names in turn, so that a later run knows where a killed one had got to.
        self.staged, self._whole, self._moving = (self._path / name for name in ("staged", "whole", "moving"))

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep every other run out. The system frees the lock of a run that is killed."""
        lock_file = self._path / "lock"
        with ExitStack() as leaving:
            if not self._out.exists():
                leaving.callback(_remove_if_empty, self._out)
            self._path.mkdir(parents=True, exist_ok=True)
            leaving.callback(_remove_if_empty, self._path)
            try:
                with lock_file.open("ab") as opened:
                    leaving.enter_context(FileLock(lock_file, timeout=0))
                    # A run that ends unlinks this file, and a lock on an unlinked file keeps no one out.
                    ours = os.path.samestat(os.fstat(opened.fileno()), lock_file.stat())
            except (Timeout, FileNotFoundError):
                ours = False
            if not ours:
                raise InputError(
                    f"{self._shown}: another run is writing here. Wait for it, or choose another --out."
                )
            try:
                yield
            finally:
                self._tidy_up()
                with suppress(OSError):
                    lock_file.unlink()

    @property
    def was_cut_off_while_moving(self) -> bool:
        """Whether the folder's files are the remains of a move, and no result."""
        return (self._whole.is_dir() or self._moving.is_dir()) and not (self._out / files.SUMMARY).exists()

    def start(self, fingerprint: str) -> None:
        """Keep the checkpoints only if a run of the same inputs left them."""
        shutil.rmtree(self.staged, ignore_errors=True)
        if not self._label.is_file() or self._label.read_bytes() != fingerprint.encode():
            if self.checkpoints.exists():
                shutil.rmtree(self.checkpoints)
            _write_durably(self._label, fingerprint.encode())
        self.checkpoints.mkdir(exist_ok=True)

    def stage(self, content: Mapping[str, bytes]) -> None:
        self.staged.mkdir(exist_ok=True)
        for name, data in content.items():
            _write_durably(self.staged / name, data)

    def commit(self) -> None:
        _sync_folder(self.staged)
        self.staged.rename(self._whole)
        _sync_folder(self._path)
        self.install()

    def install(self) -> None:
        """Move a whole result into place. Repeating this finishes the job wherever it was interrupted."""
        if self._whole.is_dir():
            for name in files.FILE_NAMES:  # the summary first
                (self._out / name).unlink(missing_ok=True)
            self._set_aside_export()
            _sync_folder(self._out)
            self._whole.rename(self._moving)
        if self._moving.is_dir():
            for path in sorted(self._moving.iterdir(), key=lambda path: path.name == files.SUMMARY):
                if path.name == files.SUMMARY:
                    _sync_folder(self._out)
                path.replace(self._out / path.name)
            _sync_folder(self._out)
            shutil.rmtree(self.checkpoints, ignore_errors=True)
            self._moving.rmdir()

    def _set_aside_export(self) -> None:
        """The CSV of a replaced run must not pass for the new one's, but may hold the user's own work."""
        export = self._out / files.CSV_FOLDER
        if export.is_dir():
            names = (export.with_name(f"{export.name}-of-replaced-run-{n}") for n in itertools.count(1))
            export.rename(next(name for name in names if not name.exists()))

    def _tidy_up(self) -> None:
        """Leave only what a later run can use."""
        shutil.rmtree(self.staged, ignore_errors=True)
        with suppress(OSError):
            self.install()
        _remove_if_empty(self.checkpoints)
        if not self.checkpoints.exists():
            with suppress(OSError):
                self._label.unlink()


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _write_durably(path: Path, content: bytes) -> None:
    try:
        with path.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        error.filename = str(path)  # a full disk names no file by itself
        raise


def _sync_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network file systems cannot
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
