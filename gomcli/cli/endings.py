"""How a command ends when it cannot finish: one clean message and an exit code."""

import errno
import io
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

from gomcli.errors import GomError, InputError
from gomcli.report.terminal.text import printable

# A shell reports a death by signal N as 128 + N.
INTERRUPTED, BROKEN_PIPE, TERMINATED = 130, 141, 143

_BAD_PATH = {
    errno.EACCES,
    errno.EEXIST,
    errno.EISDIR,
    errno.ELOOP,
    errno.ENAMETOOLONG,
    errno.ENOENT,
    errno.ENOTDIR,
    errno.EPERM,
    errno.EROFS,
}


class Terminated(KeyboardInterrupt):
    """SIGTERM. Whatever cleans up after Ctrl-C cleans up after this too."""


def unwind_on_sigterm() -> None:
    def terminate(*_: object) -> None:
        raise Terminated

    signal.signal(signal.SIGTERM, terminate)
    if hasattr(os, "register_at_fork"):
        # A Python handler cannot run inside a solver's C code, so a forked worker would ignore the signal.
        os.register_at_fork(after_in_child=lambda: signal.signal(signal.SIGTERM, signal.SIG_DFL))


@contextmanager
def clean_endings() -> Iterator[None]:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for a name that the terminal's encoding lacks
    try:
        yield
        sys.stdout.flush()
    except InputError as error:
        _end(error.exit_code, *(f"Error: {problem}" for problem in error.problems))
    except GomError as error:
        _end(error.exit_code, f"Error: {error}")
    except Terminated:
        _end(TERMINATED, "Terminated.")
    except KeyboardInterrupt:
        _end(INTERRUPTED, "Interrupted.")
    except BrokenPipeError:
        _end(BROKEN_PIPE)  # the reader has seen enough, as with `| head`
    except MemoryError:
        _end(GomError.exit_code, "Error: out of memory. Shorten the period, or use fewer scenarios or jobs.")
    except OSError as error:
        _end((InputError if error.errno in _BAD_PATH else GomError).exit_code, f"Error: {_explain(error)}")


def _explain(error: OSError) -> str:
    place = f"{error.filename}: " if error.filename else ""
    remedy = ""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        remedy = " Free some space, or write to another disk."
    elif error.errno in _BAD_PATH:
        remedy = " Check the path and its permissions."
    return f"{place}{error.strerror or error}.{remedy}"


def _end(exit_code: int, *lines: str) -> NoReturn:
    try:
        sys.stdout.flush()
    except OSError:
        # Python flushes again as it exits, which would print a second error and change the exit code.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    with suppress(OSError):
        for line in lines:
            print(printable(line), file=sys.stderr)
    sys.exit(exit_code)
