"""A solver process: it runs the functions sent to it until its input closes."""

import ctypes
import os
import pickle
import signal
import sys

_PR_SET_PDEATHSIG = 1


def die_with_parent() -> None:
    """A solver deep in C code cannot notice that its parent was killed, so Linux is asked to end it."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def serve() -> None:
    die_with_parent()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a solver prints must stay out of the replies
    import gomcli.solve.backends.clp  # noqa: F401  (while the parent is still building the model)

    memory: dict[str, object] = {}
    while True:
        try:
            function, arguments = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        try:
            reply = function(memory, *arguments)
        except Exception as error:
            reply = error
        del arguments
        pickle.dump(reply, replies, pickle.HIGHEST_PROTOCOL)
        replies.flush()
